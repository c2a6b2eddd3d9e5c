using System.Buffers.Binary;
using System.IO.Hashing;
using Ante.Journal;
using Ante.Journal.Tests;
using Ante.Recording;

namespace Ante.Fuzz;

/// <summary>
/// A segment file, through a daemon's whole recovery. Behind an odd first byte its checksums are first made right, so that the fuzzer
/// gets past them. A refusal must change nothing, and a folder that was recovered must open again with the same state.
/// </summary>
internal sealed class JournalTarget : ITarget
{
    private static readonly string Path = $"journal/{SegmentHeader.NameOf(1)}";

    private static readonly RecorderOptions Options = new()
    {
        Journal = new JournalOptions { FirstSegmentBytes = 16 * 1024, UsesBackgroundThread = false },
        LargestCopyBytes = 0,
    };

    public IEnumerable<byte[]> Seeds()
    {
        foreach (var length in new[] { 0, 3, 12, 60 })
        {
            var disk = new FakeDisk(new Random(0));
            using var recorder = Recorder.Open(FolderOn(disk), Options);
            recorder.State.ClockOffset = 5;
            foreach (var chunk in Targets.Day(seed: 6, 100).Take(length).Chunk(5))
            {
                byte[] batch = [.. chunk.SelectMany(command => command)];
                recorder.Append(batch, recorder.State.Apply(batch, new EventBuffer()));
                recorder.Commit();
            }

            recorder.Close();
            yield return [0, .. disk.Contents()[Path]];
            yield return [1, .. disk.Contents()[Path]];
        }
    }

    public bool Read(byte[] input)
    {
        byte[] segment = [.. input.Skip(1)];
        if (input is [var mode, ..] && mode % 2 == 1)
            Seal(segment);

        var disk = new FakeDisk(new Random(0));
        disk.Put(Path, segment);
        (long Seq, long Digest) recovered;
        try
        {
            recovered = Recover(disk);
        }
        catch (Exception refusal) when (refusal is InvalidDataException or InputFailedException)
        {
            Targets.Require(disk.Contents().Values.Single().SequenceEqual(segment), "a refusal changed the folder");
            return false;
        }

        Targets.Require(Recover(disk) == recovered, "a second recovery gave another state");
        return true;
    }

    private static DataFolder FolderOn(FakeDisk disk) => new("data", disk.Folder("journal"), disk.Folder("snapshots"));

    private static (long Seq, long Digest) Recover(FakeDisk disk)
    {
        using var recorder = Recorder.Open(FolderOn(disk), Options);
        recorder.Close();
        return (recorder.State.Exchange.Seq, recorder.State.Digest);
    }

    /// <summary>Follows the layout in docs/journal.md rather than the reader's own code.</summary>
    private static void Seal(Span<byte> segment)
    {
        if (segment.Length < 80)
            return;

        var end = 80 + Math.Clamp(BinaryPrimitives.ReadInt32LittleEndian(segment[12..]), 0, SegmentHeader.MaxLabelBytes);
        if (end + 8 > segment.Length)
            return;

        BinaryPrimitives.WriteUInt64LittleEndian(segment[end..], XxHash3.HashToUInt64(segment[..end]));
        var salt = BinaryPrimitives.ReadInt64LittleEndian(segment[48..]);
        for (var at = end + 8; at + 24 <= segment.Length;)
        {
            var frame = segment[at..];
            var length = 24L + BinaryPrimitives.ReadUInt32LittleEndian(frame[16..]) + BinaryPrimitives.ReadUInt16LittleEndian(frame[22..]);
            if (length > frame.Length)
                return;

            BinaryPrimitives.WriteUInt64LittleEndian(frame, XxHash3.HashToUInt64(frame[8..(int)length], salt + at));
            at += (int)length;
        }
    }
}
