using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Ante.WebApi;

/// <summary>
/// The <c>note</c> that goes into the journal just before the commands of a request that has an idempotency key. Its memo is the prefix,
/// the two hashes, and a bit for each of the request's commands that follows it in this partition.
/// </summary>
/// <param name="Key">A hash of the key.</param>
/// <param name="Digest">A hash of all the request's commands.</param>
/// <param name="Indexes">Which of them follow, in ascending order.</param>
internal sealed record KeyNote(UInt128 Key, UInt128 Digest, int[] Indexes)
{
    private const int HashBytes = 16;
    private const int KeyAt = 4, DigestAt = KeyAt + HashBytes, BitsAt = DigestAt + HashBytes;

    public static ReadOnlySpan<byte> Prefix => "web1"u8;

    public static bool IsMemo(ReadOnlySpan<byte> memo) => memo.Length > BitsAt && memo.StartsWith(Prefix);

    public static bool IsEcho(EventRecord record) => record.Kind == EventKind.Noted && IsMemo(record.Memo);

    public static UInt128 HashOf(string key) => BinaryPrimitives.ReadUInt128LittleEndian(SHA256.HashData(Encoding.UTF8.GetBytes(key)));

    /// <summary>It is taken of the binary form, so the JSON's spacing and the order of its keys make no difference.</summary>
    public static UInt128 DigestOf(List<Command> commands)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var command in commands)
        {
            hash.AppendData(command.Bytes);
            hash.AppendData([(byte)(command.Partition ?? byte.MaxValue)]);
        }

        return BinaryPrimitives.ReadUInt128LittleEndian(hash.GetHashAndReset());
    }

    /// <summary>Null unless the event is the <c>noted</c> of one.</summary>
    public static KeyNote? Read(EventRecord record)
    {
        if (!IsEcho(record))
            return null;

        var bits = record.Memo[BitsAt..].ToArray();
        return new KeyNote(
            BinaryPrimitives.ReadUInt128LittleEndian(record.Memo[KeyAt..]),
            BinaryPrimitives.ReadUInt128LittleEndian(record.Memo[DigestAt..]),
            [.. Enumerable.Range(0, 8 * bits.Length).Where(index => (bits[index / 8] & (1 << (index % 8))) != 0)]);
    }

    public void AddTo(CommandBuffer commands)
    {
        Span<byte> memo = stackalloc byte[BitsAt + (Indexes[^1] / 8) + 1];
        Prefix.CopyTo(memo);
        BinaryPrimitives.WriteUInt128LittleEndian(memo[KeyAt..], Key);
        BinaryPrimitives.WriteUInt128LittleEndian(memo[DigestAt..], Digest);
        foreach (var index in Indexes)
            memo[BitsAt + (index / 8)] |= (byte)(1 << (index % 8));
        commands.AddWithMemo<Note, byte>(default, [], [], memo);
    }
}
