using Ante.Engine;

namespace Ante.Benchmarks.Micro;

/// <summary>One open series, and a cycle of commands that leaves its book as it found it.</summary>
internal sealed class Workbench
{
    public static readonly Symbol Series = "XYZ270115C00050000";

    private readonly Exchange _exchange = new();
    private readonly EventBuffer _events = new();
    private readonly CommandBuffer _cycle = new();

    /// <exception cref="InvalidOperationException">A command was rejected, or the cycle gave no event of the expected kind.</exception>
    public Workbench(int makers, Action<CommandBuffer> prepare, Action<CommandBuffer> cycle, EventKind expected)
    {
        var opening = new CommandBuffer();
        Venue.Begin(opening);
        Venue.Open(Series.Root, TickRule.Flat(0.01m), [Series], Venue.Makers[..makers], opening);
        prepare(opening);
        _exchange.ApplyAll(opening.Bytes, _events);
        Require(EventKind.Phase);

        cycle(_cycle);
        RunCycle();
        RunCycle();
        Require(expected);
    }

    public int RunCycle()
    {
        _events.Clear();
        _exchange.ApplyAll(_cycle.Bytes, _events);
        return _events.Bytes.Length;
    }

    private void Require(EventKind expected)
    {
        var isSeen = false;
        foreach (var record in _events)
            isSeen |= record.Kind != EventKind.Rejected ? record.Kind == expected : throw new InvalidOperationException(record.ToString());
        if (!isSeen)
            throw new InvalidOperationException($"the commands gave no {expected} event");
    }
}
