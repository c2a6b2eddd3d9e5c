namespace Ante.Engine.Spreads;

/// <summary>The kinds of change in a leg that a strategy can wait for. Each counts only while the series is open.</summary>
internal enum TriggerKind : byte
{
    /// <summary>A side of the ABBO reaches a rank.</summary>
    Price,

    /// <summary>A side of the ABBO is in the band, and shows at least a size.</summary>
    Size,

    /// <summary>Any change at all.</summary>
    Any,
}

internal readonly record struct Trigger(Series Series, TriggerKind Kind, Side Side, Handle<TreeNode> Node);

/// <summary>The strategies that wait for a change in one series, those with the nearest threshold first.</summary>
internal sealed class LegWatchers
{
    private BySide<SortedTree> _byPrice;
    private BySide<SortedTree> _bySize;
    private SortedTree _any;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref SortedTree Of(TriggerKind kind, Side side) =>
        ref kind == TriggerKind.Price ? ref _byPrice.Of(side) : ref kind == TriggerKind.Size ? ref _bySize.Of(side) : ref _any;
}
