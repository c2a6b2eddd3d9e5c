namespace Ante.Engine.Containers;

/// <summary>One for buying and one for selling, so that a rule is written once and picks its side without a branch.</summary>
[InlineArray(2)]
internal struct BySide<T>
{
    private T _element;
}

internal static class Sides
{
    public static ReadOnlySpan<Side> Both => [Side.Buy, Side.Sell];

    public static Side Opposite(this Side side) => side ^ Side.Sell;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T Of<T>(this ref BySide<T> pair, Side side) => ref Unsafe.Add(ref pair[0], (int)side & 1);
}
