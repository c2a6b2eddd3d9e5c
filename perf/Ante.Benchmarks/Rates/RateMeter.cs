using System.Diagnostics;
using Ante.Benchmarks.Flows;
using Ante.Engine;

namespace Ante.Benchmarks.Rates;

/// <summary>One flow's medians. An update's time includes its share of the flow's other commands.</summary>
/// <remarks><c>AllocatedBytes</c> is the total of all timed rounds.</remarks>
internal sealed record Rate(
    string Flow,
    double Nanoseconds,
    double FloorNanoseconds,
    double EventsAnUpdate,
    double FillsATrade,
    long AllocatedBytes,
    long HeapBytes,
    long PeakResidentBytes,
    string? Problem)
{
    public double TimesTheFloor => Nanoseconds / FloorNanoseconds;
}

/// <summary>
/// Times a flow through <see cref="Exchange.ApplyAll"/>, already parsed and in batches like the daemon's. The floor is the time to read
/// the same commands and copy each to a buffer.
/// </summary>
internal sealed class RateMeter
{
    private const int UpdatesARound = 1_000_000;
    private const int UpdatesABatch = 256;
    private const int QuietRoundsForSteadyState = 3;
    private const int MostWarmUpRounds = 12;

    private readonly Exchange _exchange = new();
    private readonly EventBuffer _events = new(1 << 20);
    private readonly CommandBuffer _commands = new();
    private readonly CommandBuffer _copies = new();
    private readonly List<Range> _batches = [];
    private readonly Audit _audit = new();
    private long _allocatedBytes;

    public static Rate Measure(string name, IFlow flow, int rounds) => new RateMeter().Run(name, flow, rounds);

    private static double Median(IEnumerable<double> values) => values.Order().ElementAt(values.Count() / 2);

    private Rate Run(string name, IFlow flow, int rounds)
    {
        var heapBefore = GC.GetTotalMemory(forceFullCollection: true);
        foreach (var part in flow.Opening())
            Apply(part.Bytes);
        var heap = GC.GetTotalMemory(forceFullCollection: true) - heapBefore;

        WarmUp(flow);
        var (events, trades, fills) = (_audit.Events, _audit.Trades, _audit.Fills);
        var times = Enumerable.Range(0, rounds).Select(_ => Round(flow)).ToList();

        using var process = Process.GetCurrentProcess();
        return new Rate(
            name,
            Median(times.Select(time => time.Engine)),
            Median(times.Select(time => time.Floor)),
            (double)(_audit.Events - events) / rounds / UpdatesARound,
            (double)(_audit.Fills - fills) / Math.Max(1, _audit.Trades - trades),
            _allocatedBytes,
            heap,
            process.PeakWorkingSet64,
            _audit.Problem);
    }

    /// <summary>The engine's pools grow until they have seen the flow's peaks. If they never stop, the timed rounds will show it.</summary>
    private void WarmUp(IFlow flow)
    {
        for (var (round, quiet) = (0, 0); round < MostWarmUpRounds && quiet < QuietRoundsForSteadyState; round++)
        {
            _allocatedBytes = 0;
            Round(flow);
            quiet = _allocatedBytes == 0 ? quiet + 1 : 0;
        }

        _allocatedBytes = 0;
    }

    /// <summary>Returns the nanoseconds an update.</summary>
    private (double Engine, double Floor) Round(IFlow flow)
    {
        var updates = Generate(flow);
        var (engineTicks, floorTicks) = (0L, 0L);
        foreach (var batch in _batches)
            engineTicks += Apply(_commands.Bytes[batch]);
        foreach (var batch in _batches)
            floorTicks += Copy(_commands.Bytes[batch]);

        var scale = 1e9 / Stopwatch.Frequency / updates;
        return (engineTicks * scale, floorTicks * scale);
    }

    private int Generate(IFlow flow)
    {
        _commands.Clear();
        _batches.Clear();
        var updates = 0;
        while (updates < UpdatesARound)
        {
            var start = _commands.Bytes.Length;
            for (var end = updates + UpdatesABatch; updates < end;)
                updates += flow.Next(_commands);
            _batches.Add(start.._commands.Bytes.Length);
        }

        return updates;
    }

    private long Apply(ReadOnlySpan<byte> commands)
    {
        _events.Clear();
        var allocated = GC.GetAllocatedBytesForCurrentThread();
        var start = Stopwatch.GetTimestamp();
        _exchange.ApplyAll(commands, _events);
        var ticks = Stopwatch.GetTimestamp() - start;
        _allocatedBytes += GC.GetAllocatedBytesForCurrentThread() - allocated;
        _audit.Check(commands, _events);
        return ticks;
    }

    private long Copy(ReadOnlySpan<byte> commands)
    {
        _copies.Clear();
        var start = Stopwatch.GetTimestamp();
        foreach (var command in new CommandReader(commands))
            _copies.Copy(command);
        return Stopwatch.GetTimestamp() - start;
    }
}
