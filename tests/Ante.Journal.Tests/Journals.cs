namespace Ante.Journal.Tests;

/// <summary>Small journals whose records can be told from their numbers.</summary>
internal static class Journals
{
    public static readonly JournalOptions Tiny = new() { FirstSegmentBytes = 200, SegmentBytes = 400, UsesBackgroundThread = false };

    public static byte[] Record(long seq) => [.. Enumerable.Range(0, 5 + (int)(seq % 23)).Select(at => (byte)(1 + ((seq + at) % 250)))];

    public static JournalWriter Create(IStorage storage, JournalOptions? options = null) =>
        JournalWriter.Create(storage, Guid.NewGuid(), firstSeq: 1, "label"u8.ToArray(), options ?? Tiny);

    public static JournalWriter Resume(IStorage storage, string label = "label")
    {
        using var reader = JournalReader.Open(storage)!;
        ReadOn(reader);
        return JournalWriter.Resume(storage, reader, System.Text.Encoding.UTF8.GetBytes(label), Tiny);
    }

    /// <summary>Commits frames of two records each.</summary>
    public static JournalWriter With(this JournalWriter writer, int frames)
    {
        for (var frame = 0; frame < frames; frame++)
        {
            writer.Append(Record(writer.CommittedSeq + 1), count: 1);
            writer.Append(Record(writer.CommittedSeq + 2), count: 1);
            writer.Commit();
        }

        return writer;
    }

    /// <summary>Reads to the end, checks every record, and returns the number of the last.</summary>
    public static long ReadOn(JournalReader reader)
    {
        while (reader.TryRead(out var frame))
        {
            var first = frame.FirstSeq;
            Assert.True(frame.Records.SequenceEqual([.. Enumerable.Range(0, frame.Count).SelectMany(index => Record(first + index))]));
        }

        return reader.LastSeq;
    }

    public static long ReadAll(IStorage storage)
    {
        using var reader = JournalReader.Open(storage);
        return reader is null ? 0 : ReadOn(reader);
    }

    public static string Refusal(IStorage storage) => Assert.Throws<InvalidDataException>(() => ReadAll(storage)).Message;

    /// <summary>A copy of a disk in which one file has other contents, or with null is gone.</summary>
    public static FakeDisk Altered(this FakeDisk disk, string path, Func<byte[], byte[]?> alter)
    {
        var copy = new FakeDisk(new Random(0));
        foreach (var (name, bytes) in disk.Contents())
        {
            if ((name == path ? alter(bytes) : bytes) is { } kept)
                copy.Put(name, kept);
        }

        return copy;
    }

    public static byte[] Flipped(this byte[] bytes, int offset) =>
        [.. bytes[..offset], (byte)(bytes[offset] ^ 0x10), .. bytes[(offset + 1)..]];
}
