using Ante.Wire;

namespace Ante.WebApi;

/// <summary>
/// Finds where to start reading a partition's past events. The gateway stores nothing, so that any gateway can take over from any other,
/// and the daemon finds events only by number. So this looks at the time of ever earlier ones.
/// </summary>
internal static class HistorySearch
{
    private enum Finding
    {
        TooLate,
        EarlyEnough,
        Pruned,
    }

    /// <summary>
    /// The options that follow each partition from before an instant, or from as early as its journal goes. <paramref name="since"/>
    /// works that instant out from the exchange's time and its trading day.
    /// </summary>
    public static Task<ClientOptions[]> FindAsync(
        WebSession session, Func<Timestamp, DayStarted?, Timestamp> since, CancellationToken stop) =>
        Task.WhenAll(session.Logins.Select(async (login, partition) =>
        {
            var market = await session.Venue.Partitions[partition].ViewAsync(View.Market, stop);
            var first = new ExchangeEvent(market.RawRows[0]);
            var instant = since(first.Record.Time, first.Is(out DayStarted day) ? day : null);
            return login with { FromEvent = await FindAsync(login, market.NextEvent, session.Options.FewestEventsBack, instant, stop) };
        }));

    /// <summary>Whether the journal has lost the event that the options follow from.</summary>
    public static async Task<bool> IsPrunedAsync(ClientOptions login, CancellationToken stop) =>
        await ProbeAsync(login with { Follow = Follow.All }, since: default, stop) == Finding.Pruned;

    private static async Task<long> FindAsync(ClientOptions login, long next, long back, Timestamp since, CancellationToken stop)
    {
        // The step back doubles until it reaches what has been pruned. Then the gap between that and what is kept is halved.
        var (pruned, late) = (0L, next);
        for (; late > pruned + 1; back = Math.Min(2 * back, next))
        {
            var n = pruned == 0 ? Math.Max(1, next - back) : (pruned + late) / 2;
            var finding = await ProbeAsync(login with { Follow = Follow.All, FromEvent = n }, since, stop);
            if (finding == Finding.EarlyEnough)
                return n;
            (pruned, late) = finding == Finding.Pruned ? (n, late) : (pruned, n);
        }

        return late;
    }

    private static async Task<Finding> ProbeAsync(ClientOptions from, Timestamp since, CancellationToken stop)
    {
        try
        {
            var finding = Finding.TooLate;
            await using var client = await ExchangeClient.ConnectAsync(from, stop);
            await client.ReadHistoryAsync(JudgeFirst, stop);
            return finding;

            bool JudgeFirst(ExchangeEvent first)
            {
                finding = first.Record.Time < since ? Finding.EarlyEnough : Finding.TooLate;
                return false;
            }
        }
        catch (GoodbyeException goodbye) when (goodbye.Reason == Goodbye.NoSuchEvent)
        {
            return Finding.Pruned;
        }
    }
}
