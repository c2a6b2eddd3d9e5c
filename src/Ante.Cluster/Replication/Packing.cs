using System.IO.Compression;

namespace Ante.Cluster.Replication;

/// <summary>
/// Compresses a large run of inputs. Their headers repeat, and each byte saved is one that three NATS servers need not pass on and store
/// twice, which costs them far more than this does.
/// </summary>
internal static class Packing
{
    private const int SmallestWorthPacking = 4096;
    private const int Fastest = 0;
    private const int WindowBits = 18;

    /// <summary>Returns how many bytes were written. They are the inputs as they were, unless they are fewer.</summary>
    public static int Pack(ReadOnlySpan<byte> inputs, Span<byte> into)
    {
        if (inputs.Length >= SmallestWorthPacking
            && BrotliEncoder.TryCompress(inputs, into[..(inputs.Length - 1)], out var length, Fastest, WindowBits))
        {
            return length;
        }

        inputs.CopyTo(into);
        return inputs.Length;
    }

    /// <summary>Returns null if the bytes are not what <see cref="Pack"/> makes of so many.</summary>
    public static ReadOnlyMemory<byte>? Unpack(ReadOnlyMemory<byte> packed, int length)
    {
        if (packed.Length == length)
            return packed;
        if (length is < 0 or > EntryHeader.MostInputBytes)
            return null;

        var inputs = GC.AllocateUninitializedArray<byte>(length);
        if (BrotliDecoder.TryDecompress(packed.Span, inputs, out var written) && written == length)
            return inputs;
        return null;
    }
}
