using Ante.Client;
using Ante.Messages;
using Ante.Messages.Text;

namespace Ante.Cli;

/// <summary>The present state for <c>ante tail --snapshot</c>.</summary>
internal static class SnapshotPrinting
{
    /// <summary>
    /// Prints the market, its depth, and the orders of each member that the login may see. Each view is of a later moment, so the events
    /// between them are printed too. Returns the number of the first event that is left for the caller.
    /// </summary>
    public static async Task<long> PrintAsync(ExchangeClient client, bool withDepth, EventPrinter printer, CancellationToken stop)
    {
        var market = await client.ViewAsync(View.Market, stop);
        _ = TakeEventsBefore(market, client);
        Print(market.Rows, printer);

        var depth = market.Rows.Where(row => withDepth && row.Is(out ClassSettings settings) && settings.Depth > 0)
            .Select(row => View.DepthOfClass(row.Record.Class));
        var orders = market.Rows.Where(row => row.Kind == EventKind.MemberAdded).Select(row => View.Orders(row.Record.Member));
        var last = market;
        foreach (var view in depth.Concat(orders))
        {
            last = await client.ViewAsync(view, stop);
            Print(TakeEventsBefore(last, client), printer);
            Print(last.Rows.Where(row => !IsAboutTheMember(row.Kind)), printer);
        }

        return last.NextEvent;
    }

    /// <summary>The view of the market has these rows too.</summary>
    private static bool IsAboutTheMember(EventKind kind) =>
        kind is EventKind.MemberAdded or EventKind.KillSwitch or EventKind.Assignment or EventKind.Presence;

    /// <summary>A view arrives after the events that it shows, so they are all there to be read.</summary>
    private static List<ExchangeEvent> TakeEventsBefore(Picture view, ExchangeClient client)
    {
        var events = new List<ExchangeEvent>();
        while (client.Events.TryPeek(out var next) && next.N < view.NextEvent && client.Events.TryRead(out _))
            events.Add(next);
        return events;
    }

    private static void Print(IEnumerable<ExchangeEvent> events, EventPrinter printer)
    {
        foreach (var received in events)
            printer.Print(received.Record);
        printer.Flush();
    }
}
