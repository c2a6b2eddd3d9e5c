using System.Diagnostics;
using Ante.Recording;

namespace Ante.WebConsole;

/// <summary>
/// An index of a data folder's journal, shared by all sessions: its trades, and where each time falls. It is built a slice at a time,
/// while someone is looking, and follows a journal that is still being written.
/// </summary>
internal sealed class JournalIndex(DataFolder folder) : IDisposable
{
    private const int MaxPrints = 1_000_000;
    private const int InputsPerMark = 1024;
    private const int ActivityBars = 240;

    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(250);

    private readonly List<(long Seq, Timestamp Time)> _marks = [];
    private Playback? _scan;

    public DataFolder Folder => folder;

    /// <summary>Hold this to use any member except <see cref="Folder"/>.</summary>
    public Lock SyncRoot { get; } = new();

    public Tape Tape { get; } = new(MaxPrints);

    /// <summary>The input after which the journal begins: 0, unless it was pruned.</summary>
    public long First { get; private set; }

    public long Last { get; private set; }

    /// <summary>The time of input <see cref="Last"/>.</summary>
    public Timestamp LastTime => _scan?.State.Exchange.Now ?? default;

    /// <summary>Why the journal cannot be read beyond <see cref="Last"/>. What comes before can still be replayed.</summary>
    public string? Damage { get; private set; }

    /// <summary>Reads on for a slice of time. Returns whether there is more.</summary>
    public bool Extend()
    {
        if (_scan is null)
        {
            _scan = Playback.FromStart(folder);
            _scan.StopsAtAcknowledged = true;
            First = Last = _scan.Seq;
            Tape.From = _scan.State.Exchange.Now;
        }

        try
        {
            for (var started = Stopwatch.GetTimestamp(); Damage is null && _scan.Next();)
            {
                Index(_scan);
                if (Stopwatch.GetElapsedTime(started) > Slice)
                    return true;
            }
        }
        catch (Exception damage) when (damage is InvalidDataException or InputFailedException)
        {
            Damage = damage.Message;
        }

        return false;
    }

    /// <summary>An input that is no later than a time, and not far before it.</summary>
    public long InputBefore(Timestamp time) =>
        Lists.CountWhile(_marks, mark => mark.Time < time) is var count and > 0 ? _marks[count - 1].Seq : First;

    public int[] Activity()
    {
        int TradesBefore(int bar) => Lists.CountWhile(Tape.Prints, print => print.Seq <= First + ((Last - First) * bar / ActivityBars));

        return [.. Enumerable.Range(0, ActivityBars).Select(bar => TradesBefore(bar + 1) - TradesBefore(bar))];
    }

    public void Dispose()
    {
        lock (SyncRoot)
            _scan?.Dispose();
    }

    private void Index(Playback scan)
    {
        foreach (var record in new EventReader(scan.Events))
            Tape.Apply(record);
        Last = scan.Seq;
        if (Last - (_marks.Count == 0 ? First : _marks[^1].Seq) >= InputsPerMark)
            _marks.Add((Last, scan.State.Exchange.Now));
    }
}
