namespace Ante.Journal;

/// <summary>What one commit wrote: records numbered from <see cref="FirstSeq"/>, then notes, which take no number.</summary>
public readonly ref struct Frame(long firstSeq, int count, ReadOnlySpan<byte> records, ReadOnlySpan<byte> notes)
{
    public const int MaxRecordBytes = 1 << 20;
    public const int MaxCount = ushort.MaxValue;
    public const int MaxNoteBytes = 4096;

    public long FirstSeq { get; } = firstSeq;

    public int Count { get; } = count;

    public ReadOnlySpan<byte> Records { get; } = records;

    public ReadOnlySpan<byte> Notes { get; } = notes;

    /// <summary>The number of the last record; in a frame of notes alone, that of the record before it.</summary>
    public long LastSeq => FirstSeq + Count - 1;
}
