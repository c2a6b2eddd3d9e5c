using System.Collections.Concurrent;
using Ante.Reference;

namespace Ante.Recording.Tests;

/// <summary>A random day's inputs, and what an engine that never stopped had come to after each.</summary>
internal sealed class Day
{
    public static readonly RecorderOptions Tiny = new()
    {
        Journal = new JournalOptions { FirstSegmentBytes = 1000, SegmentBytes = 2000, UsesBackgroundThread = false },
        SnapshotInterval = 150,
        LargestCopyBytes = 64 * 1024,
    };

    private static readonly ConcurrentDictionary<int, Day> Known = [];

    private readonly List<byte[]> _inputs = [];
    private readonly List<(long Digest, long Events, uint[] Taken)> _after = [];

    private Day(int seed)
    {
        var (state, numbers) = (new RecordedExchange(), new uint[4]);
        _after.Add((state.Digest, 0, [.. numbers]));
        foreach (var command in RandomDay.Generate(seed, length: 200))
        {
            var bytes = command.Bytes.ToArray();
            ref var header = ref CommandHeader.Of(bytes);
            header.Origin %= (uint)numbers.Length;
            header.Number = header.Origin == 0 ? 0 : ++numbers[header.Origin];
            state.Apply(bytes, new EventBuffer(256));
            _inputs.Add(bytes);
            _after.Add((state.Digest, state.Exchange.EventCount, [.. numbers]));
        }
    }

    public int Length => _inputs.Count;

    public static Day Of(int seed) => Known.GetOrAdd(seed, _ => new Day(seed));

    public static DataFolder FolderOn(FakeDisk disk) => new("data", disk.Folder("journal"), disk.Folder("snapshots"));

    public byte[] After(long seq, int count) => [.. _inputs.Skip((int)seq).Take(count).SelectMany(input => input)];

    /// <summary>Applies and commits the next inputs, as the daemon's two threads would.</summary>
    public void Commit(Recorder recorder, int count)
    {
        var batch = After(recorder.State.Exchange.Seq, count);
        recorder.Append(batch, recorder.State.Apply(batch, new EventBuffer(256)));
        recorder.Commit();
    }

    /// <summary>Records up to an input in commits of five, with snapshots as they fall due.</summary>
    public Recorder Record(DataFolder folder, int through, RecorderOptions? options = null)
    {
        var recorder = Recorder.Open(folder, options ?? Tiny);
        while (recorder.CommittedSeq < Math.Min(through, Length))
        {
            Commit(recorder, (int)Math.Min(5, through - recorder.CommittedSeq));
            if (recorder.IsSnapshotDue)
                recorder.BeginSnapshot();
        }

        return recorder;
    }

    /// <summary>Asserts that a state is the right one for its number of inputs, and returns that number.</summary>
    public long Check(RecordedExchange state)
    {
        var (digest, events, taken) = _after[(int)state.Exchange.Seq];
        Assert.Equal((digest, events), (state.Digest, state.Exchange.EventCount));
        Assert.Equal(taken, taken.Select((_, origin) => state.Origins.LastNumberOf((uint)origin)));
        return state.Exchange.Seq;
    }

    public long Recover(DataFolder folder, List<string>? log = null)
    {
        using var recorder = Recorder.Open(folder, Tiny with { Report = log is null ? null : log.Add });
        return Check(recorder.State);
    }

    public long Replay(DataFolder folder)
    {
        using var playback = Playback.FromStart(folder);
        playback.PlayThrough(long.MaxValue);
        return Check(playback.State);
    }
}
