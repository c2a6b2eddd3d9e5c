using System.Runtime.CompilerServices;
using static Ante.Journal.Tests.Journals;

namespace Ante.Journal.Tests;

public sealed class JournalWriterTests
{
    private readonly FakeDisk _disk = new(new Random(1));

    private IStorage Storage => _disk.Folder("j");

    [Fact]
    public void Headers_have_the_documented_sizes()
    {
        Create(Storage).Close();

        Assert.Equal(FrameHeader.Size, Unsafe.SizeOf<FrameHeader>());
        Assert.Equal(80 + "label".Length + 8, _disk.Contents()["j/0000000001.segment"].Length);
    }

    [Fact]
    public void Notes_travel_with_their_frame_and_take_no_number()
    {
        var writer = Create(Storage);
        writer.AppendNote([1, 2]);
        writer.Append([3, 4, 5], count: 3);
        writer.Commit();
        writer.AppendNote([6]);
        writer.Close();

        using var reader = JournalReader.Open(Storage)!;
        Assert.Equal(["1-3 030405 0102", "4-3  06"], new[] { Next(), Next() });
        Assert.False(reader.TryRead(out _));

        string Next() => reader.TryRead(out var frame)
            ? $"{frame.FirstSeq}-{frame.LastSeq} {Convert.ToHexString(frame.Records)} {Convert.ToHexString(frame.Notes)}"
            : "none";
    }

    [Fact]
    public void More_than_a_frame_holds_is_split()
    {
        var writer = Create(Storage);
        for (var seq = 1; seq <= 70_000; seq++)
            writer.Append(Record(seq), count: 1);
        writer.Close();

        Assert.Equal(70_000, ReadAll(Storage));
    }

    [Fact]
    public void A_new_label_begins_a_new_segment()
    {
        Create(Storage).With(frames: 1).Close();
        Resume(Storage, "later").With(frames: 1).Close();

        Assert.Equal(["label"u8.ToArray(), "later"u8.ToArray()], SegmentChain.Walk(Storage).Select(header => header.Label.ToArray()));
        Assert.Equal(4, ReadAll(Storage));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void After_a_failed_write_or_sync_nothing_more_is_committed_and_the_frame_is_gone(int stepsToFailure)
    {
        var writer = Create(Storage, Tiny with { FirstSegmentBytes = 4096 }).With(frames: 1);
        _disk.StepsToFailure = stepsToFailure;

        Assert.Throws<IOException>(() => writer.With(frames: 1));
        Assert.Throws<IOException>(writer.Commit);
        Assert.Equal(2, writer.CommittedSeq);
        Assert.Equal(2, ReadAll(Storage));
    }

    [Fact]
    public void A_reader_can_be_held_to_what_was_acknowledged()
    {
        var writer = Create(Storage, Tiny with { FirstSegmentBytes = 4096 }).With(frames: 1);
        _disk.StepsToDeath = 1;
        Assert.Throws<ProcessDiedException>(() => writer.With(frames: 1));

        using var reader = JournalReader.Open(Storage)!;
        reader.StopsAtAcknowledged = true;
        Assert.Equal(2, ReadOn(reader));
        Assert.Equal(4, ReadAll(Storage));
    }

    [Fact]
    public void Pruned_segments_are_not_missed_and_count_again_when_put_back()
    {
        Create(Storage).With(frames: 24).Close();
        var before = _disk.Contents();

        var old = SegmentChain.Walk(Storage).TakeWhile(header => header.FirstSeq <= 31).ToList();
        JournalPruning.RemoveBefore(Storage, old[^1], mustReach: 30);

        Assert.InRange(SegmentChain.Walk(Storage).First().FirstSeq, 2, 31);
        Assert.True(SegmentChain.Walk(Storage).ElementAt(1).FirstSeq > 31);
        Assert.Equal(48, ReadAll(Storage));
        old.ForEach(header => _disk.Put($"j/{header.Name}", before[$"j/{header.Name}"]));
        Assert.Equal(1, SegmentChain.Walk(Storage).First().FirstSeq);
    }

    [Fact]
    public void A_commit_allocates_nothing()
    {
        using var folder = new TempFolder();
        using var writer = Create(new DiskStorage(folder.Path), new JournalOptions()).With(frames: 1);
        var record = Record(1);

        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var commit = 0; commit < 200; commit++)
        {
            writer.Append(record, count: 1);
            writer.Commit();
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Theory]
    [InlineData(Durability.Sync, 2_000)]
    [InlineData(Durability.Os, 50_000)]
    public async Task A_reader_beside_a_writer_sees_every_record_and_never_damage(Durability durability, int frames)
    {
        using var folder = new TempFolder();
        var storage = new DiskStorage(folder.Path);
        using var writer = Create(storage, new JournalOptions { Durability = durability, FirstSegmentBytes = 2048, SegmentBytes = 16_384 });
        using var reader = JournalReader.Open(storage)!;

        var writing = Task.Run(() => writer.With(frames).Close());
        while (!writing.IsCompleted)
            ReadOn(reader);
        await writing;

        Assert.Equal(frames * 2, ReadOn(reader));
        Assert.True(reader.Segment.Number > 1);
    }
}
