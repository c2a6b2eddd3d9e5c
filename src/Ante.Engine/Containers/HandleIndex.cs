using System.Numerics;
using System.Runtime.Intrinsics;

namespace Ante.Engine.Containers;

/// <summary>
/// A hash table of handles. Seven one-byte tags share a word, so a search usually reads that word alone and takes the same branches
/// whatever the table holds. The eighth byte counts the entries that found the word full and went on, so removal leaves no trace.
/// </summary>
internal struct HandleIndex<T>(int words)
{
    private const int OverflowShift = 56;
    private const ulong HighBits = 0x0080_8080_8080_8080;

    private readonly ulong[] _words = new ulong[words];
    private readonly Handle<T>[] _handles = new Handle<T>[8 * words];

    /// <summary>How many entries it holds before full words stop being rare.</summary>
    public readonly int Capacity => 3 * _words.Length;

    public readonly int Words => _words.Length;

    /// <summary>False for nearly every hash that was not added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool MayHold(int hash)
    {
        var word = _words[hash & (_words.Length - 1)];
        return (Matches(word, hash) | (word >> OverflowShift)) != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Handle<T> Find<TKey>(int hash, TKey key)
        where TKey : struct, IKey<T>
    {
        var words = _words;
        var at = hash & (words.Length - 1);
        for (var left = words.Length; left > 0; left--)
        {
            var word = words[at];
            for (var matches = Matches(word, hash); matches != 0; matches &= matches - 1)
            {
                var handle = _handles[(8 * at) + BitOperations.TrailingZeroCount(matches)];
                if (key.Matches(handle))
                    return handle;
            }

            if (word >> OverflowShift == 0)
                break;
            at = (at + 1) & (words.Length - 1);
        }

        return default;
    }

    /// <summary>Returns the slot, which <see cref="Remove"/> needs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Add(int hash, Handle<T> handle)
    {
        var words = _words;
        var at = hash & (words.Length - 1);
        for (; (~words[at] & HighBits) == 0; at = (at + 1) & (words.Length - 1))
            CountOverflow(ref words[at], 1);

        var lane = BitOperations.TrailingZeroCount(~words[at] & HighBits) >> 3;
        words[at] |= TagOf(hash) << (8 * lane);
        _handles[(8 * at) + lane] = handle;
        return (8 * at) + lane;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Remove(int hash, int slot)
    {
        var words = _words;
        words[slot >> 3] &= ~(0xFFUL << (8 * slot));
        for (var at = hash & (words.Length - 1); at != slot >> 3; at = (at + 1) & (words.Length - 1))
            CountOverflow(ref words[at], -1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong TagOf(int hash) => ((uint)hash >> 25) | 0x80;

    /// <summary>A bit for each of the seven tags that is the hash's own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Matches(ulong word, int hash) =>
        Vector128.Equals(Vector128.CreateScalarUnsafe(word).AsByte(), Vector128.Create((byte)TagOf(hash))).ExtractMostSignificantBits()
        & 0x7F;

    /// <summary>A count that reaches its limit stays there, which only makes searches longer.</summary>
    private static void CountOverflow(ref ulong word, long change)
    {
        if (word >> OverflowShift != byte.MaxValue)
            word += (ulong)change << OverflowShift;
    }
}

internal interface IKey<T>
{
    bool Matches(Handle<T> handle);
}
