using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Ante.Wire;

/// <summary>The ten ASCII characters that name a MoldUDP64 session.</summary>
public readonly record struct MoldSession
{
    public const int Size = 10;

    private readonly ulong _head;
    private readonly ushort _tail;

    public MoldSession(ReadOnlySpan<byte> name)
    {
        _head = BinaryPrimitives.ReadUInt64BigEndian(name);
        _tail = BinaryPrimitives.ReadUInt16BigEndian(name[sizeof(ulong)..]);
    }

    public static MoldSession Generate() => new(Encoding.ASCII.GetBytes(RandomNumberGenerator.GetHexString(Size)));

    public void Write(Span<byte> name)
    {
        BinaryPrimitives.WriteUInt64BigEndian(name, _head);
        BinaryPrimitives.WriteUInt16BigEndian(name[sizeof(ulong)..], _tail);
    }

    public override string ToString()
    {
        Span<byte> name = stackalloc byte[Size];
        Write(name);
        return Encoding.ASCII.GetString(name);
    }
}
