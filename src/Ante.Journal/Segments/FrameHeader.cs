using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Ante.Journal;

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct FrameHeader(ulong Checksum, long FirstSeq, int RecordBytes, ushort Count, ushort NoteBytes)
{
    public const int Size = 24;
    public const int MaxFrameBytes = Size + Frame.MaxRecordBytes + Frame.MaxNoteBytes;

    public int FrameBytes => Size + RecordBytes + NoteBytes;

    public bool IsPlausible => FirstSeq > 0 && (uint)RecordBytes <= Frame.MaxRecordBytes && NoteBytes <= Frame.MaxNoteBytes;

    /// <summary>
    /// The seed ties a frame to its place, so that a block written to the wrong place fails, and so does a likeness of a frame that a
    /// member puts inside a record.
    /// </summary>
    public static ulong ChecksumOf(ReadOnlySpan<byte> frame, SegmentHeader segment, long offset) =>
        XxHash3.HashToUInt64(frame[sizeof(ulong)..], segment.Salt + offset);
}
