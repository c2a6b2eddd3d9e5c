using Ante.Client;
using ExecType = QuickFix.Fields.ExecType;

namespace Ante.Gateway;

/// <summary>
/// Brings a session's orders up to date from a view, when the events that it missed have been pruned from a partition's journal. The view
/// does not tell whether an order that is gone was filled or cancelled, so such an order is named in a News message and forgotten.
/// </summary>
internal sealed class PrunedEvents(SessionStore store, int partition, ExchangeClient client, bool isCopy)
{
    private const string Headline = "pruned: reports from while the session was away are lost; reconcile with the clearing report";
    private const int LinesInNews = 100;
    private const int ExchangeOption = 8;

    /// <summary>Returns what the client is to be told.</summary>
    public async Task<List<FixWriter>> SkipAsync(CancellationToken stop)
    {
        var unsent = ForgetTakenRequests();
        var known = store.Orders.Live.Where(order => order.Partition == partition && !unsent.Contains(order.Key))
            .OrderBy(order => order.Id).ToList();
        var find = isCopy ? await LoadEveryOrderAsync(known, stop) : await ViewOwnOrdersAsync(stop);
        var (lines, restated) = (new List<string> { $"partition {partition + 1}" }, new List<FixWriter>());
        foreach (var order in known)
        {
            if (find(order) is not { } live || (live.Series, live.Side) != (order.Series, order.Side))
            {
                store.Orders.Remove(order);
                lines.Add($"ended: {order.Member} {order.Id} {order.ClOrdId}".TrimEnd());
                continue;
            }

            if (Update(order, live))
                restated.Add(Restatement(order));
            store.Orders.Put(order);
        }

        store.Progress.Partitions[partition].LastInput = client.LastInput;
        return [.. lines.Chunk(LinesInNews).Select(News), .. restated];
    }

    private static FixWriter News(string[] lines) => lines.Aggregate(
        new FixWriter(MsgType.NEWS).Set(Tags.Headline, Headline).Set(Tags.NoLinesOfText, lines.Length),
        (news, line) => news.Set(Tags.Text, line));

    /// <summary>Returns whether the order has changed.</summary>
    private static bool Update(TrackedOrder order, TrackedOrder live)
    {
        var before = (order.Leaves, order.Filled, order.Price, order.IsHeld, order.IsAccepted);
        var missed = Math.Max(0, live.Filled - order.Filled - order.GivenUp);
        order.AddFill(missed, live.Price, live.Leaves);
        foreach (var leg in order.Legs ?? [])
            leg.AddFill(missed * leg.Ratio, leg.Filled > 0 ? leg.Value / leg.Filled : 0, live.Leaves * leg.Ratio);
        order.SetLeaves(live.Leaves);
        (order.Price, order.IsHeld, order.Account, order.IsAccepted) = (live.Price, live.IsHeld, live.Account, true);
        (order.Stop, order.Terms, order.Executing) = (live.Stop > 0 ? live.Stop : order.Stop, live.Terms, default);
        return before != (order.Leaves, order.Filled, order.Price, order.IsHeld, order.IsAccepted);
    }

    private FixWriter Restatement(TrackedOrder order) =>
        Reports.Execution(order, ExecType.RESTATED, $"G{store.Progress.NewId()}", Reports.Now, isCopy)
            .Set(Tags.ExecRestatementReason, ExchangeOption).Set(Tags.Text, "pruned");

    /// <summary>Their answers are among the events that are gone. Returns the keys of the new orders that were never sent.</summary>
    private HashSet<string?> ForgetTakenRequests()
    {
        foreach (var request in store.Requests.Rows.ToList())
        {
            foreach (var part in request.Parts.Where(part => part.Partition == partition && (int)(part.Input - client.LastInput) <= 0))
                part.IsDone = true;
            request.PartsDone = request.Parts.Count(part => part.IsDone);
            if (request.PartsDone == request.Parts.Count)
                store.Requests.Remove(request.Key);
            else
                store.Requests.Put(request.Key, request);
        }

        return [.. store.Requests.Rows.Where(request => request.IsNewOrder).Select(request => request.Order)];
    }

    private async Task<Func<TrackedOrder, TrackedOrder?>> ViewOwnOrdersAsync(CancellationToken stop)
    {
        var view = await client.ViewAsync(View.Orders(client.Member), stop);
        var orders = DropCopySnapshot.StateOf(view).Orders;
        store.Progress.Partitions[partition].NextEvent = view.NextEvent;
        return order => orders.Find(order.Member, order.Id) is { } live ? TrackedOrder.From(partition, live) : null;
    }

    private async Task<Func<TrackedOrder, TrackedOrder?>> LoadEveryOrderAsync(List<TrackedOrder> known, CancellationToken stop)
    {
        known.ForEach(store.Orders.Remove);
        store.PendingOrders.Remove($"{partition}");
        await new DropCopySnapshot(store, partition, client, isNewPartition: true).LoadAsync(stop);
        return order => store.Orders.Find(order.Key);
    }
}
