using Ante.Journal;

namespace Ante.Replay;

/// <summary>A data folder to be read, with the means to warn, to show progress and to be stopped.</summary>
public sealed class ReplayJob(DataFolder folder)
{
    private const int StepsBetweenReports = 256;

    private readonly HashSet<string> _warned = [];
    private int _steps;

    public DataFolder Folder => folder;

    /// <summary>Told of what does not stop the work, such as a bad snapshot that was passed over.</summary>
    public Action<string>? Warnings { get; init; }

    public ProgressBar? Bar { get; init; }

    public CancellationToken Stop { get; init; }

    /// <summary>Some work passes over the journal twice, and says each thing once.</summary>
    internal void Warn(string warning)
    {
        if (!_warned.Add(warning))
            return;

        Bar?.Clear();
        Warnings?.Invoke(warning);
    }

    internal Playback FromStart()
    {
        var playback = Playback.FromStart(folder, Warn);
        if (playback.StartSeq > 0)
            Warn($"inputs 1 to {playback.StartSeq} have been pruned from {folder.Path}, so the replay begins after them");
        return playback;
    }

    /// <summary>A playback whose next input is this one, or which is at the end of a shorter journal.</summary>
    internal Playback Before(long seq)
    {
        var playback = Playback.BeforeInput(folder, seq, Warn);
        try
        {
            PlayThrough(playback, seq - 1);
            return playback;
        }
        catch
        {
            playback.Dispose();
            throw;
        }
    }

    internal bool Next(Playback playback, long most = long.MaxValue)
    {
        Advance(playback.Seq);
        return most > 0 && playback.Next(most);
    }

    /// <summary>Returns false if the journal ends first.</summary>
    internal bool PlayThrough(Playback playback, long seq)
    {
        while (Next(playback, seq - playback.Seq))
        {
        }

        return playback.Seq >= seq;
    }

    internal void Advance(long seq)
    {
        Stop.ThrowIfCancellationRequested();
        if (++_steps % StepsBetweenReports == 0 && Bar is { IsDue: true })
            Bar.Show(seq, JournalReader.AcknowledgedIn(folder.Journal) ?? seq);
    }
}
