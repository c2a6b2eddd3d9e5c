using System.Diagnostics;
using Ante.Messages;
using Ante.Messages.Text;

namespace Ante.Quoting.Crowds;

/// <summary>How busy an exchange was between two readings. The rates are a second.</summary>
/// <param name="Orders">Accepted orders.</param>
/// <param name="Quotes">Accepted quotes, each of a mass quote on its own.</param>
/// <param name="Trades">Trades.</param>
/// <param name="Events">Events of every kind.</param>
/// <param name="Median">Of the times from sending a batch of orders to having all its events, the journal's write included.</param>
/// <param name="Tail">Their 99th percentile.</param>
/// <param name="Refusal">The commonest reason for a rejection, if rejections outnumbered accepted orders.</param>
internal readonly record struct Reading(
    double Orders, double Quotes, double Trades, double Events, TimeSpan Median, TimeSpan Tail, RejectReason? Refusal)
{
    public string RoundTrip => Median == default ? "-" : $"p50 {Median.TotalMilliseconds:0.00} ms, p99 {Tail.TotalMilliseconds:0.00} ms";

    public override string ToString() =>
        $"{Orders:N0} orders/s, {Quotes:N0} quotes/s, {Trades:N0} trades/s, {Events:N0} events/s; order round trip {RoundTrip}"
        + (Refusal is { } reason ? $"; most commands are rejected as {Words.Of(reason)}" : "");
}

/// <summary>Counts what an exchange does.</summary>
internal sealed class Meter
{
    /// <summary>The latest round trips are kept across readings, since one second holds too few for a 99th percentile.</summary>
    private const int RoundTripsKept = 500;

    private readonly Queue<TimeSpan> _roundTrips = [];
    private readonly Dictionary<RejectReason, int> _rejections = [];
    private (long Orders, long Quotes, long Trades, long Events) _before;
    private long _readAt = Stopwatch.GetTimestamp();

    public long Orders { get; private set; }

    public long Quotes { get; private set; }

    public long Trades { get; private set; }

    public long Contracts { get; private set; }

    public long Events { get; private set; }

    public string Totals => $"{Orders:N0} orders and {Quotes:N0} quotes made {Trades:N0} trades of {Contracts:N0} contracts";

    public void Apply(EventRecord record)
    {
        Events++;
        Orders += record.Kind == EventKind.Accepted ? 1 : 0;
        Quotes += record.Kind == EventKind.Quoted ? 1 : 0;
        if (record.Is(out Trade trade))
            (Trades, Contracts) = (Trades + 1, Contracts + trade.Qty.Contracts);
        else if (record.Is(out Rejected rejected))
            _rejections[rejected.Reason] = _rejections.GetValueOrDefault(rejected.Reason) + 1;
    }

    public void RecordRoundTrip(TimeSpan time)
    {
        _roundTrips.Enqueue(time);
        if (_roundTrips.Count > RoundTripsKept)
            _roundTrips.Dequeue();
    }

    /// <summary>Gives the rates since the last reading.</summary>
    public Reading Read()
    {
        var seconds = Stopwatch.GetElapsedTime(_readAt).TotalSeconds;
        TimeSpan[] times = [.. _roundTrips.Order().DefaultIfEmpty()];
        var reading = new Reading(
            (Orders - _before.Orders) / seconds,
            (Quotes - _before.Quotes) / seconds,
            (Trades - _before.Trades) / seconds,
            (Events - _before.Events) / seconds,
            times[times.Length / 2],
            times[times.Length * 99 / 100],
            _rejections.Values.Sum() > Orders - _before.Orders ? _rejections.MaxBy(count => count.Value).Key : null);
        (_before, _readAt) = ((Orders, Quotes, Trades, Events), Stopwatch.GetTimestamp());
        _rejections.Clear();
        return reading;
    }
}
