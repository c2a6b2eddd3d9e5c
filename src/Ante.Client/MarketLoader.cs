using Ante.Market;
using Ante.Messages;

namespace Ante.Client;

/// <summary>Builds a market's state from several views, each of a later moment, and the events between them.</summary>
internal static class MarketLoader
{
    /// <summary>Returns the number of the first event that the state does not show.</summary>
    public static async Task<long> LoadAsync(
        ExchangeClient client, EventQueue events, MarketState market, MarketParts parts, Action<EventRecord> apply, CancellationToken stop)
    {
        var (ahead, nextEvent) = (events.CopyOfReadAhead(), 0L);
        await AddAsync(View.Market).ConfigureAwait(false);

        // A class whose depth is empty at this moment needs no view: the events give all that it comes to have.
        foreach (var listed in parts.HasFlag(MarketParts.Depth) ? market.Classes.Where(HasDepth).ToList() : [])
            await AddAsync(View.DepthOfClass(listed.Name)).ConfigureAwait(false);

        var seesAll = client.Role is Role.Operator or Role.Official;
        if ((parts & MarketParts.Positions) != 0)
        {
            foreach (var member in seesAll ? market.Members.Select(member => member.Name).ToList() : [client.Member])
                await AddAsync(View.PositionsWithHistory(member)).ConfigureAwait(false);
        }

        if ((parts & (MarketParts.Quotes | MarketParts.Orders)) == 0)
            return nextEvent;

        foreach (var view in seesAll ? market.Members.Select(member => View.Orders(member.Name)).ToList() : [View.Orders()])
            await AddAsync(view).ConfigureAwait(false);
        return nextEvent;

        async Task AddAsync(View view)
        {
            // A view arrives after the events that it shows, which may be more than the session holds unread.
            var asking = client.ViewAsync(view, stop);
            while (await Task.WhenAny(asking, Task.Delay(10, CancellationToken.None)).ConfigureAwait(false) != asking)
                events.ReadAhead(ahead);

            var picture = await asking.ConfigureAwait(false);
            events.ReadAhead(ahead);
            while (ahead.TryPeek(out var next) && next.N < picture.NextEvent)
            {
                // Those before the first view are only history.
                if (ahead.Dequeue() is var between && nextEvent > 0)
                    apply(between.Record);
            }

            picture.RawRows.ForEach(row => apply(new EventRecord(row)));
            nextEvent = picture.NextEvent;
        }
    }

    private static bool HasDepth(ClassState listed) =>
        listed.Settings.Depth > 0 && listed.Series.Any(series => !series.Abbo.BidSize.IsZero || !series.Abbo.AskSize.IsZero);
}
