using Ante.Surveillance.Tracking;

namespace Ante.Surveillance.Obligations;

internal sealed record AssistShare(
    Quarter Quarter, Name Class, Name Specialist, long Orders, long ByAssist, decimal Percent, Finding? Finding, long[] Seqs) : IQuarterly;

/// <summary>Finds a specialist who leaves customer limit orders to the timer as a matter of course.</summary>
internal sealed class AssistReliance(Floor floor) : Watch<AssistShare>(floor)
{
    private const int MostPercent = 50;
    private const int LeastOrders = 10;

    private readonly DisplayTimes _waits = new(floor);
    private readonly Dictionary<(Name Class, Name Specialist), Tally> _specialists = [];

    public override void Observe(EventRecord record)
    {
        _waits.Observe(record);
        if (_waits.Ready is not [var wait])
            return;

        // An order that its sender withdrew before anyone released it says nothing of the specialist.
        if (wait.ReleasedBy is not null || wait.Outcome is WaitOutcome.Executed or WaitOutcome.Linked)
            _specialists.At((wait.Class, wait.Specialist)).Add(1, wait.ReleasedBy == Releaser.QuoteAssist ? 1 : 0, record.Seq);
        _waits.ClearRows();
    }

    public override void EndQuarter()
    {
        foreach (var ((name, specialist), tally) in _specialists.Sorted())
        {
            Finding? finding = tally.Whole >= LeastOrders && tally.IsAbove(MostPercent) ? Finding.ReliesOnAssist : null;
            Add(new AssistShare(Floor.Quarter, name, specialist, tally.Whole, tally.Part, tally.Percent, finding, tally.Seqs));
        }

        _specialists.Clear();
    }
}
