using System.Runtime.Intrinsics.X86;

namespace Ante.Engine.Containers;

internal static class Cache
{
    public const int LineBytes = 64;

    /// <summary>Asks the processor to fetch memory that will soon be needed. It reads nothing, so a stale address does no harm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch<T>(in T first, int offset = 0)
    {
        if (Sse.IsSupported)
            Sse.Prefetch0((byte*)Unsafe.AsPointer(in first) + offset);
    }

    /// <summary>Prefetches an array's length and some of its elements, which need not exist.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void PrefetchElements<T>(T[] array, int first, int count)
    {
        ref var start = ref Unsafe.As<AnyObject>(array).First;
        Prefetch(start);
        var (from, to) = (sizeof(long) + (first * Unsafe.SizeOf<T>()), sizeof(long) + ((first + count) * Unsafe.SizeOf<T>()) - 1);
        for (; from < to; from += LineBytes)
            Prefetch(start, from);
        Prefetch(start, to);
    }

    /// <summary>Prefetches the first lines of an object.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void PrefetchObject(object target, int lines)
    {
        for (var line = 0; line < lines; line++)
            Prefetch(Unsafe.As<AnyObject>(target).First, line * LineBytes);
    }

    /// <summary>Names the first bytes of an object, which in an array are its length.</summary>
    private sealed class AnyObject
    {
        public byte First = 1;
    }
}
