using System.Buffers.Binary;
using System.IO.Hashing;
using Ante.Journal;

namespace Ante.Gateway.Storage;

/// <summary>A file of frames, each of which is there whole or not at all.</summary>
internal sealed class FrameFile(IStorageFile file, string path) : IDisposable
{
    /// <summary>The content's length and checksum, then a checksum of those two.</summary>
    public const int HeaderSize = 12;

    public const string WayOut = "restore it, or remove its folder to start the session afresh";

    public long Length { get; private set; }

    /// <summary>Gives each frame's content and where it starts, then cuts off a last frame that was never finished.</summary>
    /// <exception cref="InvalidDataException">A frame before the last is damaged.</exception>
    public IEnumerable<(long Offset, byte[] Content)> Recover(bool mayBeTorn)
    {
        var end = file.Length;
        while (ReadFrame(end) is { } content)
        {
            yield return (Length + HeaderSize, content);
            Length += HeaderSize + content.Length;
        }

        if (Length < end)
            file.Truncate(mayBeTorn ? Length : throw Damaged());
    }

    /// <summary>Appends a frame whose first <see cref="HeaderSize"/> bytes were left free.</summary>
    public void Append(Span<byte> frame)
    {
        BinaryPrimitives.WriteInt32LittleEndian(frame, frame.Length - HeaderSize);
        BinaryPrimitives.WriteUInt32LittleEndian(frame[4..], Crc32.HashToUInt32(frame[HeaderSize..]));
        BinaryPrimitives.WriteUInt32LittleEndian(frame[8..], Crc32.HashToUInt32(frame[..8]));
        file.Write(Length, frame);
        Length += frame.Length;
    }

    public byte[] Read(long offset, int count)
    {
        var bytes = new byte[count];
        file.Read(offset, bytes);
        return bytes;
    }

    public void Sync() => file.Sync();

    public void Dispose() => file.Dispose();

    private byte[]? ReadFrame(long end)
    {
        if (end - Length < HeaderSize)
            return null;

        var header = Read(Length, HeaderSize).AsSpan();
        if (BinaryPrimitives.ReadUInt32LittleEndian(header[8..]) != Crc32.HashToUInt32(header[..8]))
            return header.ContainsAnyExcept((byte)0) || HasHeaderAfter(end) ? throw Damaged() : null;

        var length = BinaryPrimitives.ReadInt32LittleEndian(header);
        var after = end - Length - HeaderSize - length;
        if (after < 0)
            return null;

        var content = Read(Length + HeaderSize, length);
        var isWhole = BinaryPrimitives.ReadUInt32LittleEndian(header[4..]) == Crc32.HashToUInt32(content);
        return isWhole ? content : after == 0 ? null : throw Damaged();
    }

    /// <summary>A power cut may leave zeros in place of the last frame's first pages, but no frame can follow them.</summary>
    private bool HasHeaderAfter(long end)
    {
        for (var rest = Read(Length, (int)Math.Min(end - Length, int.MaxValue / 2)).AsSpan(); rest.Length >= HeaderSize; rest = rest[1..])
        {
            if (BinaryPrimitives.ReadUInt32LittleEndian(rest[8..]) == Crc32.HashToUInt32(rest[..8]))
                return true;
        }

        return false;
    }

    private InvalidDataException Damaged() => new($"{path} is damaged at byte {Length}; {WayOut}");
}
