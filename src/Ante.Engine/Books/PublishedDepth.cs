namespace Ante.Engine.Books;

/// <summary>The contracts that orders and quotes show at one price.</summary>
internal record struct ShownLevel(Rank Rank, Quantity Size);

/// <summary>The best prices of a series as they were last published. A side that has never had one has no array.</summary>
internal sealed class PublishedDepth
{
    private PublishedSide _bids = new();
    private PublishedSide _offers = new();

    /// <summary>Best first.</summary>
    public ReadOnlySpan<ShownLevel> this[Side side] => Of(side).Levels.AsSpan(0, Of(side).Count);

    /// <summary>False if the order is behind as many prices as are published, so that its coming or going changes none of them.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public bool Covers(in LiveOrder order) => order.Limit >= Of(order.Side).Floor;

    /// <param name="side">The bids or the offers.</param>
    /// <param name="levels">Best first.</param>
    /// <param name="most">How many the class publishes.</param>
    public void Set(Side side, ReadOnlySpan<ShownLevel> levels, int most)
    {
        ref var published = ref Of(side);
        if (published.Levels.Length < levels.Length)
            published.Levels = new ShownLevel[most];
        levels.CopyTo(published.Levels);
        (published.Count, published.Floor) = (levels.Length, levels.IsEmpty || levels.Length < most ? Rank.None : levels[^1].Rank);
    }

    public void Clear()
    {
        foreach (var side in Sides.Both)
            Set(side, [], most: 0);
    }

    private ref PublishedSide Of(Side side) => ref side == Side.Buy ? ref _bids : ref _offers;

    private struct PublishedSide()
    {
        public ShownLevel[] Levels = [];
        public int Count;

        /// <summary>The worst published price, or none while there is room for another.</summary>
        public Rank Floor;
    }
}
