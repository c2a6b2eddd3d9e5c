using Ante.Engine;
using Ante.Journal;

namespace Ante.Replay;

/// <summary>A place in a folder's history that can be moved either way. For one thread at a time; safe while a daemon writes.</summary>
public sealed class Timeline : IDisposable
{
    private readonly ReplayJob _job;
    private Playback _playback;

    /// <summary>Stands before the first input that the folder has.</summary>
    public Timeline(ReplayJob job)
    {
        (_job, _playback) = (job, job.FromStart());
        FirstSeq = _playback.StartSeq;
    }

    /// <summary>The earliest place: 0, or in a pruned journal the last input pruned.</summary>
    public long FirstSeq { get; }

    /// <summary>The last input that is known to be in the journal. It grows while a daemon writes.</summary>
    public long LastSeq => Math.Max(Seq, JournalReader.AcknowledgedIn(_job.Folder.Journal) ?? 0);

    /// <summary>The last input played.</summary>
    public long Seq => _playback.Seq;

    /// <summary>The state after that input, to be read only. A move may put another object here.</summary>
    public Exchange Exchange => _playback.State.Exchange;

    /// <summary>That input as a line of a script; empty at <see cref="FirstSeq"/>.</summary>
    public string Command { get; private set; } = "";

    /// <summary>The events of that input.</summary>
    public byte[] Events { get; private set; } = [];

    /// <summary>Plays one more input. Returns false at the end.</summary>
    public bool Step()
    {
        if (!_job.Next(_playback, 1))
            return false;

        (Command, Events) = (new CommandRecord(_playback.Commands).ToString(), _playback.Events.ToArray());
        return true;
    }

    /// <summary>Moves to just after an input, or to the nearer end if there is no such input.</summary>
    public void MoveTo(long seq)
    {
        seq = Math.Max(seq, FirstSeq);
        if (seq == Seq)
            return;

        var start = Math.Clamp(seq, FirstSeq + 1, Math.Max(LastSeq, FirstSeq + 1));
        if (seq < Seq || _job.Folder.Snapshots.List().Exists(snapshot => snapshot > Seq && snapshot < start))
        {
            var moved = _job.Before(start);
            _playback.Dispose();
            (_playback, Command, Events) = (moved, "", []);
        }

        _job.PlayThrough(_playback, start - 1);
        while (Seq < seq && Step())
        {
        }
    }

    /// <summary>Moves to a place as a person names it: just after an input, or after the last one at or before a time.</summary>
    public void MoveTo(Position position)
    {
        var window = Window.Of(_job, from: null, position);
        using var playback = window.PlayToEnd(_job);
        MoveTo(playback.Seq);
    }

    public void Dispose() => _playback.Dispose();
}
