using Ante.Journal;

namespace Ante.Replay;

/// <summary>A data folder to be read, with the means to warn, to show progress and to be stopped.</summary>
public sealed class ReplayJob(DataFolder folder)
{
    private const int StepsBetweenReports = 256;

    private readonly HashSet<string> _warned = [];
    private long? _acknowledgedAtStart;
    private int _steps;

    public DataFolder Folder => folder;

    /// <summary>Told of what does not stop the work, such as a bad snapshot that was passed over.</summary>
    public Action<string>? Warnings { get; init; }

    public ProgressBar? Bar { get; init; }

    public CancellationToken Stop { get; init; }

    /// <summary>Whether an answer rests only on what lies before damage, or before an input that throws.</summary>
    public bool HasMetDamage { get; private set; }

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
        var left = (_acknowledgedAtStart ??= JournalReader.AcknowledgedIn(folder.Journal) ?? long.MaxValue) - playback.Seq;

        // A daemon may write faster than this reads, so the work ends where the journal stood. After a crash, more may lie past the mark.
        if (left <= 0 && JournalReader.AcknowledgedIn(folder.Journal) > _acknowledgedAtStart)
            return false;
        return most > 0 && playback.Next(left > 0 ? Math.Min(most, left) : most);
    }

    /// <summary>Runs a search that is of use even if the journal cannot be read to its end.</summary>
    internal void AsFarAsReadable(Action search)
    {
        try
        {
            search();
        }
        catch (Exception failure) when (failure is InvalidDataException or InputFailedException)
        {
            Survive(failure);
        }
    }

    internal void Survive(Exception damage)
    {
        HasMetDamage = true;
        Warn(damage.Message);
    }

    /// <summary>What to throw when a search finds nothing: it may lie beyond the damage.</summary>
    internal Exception NotFound(string message) =>
        HasMetDamage ? new InvalidDataException($"{message}, as far as the journal can be read") : new ArgumentException(message);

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
