using Ante.Client;
using Ante.Market;

namespace Ante.Gateway;

/// <summary>Loads the orders that are already live when a drop copy starts to follow a partition.</summary>
internal sealed class DropCopySnapshot(SessionStore store, int partition, ExchangeClient client, bool isNewPartition)
{
    public static async Task LoadAsync(SessionStore store, IReadOnlyList<ExchangeClient> clients, int known, CancellationToken stop)
    {
        // A store of release 0.1.0 has no legs, so its partitions are looked at once more.
        var first = store.Progress.HasLegs ? known : 0;
        store.Progress.HasLegs = true;
        for (var partition = first; partition < clients.Count; partition++)
            await new DropCopySnapshot(store, partition, clients[partition], isNewPartition: partition >= known).LoadAsync(stop);
    }

    public static MarketState StateOf(Picture view)
    {
        var market = new MarketState(MarketParts.Orders);
        foreach (var row in view.Rows)
            market.Apply(row.Record);
        return market;
    }

    /// <summary>Staff load every member's orders, because no later event repeats an order's legs or its fields for clearing.</summary>
    public async Task LoadAsync(CancellationToken stop)
    {
        var nextEvent = await LoadOrdersAsync(client.Member, stop);
        if (isNewPartition)
            store.Progress.Partitions[partition].NextEvent = nextEvent;
        if (client.Role is not (Role.Official or Role.Operator))
            return;

        var members = StateOf(await client.ViewAsync(View.Market, stop)).Members;
        foreach (var member in members.Where(member => member.Role is Role.Broker or Role.FloorBroker or Role.Trader or Role.Specialist))
        {
            if (await LoadOrdersAsync(member.Name, stop) is var first && first > nextEvent && isNewPartition)
                store.FirstEvents.Put(FirstEvent.KeyOf(partition, member.Name), new FirstEvent { Number = first });
        }
    }

    /// <summary>Returns the first event that the loaded orders do not reflect.</summary>
    private async Task<long> LoadOrdersAsync(Name member, CancellationToken stop)
    {
        var view = await client.ViewAsync(View.Orders(member), stop);
        var legs = view.Rows.Select(row => row.Fields).OfType<OrderLeg>().ToLookup(leg => leg.Id, SeededHash.Comparer);
        foreach (var live in StateOf(view).Orders.Of(member))
        {
            var order = isNewPartition ? TrackedOrder.From(partition, live) : FindSpreadWithoutLegs(live);
            if (order is null)
                continue;

            foreach (var (index, leg) in live.Legs.Index())
                order.AddLeg(leg.Series, leg.Side, leg.Ratio, legs[live.Id].ElementAtOrDefault(index).PositionEffect);
            store.Orders.Put(order);
        }

        return view.NextEvent;
    }

    /// <summary>Release 0.1.0 summed all of a spread's legs into its fills. Only its total and its leaves can be trusted.</summary>
    private TrackedOrder? FindSpreadWithoutLegs(OrderState live)
    {
        if (live.Legs.Count == 0 || store.Orders.Find(TrackedOrder.KeyOf(partition, live.Member, live.Id)) is not { IsLive: true } order
            || (order.Series, order.Side, order.Price) != (live.Series, live.Side, live.Price.Dollars))
        {
            return null;
        }

        order.Apply(live.Terms);
        order.Filled = order.Qty - order.Leaves;
        order.Value = order.Filled * order.Price;
        return order;
    }
}
