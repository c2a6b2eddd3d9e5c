using System.Diagnostics;
using Ante.Client;
using Ante.Messages;

namespace Ante.Quoting.Markets;

internal delegate void EventListener(EventRecord record);

/// <summary>
/// Keeps a <see cref="Market"/> current from a connection, and tells the exchange's time, which need not be this machine's.
/// </summary>
internal sealed class MarketFollower(ExchangeClient client, Market market, EventListener listener)
{
    /// <summary>So that a busy exchange cannot keep its follower from acting.</summary>
    private const int MostEventsAtOnce = 50_000;

    private long _firstEvent;
    private Timestamp _stated;
    private long _statedAt = Stopwatch.GetTimestamp();
    private Task<bool>? _arrival;

    public Timestamp Now => _stated + Stopwatch.GetElapsedTime(_statedAt);

    public async Task StartAsync(CancellationToken cancellation)
    {
        var picture = await client.ViewAsync(View.Market, cancellation);
        foreach (var row in picture.Rows)
            Apply(row.Record);
        _firstEvent = picture.NextEvent;
    }

    /// <summary>Applies the events that have come, waiting at most <paramref name="patience"/> for the first.</summary>
    public async Task ReadAsync(TimeSpan patience, CancellationToken cancellation)
    {
        if (Read() > 0)
            return;

        _arrival ??= client.Events.WaitToReadAsync(CancellationToken.None).AsTask();
        if (await Task.WhenAny(_arrival, Task.Delay(patience, cancellation)) != _arrival)
            return;
        if (!await _arrival)
            throw new IOException("the connection to the exchange was closed");

        _arrival = null;
        Read();
    }

    /// <summary>Applies every event of the commands that this connection has sent, and all before them.</summary>
    public async Task CatchUpAsync(CancellationToken cancellation)
    {
        await client.FlushAsync(cancellation);
        while (Read() == MostEventsAtOnce)
            cancellation.ThrowIfCancellationRequested();
    }

    private int Read()
    {
        var count = 0;
        for (; count < MostEventsAtOnce && client.Events.TryRead(out var received); count++)
        {
            if (received.N >= _firstEvent)
                Apply(received.Record);
        }

        return count;
    }

    private void Apply(EventRecord record)
    {
        // An event is read a little after it happened, so only one from ahead of this clock says anything new.
        if (record.Time > _stated && record.Time > Now)
            (_stated, _statedAt) = (record.Time, Stopwatch.GetTimestamp());
        market.Apply(record);
        listener(record);
    }
}
