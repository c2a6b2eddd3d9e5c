using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace Ante.Chains;

/// <summary>Turns a download's bytes into UTF-8, whatever it was packed or encoded in. A string would take twice the memory.</summary>
internal static class FileDecoder
{
    public const int MaxBytes = 256 << 20;

    public static Memory<byte> Decode(Stream file, string name)
    {
        try
        {
            var text = ToUtf8(Unpack(ReadAll(file, file.CanSeek ? file.Length - file.Position : 0, name), name), name);
            return text.AsSpan().TrimStart(" \t\r\n"u8) switch
            {
                [] => throw new FormatException($"{name}: the file is empty"),
                [(byte)'<', ..] => throw new FormatException($"{name}: this is a web page or XML, not a table: download the chain as CSV"),
                _ => text.AsMemory()[..FoldFullWidth(text)],
            };
        }
        catch (InvalidDataException damage)
        {
            throw new FormatException($"{name}: the archive is damaged: {damage.Message}", damage);
        }
    }

    private static ArraySegment<byte> ToUtf8(ArraySegment<byte> bytes, string name)
    {
        // Without a byte-order mark, UTF-16 shows by its zero bytes. The cells that matter are ASCII in every code page.
        var (encoding, markLength) = bytes.AsSpan() switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [not 0, 0, not 0, 0, ..] => (Encoding.Unicode, 0),
            [0, not 0, 0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ => (Encoding.UTF8, 0),
        };
        if (encoding == Encoding.UTF8)
            return bytes[markLength..];

        using var utf8 = Encoding.CreateTranscodingStream(Open(bytes[markLength..]), encoding, Encoding.UTF8);
        return ReadAll(utf8, bytes.Count / 2, name);
    }

    /// <summary>The full-width forms of East Asian keyboards are ASCII moved up by a fixed distance. Returns the new length.</summary>
    private static int FoldFullWidth(Span<byte> text)
    {
        const byte FirstByte = 0xEF;
        var length = text.IndexOf(FirstByte);
        if (length < 0)
            return text.Length;

        for (var at = length; at < text.Length; at++)
        {
            if (text[at] == FirstByte && Rune.DecodeFromUtf8(text[at..], out var rune, out var size) == OperationStatus.Done
                && rune.Value is >= '！' and <= '～')
            {
                text[length++] = (byte)(rune.Value - '！' + '!');
                at += size - 1;
            }
            else
            {
                text[length++] = text[at];
            }
        }

        return length;
    }

    private static ArraySegment<byte> Unpack(ArraySegment<byte> bytes, string name)
    {
        switch (bytes.AsSpan())
        {
            case [0x1F, 0x8B, _, _, ..]:
                // A gzip file ends with the length of its content.
                using (var gzip = new GZipStream(Open(bytes), CompressionMode.Decompress))
                    return ReadAll(gzip, BinaryPrimitives.ReadUInt32LittleEndian(bytes[^4..]), name);
            case [(byte)'P', (byte)'K', 3, 4, ..]:
                return Unzip(bytes, name);
            case [0xD0, 0xCF, 0x11, 0xE0, ..]:
                throw Workbook(name);
            case [(byte)'P', (byte)'A', (byte)'R', (byte)'1', ..]:
                throw new FormatException($"{name}: this is a Parquet file: save it as CSV");
            default:
                return bytes;
        }
    }

    private static ArraySegment<byte> Unzip(ArraySegment<byte> bytes, string name)
    {
        using var archive = new ZipArchive(Open(bytes));
        if (archive.GetEntry("[Content_Types].xml") is not null || archive.GetEntry("mimetype") is not null)
            throw Workbook(name);

        var files = archive.Entries.Where(entry => entry.Length > 0 && !entry.Name.StartsWith('.')).ToArray();
        if (files.Length != 1)
            throw new FormatException($"{name}: the archive holds {files.Length} files: unpack it and name one");

        using var only = files[0].Open();
        return ReadAll(only, files[0].Length, name);
    }

    private static FormatException Workbook(string name) => new($"{name}: this is a spreadsheet workbook: save the sheet as CSV");

    private static MemoryStream Open(ArraySegment<byte> bytes) => new(bytes.Array!, bytes.Offset, bytes.Count);

    private static ArraySegment<byte> ReadAll(Stream from, long likelyLength, string name)
    {
        using var all = new MemoryStream(likelyLength is > 0 and <= MaxBytes ? (int)likelyLength : 0);
        var block = new byte[1 << 16];
        while (from.Read(block) is var count and > 0)
        {
            if (all.Length + count > MaxBytes || (from.CanSeek && likelyLength > MaxBytes))
                throw new FormatException($"{name}: a chain may be {MaxBytes >> 20} MiB at most: cut it down to one day");
            all.Write(block, 0, count);
        }

        return new ArraySegment<byte>(all.GetBuffer(), 0, (int)all.Length);
    }
}
