using System.Net;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Ante.Wire;

/// <summary>Ante's messages inside SoupBinTCP data packets: a tag, packed little-endian fields, then text or a record.</summary>
public static class Message
{
    /// <summary>What a packet adds to a message's fields.</summary>
    public const int Overhead = SoupPacket.HeaderSize + sizeof(MessageTag);

    /// <summary>Appends a message, and returns what follows its tag for the caller to fill.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<byte> Append(SocketBuffer to, MessageTag tag, int size)
    {
        var isFromClient = tag is MessageTag.Hello or MessageTag.Command or MessageTag.ViewRequest;
        var payload = SoupPacket.Append(to, isFromClient ? SoupPacketType.UnsequencedData : SoupPacketType.SequencedData, 1 + size);
        payload[0] = (byte)tag;
        return payload[1..];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Append<TFields>(SocketBuffer to, MessageTag tag, in TFields fields, ReadOnlySpan<byte> rest)
        where TFields : unmanaged
    {
        var message = Append(to, tag, Unsafe.SizeOf<TFields>() + rest.Length);
        MemoryMarshal.Write(message, in fields);
        rest.CopyTo(message[Unsafe.SizeOf<TFields>()..]);
    }

    public static void Append<TFields>(SocketBuffer to, MessageTag tag, in TFields fields, string text)
        where TFields : unmanaged => Append(to, tag, fields, Encoding.UTF8.GetBytes(text));

    /// <summary>The tag of a data packet.</summary>
    public static MessageTag TagOf(ReadOnlySpan<byte> payload) =>
        payload.IsEmpty ? throw new ProtocolViolationException("a data packet is empty") : (MessageTag)payload[0];

    /// <summary>Reads the fields that follow a data packet's tag.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TFields Read<TFields>(ReadOnlySpan<byte> payload, out ReadOnlySpan<byte> rest)
        where TFields : unmanaged
    {
        if (!MemoryMarshal.TryRead(payload[1..], out TFields fields))
            throw new ProtocolViolationException($"a {TagOf(payload)} message is cut short");
        rest = payload[(1 + Unsafe.SizeOf<TFields>())..];
        return fields;
    }

    public static TFields ReadWithText<TFields>(ReadOnlySpan<byte> payload, out string text)
        where TFields : unmanaged
    {
        var fields = Read<TFields>(payload, out var rest);
        text = Encoding.UTF8.GetString(rest);
        return fields;
    }
}
