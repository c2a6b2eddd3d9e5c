using System.Buffers.Text;
using System.Net;
using System.Numerics;
using Ante.Wire;

namespace Ante.Gateway;

/// <summary>What goes around a message: BeginString, BodyLength and CheckSum.</summary>
internal static class FixFraming
{
    public const string Version = "FIX.4.4";
    public const byte Soh = 1;
    public const int MaxLogon = 4 * 1024;
    public const int MaxMessage = 256 * 1024;
    public const int TrailerSize = 7;

    /// <summary>Up to the end of BodyLength, with a BeginString of FIXT.1.1 and nine digits.</summary>
    private const int MaxHeadSize = 23;

    private static ReadOnlySpan<byte> Start => "8=FIX"u8;

    private static ReadOnlySpan<byte> BeforeChecksum => "\u000110="u8;

    /// <summary>
    /// The size of the first message, or 0 if it has not all arrived. What is not framed as a message counts as one, up to where the next
    /// could begin. As in QuickFIX, a BodyLength that reaches into the next message garbles that one too, but here it garbles no more.
    /// </summary>
    /// <exception cref="ProtocolViolationException">The message is too long.</exception>
    public static int SizeOfFirst(ReadOnlySpan<byte> bytes, int limit)
    {
        var size = StatedSize(bytes);
        if (size > limit)
            throw new ProtocolViolationException($"a message of {size} bytes is over the limit of {limit}");
        if (size == 0 || (size > bytes.Length && !HasWholeMessageBeforeAnother(bytes)))
            return 0;
        if (size > 0 && size <= bytes.Length && HasTrailer(bytes[..size]))
            return size;

        // The last bytes may be the first of a message.
        var next = bytes[1..].IndexOf(Start) + 1;
        for (var kept = Start.Length - 1; next == 0; kept--)
            next = kept < bytes.Length && bytes.EndsWith(Start[..kept]) ? bytes.Length - kept : 0;
        return next < size - TrailerSize && next < bytes.Length ? next + 1 : next;
    }

    public static bool IsIntact(ReadOnlySpan<byte> message) =>
        message.Length > 0 && StatedSize(message) == message.Length && HasTrailer(message)
        && Utf8Parser.TryParse(message[^4..], out int stated, out var digits) && digits == 3 && stated == Checksum(message[..^TrailerSize]);

    /// <summary>Frames a message's fields from MsgType on, and returns the whole.</summary>
    public static ReadOnlySpan<byte> Append(SocketBuffer to, ReadOnlySpan<byte> header, ReadOnlySpan<byte> body, string version = Version)
    {
        var start = to.Length;
        var room = to.Room(MaxHeadSize + header.Length + body.Length + TrailerSize).Span;
        System.Text.Unicode.Utf8.TryWrite(room, $"8={version}\u00019={header.Length + body.Length}\u0001", out var head);
        header.CopyTo(room[head..]);
        body.CopyTo(room[(head + header.Length)..]);

        var end = head + header.Length + body.Length;
        var sum = Checksum(room[..end]);
        BeforeChecksum[1..].CopyTo(room[end..]);
        (room[end + 3], room[end + 4], room[end + 5], room[end + 6]) = (Digit(sum / 100), Digit(sum / 10), Digit(sum), Soh);
        to.Advance(end + TrailerSize);
        return to.Bytes[start..];

        static byte Digit(int number) => (byte)('0' + (number % 10));
    }

    /// <summary>What to tell of a connection's first bytes, if they are garbled. It never quotes them: they may hold a password.</summary>
    public static string ProblemWith(ReadOnlySpan<byte> bytes) =>
        StatedSize(bytes) > 0 ? "the first message is garbled" : $"a message must begin with 8={Version} and BodyLength (9)";

    private static bool HasTrailer(ReadOnlySpan<byte> message) =>
        message[^(TrailerSize + 1)..].StartsWith(BeforeChecksum) && message[^1] == Soh;

    /// <summary>Waiting for all the bytes of a BodyLength that is too great would hold up the messages behind it.</summary>
    private static bool HasWholeMessageBeforeAnother(ReadOnlySpan<byte> bytes) =>
        bytes.IndexOf(BeforeChecksum) is >= 0 and var trailer && bytes.Length > trailer + TrailerSize
        && bytes[(trailer + TrailerSize + 1)..].StartsWith(Start);

    /// <summary>The size that a message's first two fields give: 0 if they have not all arrived, and -1 if they are not those.</summary>
    private static int StatedSize(ReadOnlySpan<byte> bytes)
    {
        if (!Start.StartsWith(bytes[..Math.Min(bytes.Length, Start.Length)]))
            return -1;

        var head = bytes[..Math.Min(bytes.Length, MaxHeadSize)];
        var first = head.IndexOf(Soh) + 1;
        if (first == 0 || head[first..].IndexOf(Soh) is not (>= 0 and var length))
            return head.Length < MaxHeadSize ? 0 : -1;
        return head.Slice(first, length) is [(byte)'9', (byte)'=', _, ..] field && !field[2..].HasNonDigit() && field.Length <= 11
            && Utf8Parser.TryParse(field[2..], out int bodyLength, out _)
                ? first + length + 1 + bodyLength + TrailerSize
                : -1;
    }

    private static int Checksum(ReadOnlySpan<byte> bytes)
    {
        // The sum is taken modulo 256, so each lane may wrap.
        var lanes = Vector<byte>.Zero;
        for (; bytes.Length >= Vector<byte>.Count; bytes = bytes[Vector<byte>.Count..])
            lanes += new Vector<byte>(bytes);
        var sum = Vector.Sum(lanes);
        foreach (var rest in bytes)
            sum += rest;
        return sum;
    }
}
