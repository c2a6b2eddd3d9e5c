using Ante.Engine.Orders;

namespace Ante.Engine.Stepping;

/// <summary>Moves time forward. Each timer on the way fires at its own deadline, as a step of its own.</summary>
internal sealed class Clock(Tape tape, Timers timers, Steps steps, QuoteAssistance quoteAssist, Linkage linkage, SharedTakes sharedTakes)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AdvanceTo(Timestamp time)
    {
        time = new(Math.Max(tape.Now.Nanoseconds, Math.Min(time.Nanoseconds, Limits.LatestTime.Nanoseconds)));
        if (timers.NextDue <= time)
            FireUntil(time);
        tape.Stamp.Time = time;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void FireUntil(Timestamp time)
    {
        while (timers.NextDue <= time)
            Fire(timers.Next);
    }
    private void Fire(Deadline timer)
    {
        tape.MoveTo(timer.Due);
        switch (timer.Kind)
        {
            case TimerKind.QuoteAssist:
                quoteAssist.OnDue(new Handle<LiveOrder>(timer.Subject));
                break;
            case TimerKind.Approval:
                quoteAssist.OnApprovalOverdue(timer.Subject);
                break;
            case TimerKind.Linkage:
                linkage.OnTimeOut(new Handle<LiveOrder>(timer.Subject));
                break;
            case TimerKind.Take:
                sharedTakes.AllocateByRule(new Handle<Take>(timer.Subject));
                break;
        }

        steps.Finish();
    }
}
