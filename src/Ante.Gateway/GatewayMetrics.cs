namespace Ante.Gateway;

public enum GatewayCounter
{
    Logons,
    Logoffs,
    RefusedLogons,
    MessagesReceived,
    MessagesSent,
    GarbledMessages,
    Resends,

    /// <summary>Times that a session synced its log before it could send.</summary>
    SyncsWaitedFor,

    /// <summary>Requests that a log had lost, and that were taken up again from the journal.</summary>
    RecoveredRequests,

    /// <summary>Cycles of a session that took over <see cref="GatewayMetrics.Slow"/>.</summary>
    SlowCycles,

    /// <summary>Garbage collections that paused the process for over <see cref="GatewayMetrics.Slow"/>.</summary>
    SlowCollections,

    /// <summary>Refused Logons that need the operator: the session's files are damaged, or the events that it missed are gone.</summary>
    UnusableSessions,
}

/// <summary>What a gateway has done since it started. Any thread may use it.</summary>
public sealed class GatewayMetrics
{
    private readonly long[] _counts = new long[Enum.GetValues<GatewayCounter>().Length];
    private int _collections;

    public static TimeSpan Slow { get; } = TimeSpan.FromMilliseconds(10);

    public long this[GatewayCounter counter] => Volatile.Read(ref _counts[(int)counter]);

    internal void Add(GatewayCounter counter, long count = 1)
    {
        if (count != 0)
            Interlocked.Add(ref _counts[(int)counter], count);
    }

    /// <summary>Sessions cycle far more often than the runtime collects, so each collection is seen.</summary>
    internal void OnCycle(TimeSpan time)
    {
        Add(GatewayCounter.SlowCycles, time > Slow ? 1 : 0);
        if (GC.CollectionCount(0) is var count && count != _collections && Interlocked.Exchange(ref _collections, count) != count)
            Add(GatewayCounter.SlowCollections, GC.GetGCMemoryInfo().PauseDurations.ToArray().Count(pause => pause > Slow));
    }
}
