using System.Diagnostics;
using System.IO.Hashing;
using Ante.Recording;

namespace Ante.Simulation;

/// <summary>Checks that replaying a journal gives, byte for byte, the events that a client received live.</summary>
internal sealed class ReplayCheck
{
    private readonly XxHash128 _received = new();
    private long _count, _first, _last;

    public void Add(EventRecord record)
    {
        _received.Append(record.Bytes);
        (_count, _first, _last) = (_count + 1, _count == 0 ? record.N : _first, record.N);
    }

    /// <summary>Replays the journal through a new engine, from the last snapshot before this run, and says what it found.</summary>
    /// <exception cref="InvalidDataException">The events differ.</exception>
    public string Verify(string folder)
    {
        var (clock, replayed, count) = (Stopwatch.StartNew(), new XxHash128(), 0L);
        using var playback = OpenBefore(new DataFolder(folder), _first);
        if (playback is null)
            return "The journal was pruned during this run, so it was not replayed.";

        while (playback.Next())
        {
            // The calendar started the day before the client came. Logging out adds inputs, whose events come after it has gone.
            foreach (var record in new EventReader(playback.Events))
            {
                // The client does not follow depth.
                if (record.N < _first || record.N > _last || record.Kind == EventKind.Depth)
                    continue;
                replayed.Append(record.Bytes);
                count++;
            }
        }

        return replayed.GetCurrentHashAsUInt128() == _received.GetCurrentHashAsUInt128()
            ? $"Replayed the journal's {playback.Seq - playback.StartSeq:N0} inputs in {clock.Elapsed.TotalSeconds:0.00} s: "
                + $"all {_count:N0} events came out the same."
            : throw new InvalidDataException($"the replay's {count:N0} events are not the {_count:N0} that were received live");
    }

    private static Playback? OpenBefore(DataFolder folder, long firstEvent)
    {
        try
        {
            return firstEvent == 0 ? Playback.FromLatest(folder) : Playback.BeforeEvent(folder, firstEvent);
        }
        catch (ArgumentOutOfRangeException)
        {
            return null;
        }
    }
}
