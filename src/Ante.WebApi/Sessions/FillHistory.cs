namespace Ante.WebApi;

/// <summary>
/// The latest fills that a login may see. They are read back to the start of the trading day, or as far as a request has asked, and then
/// kept current.
/// </summary>
internal sealed class FillHistory : ISessionPart
{
    /// <summary>In each partition.</summary>
    public const int MaxFills = 100_000;

    private readonly VenueClient _venue;
    private readonly long[] _firstRead, _lastDropped;
    private readonly Queue<ExchangeEvent>[] _fills;
    private readonly Task[] _following;

    private FillHistory(VenueClient venue, long[] firstRead)
    {
        (_firstRead, _lastDropped) = (firstRead, new long[firstRead.Length]);
        (_venue, _fills) = (venue, [.. venue.Partitions.Select(_ => new Queue<ExchangeEvent>())]);
        _following = [.. venue.Partitions.Select((_, partition) => Task.Run(() => FollowAsync(partition)))];
    }

    public static IReadOnlyList<EventKind> Kinds { get; } = [EventKind.Fill, EventKind.FillBusted, EventKind.FillAdjusted];

    public bool HasEnded => _venue.EndCause() is not null;

    public static async Task<FillHistory> OpenAsync(WebSession session, CancellationToken closed)
    {
        var logins = await HistorySearch.FindAsync(session, (now, today) => today?.Date.Midnight(today.Value.UtcOffset) ?? now, closed);
        return await ConnectAsync(logins, closed);
    }

    /// <summary>A partition at a time, oldest first. It has every fill that was reported to anyone before the call.</summary>
    /// <exception cref="RefusalException">Some of the fills from those numbers on would be missing.</exception>
    public static async Task<List<(ExchangeEvent Event, int Partition)>> ReadAsync(WebSession session, long[]? from, CancellationToken stop)
    {
        var history = await session.Fills.GetAsync(stop);
        while (from is not null && from.Zip(history._firstRead).Any(pair => pair.First < pair.Second))
            history = await history.ReadFurtherBackAsync(session, from, stop);

        await Task.WhenAll(history._venue.Partitions.Select(client => client.CatchUpAsync(stop)));
        return [.. Enumerable.Range(0, session.Partitions).SelectMany(partition => history.Of(partition, from?[partition]))];
    }

    public async ValueTask DisposeAsync()
    {
        await _venue.DisposeAsync();
        await Task.WhenAll(_following).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static async Task<FillHistory> ConnectAsync(ClientOptions[] logins, CancellationToken closed) => new(
        await VenueClient.ConnectAsync([.. logins.Select(login => login with { Follow = Follow.Own })], closed),
        Array.ConvertAll(logins, login => login.FromEvent));

    private async Task<FillHistory> ReadFurtherBackAsync(WebSession session, long[] from, CancellationToken stop)
    {
        ClientOptions[] logins = [.. session.Logins.Select((login, at) => login with { FromEvent = Math.Min(from[at], _firstRead[at]) })];
        foreach (var login in logins)
        {
            if (await HistorySearch.IsPrunedAsync(login, stop))
                throw new RefusalException(Status410Gone, $"event {login.FromEvent} has been pruned; ask again without from");
        }

        return await session.Fills.RenewAsync(this, closed => ConnectAsync(logins, closed), stop);
    }

    private List<(ExchangeEvent, int)> Of(int partition, long? from)
    {
        lock (_fills[partition])
        {
            TakeUnread(partition);
            return from <= _lastDropped[partition]
                ? throw new RefusalException(Status410Gone, $"over {MaxFills} fills have come since event {from}; resume a stream from it")
                : [.. _fills[partition].Where(fill => from is null || fill.N >= from).Select(fill => (fill, partition))];
        }
    }

    private async Task FollowAsync(int partition)
    {
        while (await _venue.Partitions[partition].Events.WaitToReadAsync())
        {
            lock (_fills[partition])
                TakeUnread(partition);
            await Task.Yield();
        }
    }

    private void TakeUnread(int partition)
    {
        var (events, fills) = (_venue.Partitions[partition].Events, _fills[partition]);
        for (var left = events.Count; left > 0 && events.TryRead(out var received); left--)
        {
            if (Kinds.Contains(received.Kind))
                fills.Enqueue(received);
            if (fills.Count > MaxFills)
                _lastDropped[partition] = fills.Dequeue().N;
        }
    }
}
