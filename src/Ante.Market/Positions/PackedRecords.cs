using System.Runtime.InteropServices;

namespace Ante.Market;

/// <summary>Writes and reads structs as they lie in memory.</summary>
internal static class PackedRecords
{
    public static void WriteRecord<T>(this Stream to, T record)
        where T : unmanaged => to.Write(MemoryMarshal.AsBytes(new Span<T>(ref record)));

    /// <exception cref="EndOfStreamException">The stream ends first.</exception>
    public static T ReadRecord<T>(this Stream from)
        where T : unmanaged
    {
        var record = default(T);
        from.ReadExactly(MemoryMarshal.AsBytes(new Span<T>(ref record)));
        return record;
    }
}
