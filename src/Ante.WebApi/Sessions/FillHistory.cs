namespace Ante.WebApi;

/// <summary>The latest fills that a login may see, read back to the start of the trading day and then kept current.</summary>
internal sealed class FillHistory : ISessionPart
{
    /// <summary>In each partition.</summary>
    public const int MaxFills = 100_000;

    private readonly VenueClient _venue;
    private readonly Queue<ExchangeEvent>[] _fills;
    private readonly Task[] _following;

    private FillHistory(VenueClient venue)
    {
        (_venue, _fills) = (venue, [.. venue.Partitions.Select(_ => new Queue<ExchangeEvent>())]);
        _following = [.. venue.Partitions.Select((_, partition) => Task.Run(() => FollowAsync(partition)))];
    }

    public static IReadOnlyList<EventKind> Kinds { get; } = [EventKind.Fill, EventKind.FillBusted, EventKind.FillAdjusted];

    public bool HasEnded => _venue.EndCause() is not null;

    public static async Task<FillHistory> OpenAsync(WebSession session, CancellationToken closed)
    {
        var logins = await HistorySearch.FindAsync(session, (now, today) => today?.Date.Midnight(today.Value.UtcOffset) ?? now, closed);
        return new FillHistory(await VenueClient.ConnectAsync([.. logins.Select(login => login with { Follow = Follow.Own })], closed));
    }

    /// <summary>A partition at a time, oldest first. It has every fill that was reported to anyone before the call.</summary>
    public async Task<List<(ExchangeEvent Event, int Partition)>> ReadAsync(long[]? from, CancellationToken cancellation)
    {
        await Task.WhenAll(_venue.Partitions.Select(client => client.CatchUpAsync(cancellation)));
        var found = new List<(ExchangeEvent, int)>();
        foreach (var (partition, fills) in _fills.Index())
        {
            lock (fills)
            {
                TakeUnread(partition);
                found.AddRange(fills.Where(fill => from is null || fill.N >= from[partition]).Select(fill => (fill, partition)));
            }
        }

        return found;
    }

    public async ValueTask DisposeAsync()
    {
        await _venue.DisposeAsync();
        await Task.WhenAll(_following).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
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
                fills.Dequeue();
        }
    }
}
