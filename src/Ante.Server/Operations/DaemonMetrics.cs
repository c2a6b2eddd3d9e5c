using System.Diagnostics;
using HdrHistogram;
using Prometheus;

namespace Ante.Server.Operations;

/// <summary>What happened in the last whole second. Latency is from reading an input to releasing its events.</summary>
internal readonly record struct OneSecondStats(
    long Inputs, long Events, double P50Microseconds, double P99Microseconds, double MaxMicroseconds);

/// <summary>
/// The daemon's counters. One stage writes each plain field once a batch, and other threads read them without a lock.
/// </summary>
internal sealed class DaemonMetrics
{
    private const long MaxNanoseconds = 60_000_000_000;

    private readonly LongHistogram _nanoseconds = new(100, MaxNanoseconds, numberOfSignificantValueDigits: 2);
    private readonly Histogram _latency;
    private readonly Counter _closed;
    private (long Time, long Seq, long Events) _secondBegan;
    private int _connections;

    public DaemonMetrics()
    {
        var factory = Metrics.WithCustomRegistry(Registry);
        _latency = factory.CreateHistogram(
            "ante_input_latency_seconds",
            "From reading an input to releasing its events, the journal included.",
            new HistogramConfiguration
            {
                Buckets = Histogram.ExponentialBuckets(4e-6, 2, 20),
                ExemplarBehavior = ExemplarBehavior.NoExemplars(),
            });
        _closed =
            factory.CreateCounter("ante_connections_closed_total", "Connections that ended, by the reason that they were given.", "reason");
    }

    public CollectorRegistry Registry { get; } = Metrics.NewCustomRegistry();

    /// <summary>The last input that is durable and published.</summary>
    public long Seq { get; private set; }

    public long Events { get; private set; }

    /// <summary>The digest of the events up to <see cref="Seq"/>.</summary>
    public long Digest { get; private set; }

    public long AppliedSeq { get; set; }

    /// <summary>How many inputs have been matched and are not durable yet.</summary>
    public long JournalLag => Math.Max(0, AppliedSeq - Seq);

    /// <summary>The batches in the commit ring when the sequencer last looked.</summary>
    public int RingDepth { get; set; }

    public StageTime ReceiverTime { get; } = new();

    public StageTime SequencerTime { get; } = new();

    public StageTime JournalTime { get; } = new();

    public StageTime PublisherTime { get; } = new();

    public int Connections => _connections;

    public long FeedMessages { get; set; }

    public long FeedRequests { get; set; }

    public long FeedUnanswered { get; set; }

    public long FeedFailures { get; set; }

    /// <summary>What is wrong with an old part of the journal, if anything.</summary>
    public string? Damage { get; set; }

    public OneSecondStats LastSecond { get; private set; }

    public void BeginTerm(long seq, long events, long digest)
    {
        (Seq, AppliedSeq, Events, Digest) = (seq, seq, events, digest);
        _secondBegan = (Stopwatch.GetTimestamp(), seq, events);
    }

    public void OnPublished(in Applied applied, long events, long receivedAt)
    {
        (Seq, Digest, Events) = (applied.LastSeq, applied.Digest, events);
        var seconds = (double)(Stopwatch.GetTimestamp() - receivedAt) / Stopwatch.Frequency;
        _latency.Observe(seconds, applied.Count);
        _nanoseconds.RecordValueWithCount(Math.Min((long)(seconds * 1e9), MaxNanoseconds), applied.Count);
    }

    public void OnOpened() => Interlocked.Increment(ref _connections);

    public void OnClosed(Goodbye? reason)
    {
        Interlocked.Decrement(ref _connections);
        _closed.WithLabels(reason is { } given ? Messages.Text.Words.Of(given) : "left").Inc();
    }

    public void UpdateRates()
    {
        var seconds = Stopwatch.GetElapsedTime(_secondBegan.Time).TotalSeconds;
        if (seconds < 1)
            return;

        var (inputs, events) =
            ((long)Math.Round((Seq - _secondBegan.Seq) / seconds), (long)Math.Round((Events - _secondBegan.Events) / seconds));
        LastSecond = new OneSecondStats(inputs, events, MicrosecondsAt(50), MicrosecondsAt(99), MicrosecondsAt(100));
        _nanoseconds.Reset();
        _secondBegan = (Stopwatch.GetTimestamp(), Seq, Events);
    }

    private double MicrosecondsAt(double percentile) =>
        _nanoseconds.TotalCount == 0 ? 0 : _nanoseconds.GetValueAtPercentile(percentile) / 1e3;
}
