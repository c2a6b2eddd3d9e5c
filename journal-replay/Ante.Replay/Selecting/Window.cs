namespace Ante.Replay;

/// <summary>A stretch of a journal, by input and by time, with both ends included.</summary>
internal sealed record Window(long FromSeq, long ToSeq, Timestamp? FromTime, Timestamp? ToTime)
{
    public static Window Of(ReplayJob job, Position? from, Position? to)
    {
        var window = new Window(from?.Seq ?? 0, to?.Seq ?? long.MaxValue, from?.TimeIn(job), to?.TimeIn(job));
        return window.FromSeq > window.ToSeq || window.FromTime > window.ToTime
            ? throw new ArgumentException("--from is later than --to")
            : window;
    }

    /// <summary>A playback that has not yet played anything in the window.</summary>
    public Playback Open(ReplayJob job) =>
        FromTime is { } time ? Playback.BeforeTime(job.Folder, time, job.Warn) : FromSeq > 1 ? job.Before(FromSeq) : job.FromStart();

    /// <summary>The number of the first input inside, which may be one past the journal's end.</summary>
    public long FirstInput(ReplayJob job) =>
        FromTime is { } time ? (this with { ToSeq = long.MaxValue, ToTime = new(time.Nanoseconds - 1) }).LastInput(job) + 1 : FromSeq;

    /// <summary>No input after this one is inside.</summary>
    public long LastInput(ReplayJob job)
    {
        using var playback = ToTime is null ? null : PlayToEnd(job);
        return playback?.Seq ?? ToSeq;
    }

    public bool Contains(long seq, Timestamp time) => seq >= FromSeq && seq <= ToSeq && !(time < FromTime) && !(time > ToTime);

    /// <summary>Whether no later event can be inside. A timer's events bear its deadline, so that takes an input past the end.</summary>
    public bool IsPassed(Playback playback) => playback.Seq >= ToSeq || playback.State.Exchange.Now > ToTime;

    /// <summary>Plays one input, unless it lies past the end.</summary>
    public bool Step(ReplayJob job, Playback playback) =>
        playback.Seq < ToSeq && playback.TryPeek(out var next) && !(next.Time > ToTime) && job.Next(playback, 1);

    /// <summary>A playback that has played all up to the window's end, and nothing after it.</summary>
    public Playback PlayToEnd(ReplayJob job)
    {
        var playback = ToTime is { } time
            ? Playback.BeforeTime(job.Folder, time, job.Warn)
            : job.Before(ToSeq == long.MaxValue ? ToSeq : ToSeq + 1);
        try
        {
            while (Step(job, playback))
            {
            }

            return playback;
        }
        catch
        {
            playback.Dispose();
            throw;
        }
    }
}
