using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ante.Messages;

/// <summary>What commands and events have in common: each begins with its own length.</summary>
internal static class Records
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<byte> First(ReadOnlySpan<byte> bytes, int headerSize)
    {
        if (!MemoryMarshal.TryRead<ushort>(bytes, out var length) || length < headerSize || length > bytes.Length)
            ThrowCutShort();
        return MemoryMarshal.CreateReadOnlySpan(ref MemoryMarshal.GetReference(bytes), length);
    }

    /// <summary>What follows a record that <see cref="First"/> took from these bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<byte> After(ReadOnlySpan<byte> bytes, int length) =>
        MemoryMarshal.CreateReadOnlySpan(ref Unsafe.Add(ref MemoryMarshal.GetReference(bytes), (uint)length), bytes.Length - length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref readonly T Body<T>(ReadOnlySpan<byte> record, int headerSize)
        where T : unmanaged
    {
        if (record.Length < headerSize + Unsafe.SizeOf<T>())
            ThrowCutShort();
        return ref Unsafe.As<byte, T>(ref Unsafe.Add(ref MemoryMarshal.GetReference(record), headerSize));
    }

    [DoesNotReturn]
    public static void ThrowWrongKind(Type wanted) => throw new InvalidOperationException($"the record is not a {wanted.Name}");

    [DoesNotReturn]
    private static void ThrowCutShort() =>
        throw new InvalidDataException("a record is shorter than its header, or than the length that it states");
}
