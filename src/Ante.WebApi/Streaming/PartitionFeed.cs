namespace Ante.WebApi;

/// <summary>One partition's events on their way to a stream.</summary>
/// <param name="partition">Its index.</param>
/// <param name="client">The stream's own login to it.</param>
/// <param name="filter">Which events the stream wants.</param>
/// <param name="first">The number of the first event that the client follows.</param>
/// <param name="syncedAt">The stream has the present state once it has been given every event before this number.</param>
internal sealed class PartitionFeed(int partition, ExchangeClient client, EventFilter filter, long first, long syncedAt)
{
    /// <summary>Bounds a turn in which the filter passes nothing.</summary>
    private const int EventsPerTurn = 4096;

    private long _next = first;
    private Task<bool>? _more;

    public EventFilter Filter => filter;

    public bool IsSynced { get; private set; }

    /// <summary>Completes when <see cref="Drain"/> has more to do.</summary>
    public Task More => _more is { IsCompleted: false } ? _more : _more = client.Events.WaitToReadAsync().AsTask();

    /// <summary>Adds the events that have arrived. False if more may be waiting.</summary>
    public bool Drain(StreamOutput output)
    {
        // This is read before the events. Then, once there are none left, all that it covers have been seen.
        var reached = client.NextEvent;
        for (var left = EventsPerTurn; left > 0 && !output.IsFull; left--)
        {
            var hasEvent = client.Events.TryRead(out var received);
            _next = Math.Max(_next, hasEvent ? received!.N : reached);
            if (!IsSynced && _next >= syncedAt)
            {
                output.AddPosition(Notices.Synced, _next, partition);
                IsSynced = true;
            }

            if (!hasEvent)
                return client.EndCause() is { } cause ? throw cause : true;
            if (filter.Passes(received!.Record))
                output.Add(received.Record, partition);
            _next = received.N + 1;
        }

        return false;
    }

    public void AddProgress(StreamOutput output) => output.AddPosition(Notices.Progress, _next, partition);
}
