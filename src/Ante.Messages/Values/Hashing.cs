using System.Runtime.CompilerServices;

namespace Ante.Messages;

internal static class Hashing
{
    /// <summary>A hash that is the same in every process, with all of its bits usable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Mix(ulong first, ulong second)
    {
        var mixed = (first * 0x9E37_79B9_7F4A_7C15) + second;
        return (int)(((mixed ^ (mixed >> 32)) * 0xD6E8_FEB8_6659_FD93) >> 32);
    }
}
