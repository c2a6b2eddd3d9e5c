namespace Ante.Engine.Spreads;

/// <summary>The kinds of change in a leg that a strategy can wait for. Each counts only while the series is open.</summary>
internal enum TriggerKind : byte
{
    /// <summary>A side of the ABBO reaches a rank.</summary>
    Price,

    /// <summary>A side of the ABBO is in the band, and shows at least a size.</summary>
    Size,

    /// <summary>The series opens, or anything that bounds a leg's price between two spreads changes.</summary>
    Bounds,
}

internal readonly record struct Trigger(Series Series, TriggerKind Kind, Side Side, Handle<TreeNode> Node);

/// <summary>All that the prices of a leg between two spreads depend on. It is blank while the series is not open.</summary>
internal readonly record struct LegBounds(
    bool IsOpen, (Rank Best, Rank Away, bool HasCustomer) Bid, (Rank Best, Rank Away, bool HasCustomer) Offer)
{
    public static LegBounds Of(Series series, Ladders ladders) =>
        series.IsOpen ? new(IsOpen: true, SideOf(series[Side.Buy], ladders), SideOf(series[Side.Sell], ladders)) : default;

    private static (Rank, Rank, bool) SideOf(in BookSide book, Ladders ladders) =>
        (book.Best, book.Away, book.Orders.BestRank == book.Best && !ladders[book.Orders.Best].Customers.IsEmpty);
}

/// <summary>The strategies that wait for a change in one series, those with the nearest threshold first.</summary>
internal sealed class LegWatchers
{
    private BySide<SortedTree> _byPrice;
    private BySide<SortedTree> _bySize;
    private SortedTree _byBounds;

    /// <summary>As the latest strategy to wait for them saw them.</summary>
    public LegBounds Bounds { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref SortedTree Of(TriggerKind kind, Side side) =>
        ref kind == TriggerKind.Price ? ref _byPrice.Of(side) : ref kind == TriggerKind.Size ? ref _bySize.Of(side) : ref _byBounds;
}
