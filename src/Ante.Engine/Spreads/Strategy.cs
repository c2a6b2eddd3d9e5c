namespace Ante.Engine.Spreads;

/// <summary>A leg as the buyer of its strategy trades it.</summary>
internal readonly record struct StrategyPart(Series Series, Side Side, int Ratio)
{
    /// <summary>Negative for a leg that the buyer sells.</summary>
    public int SignedRatio => Side == Side.Buy ? Ratio : -Ratio;

    /// <summary>How one side of the strategy trades this leg.</summary>
    public Side SideFor(Side side) => Side ^ side;

    /// <summary>The side of the leg's own book that this trades with.</summary>
    public Side FarSideFor(Side side) => SideFor(side).Opposite();

    /// <summary>What one side of the strategy pays for this part of a unit. It is negative for a sale.</summary>
    public long CostFor(Side side, Price price) => (long)price.Units * (SideFor(side) == Side.Buy ? Ratio : -Ratio);

    /// <summary>How many units the far side of the leg's ABBO can supply; none if it is outside the band.</summary>
    public long UnitsFor(Side side, Ladders ladders) => Tradable(Series, FarSideFor(side), ladders).Contracts / Ratio;

    public static Quantity Tradable(Series series, Side side, Ladders ladders) =>
        series[side].Best.Exists && series.IsInBand(side, series[side].Best) ? series[side].BestSize(ladders) : 0;
}

/// <summary>
/// The book of all spreads with the same legs. The legs are in the order of listing, and its buyer buys the first. An order's rank in it
/// is that of what the order pays, on either side. The object is used again once the strategy has ended.
/// </summary>
internal sealed class Strategy(int index)
{
    private readonly List<StrategyPart> _legs = new(Limits.Legs);

    public BySide<Ladder> Book;

    /// <summary>Its resting spreads, oldest first.</summary>
    public SortedTree ByAge;

    /// <summary>Its place among the strategies that <see cref="StrategyWatch"/> has yet to look at.</summary>
    public Handle<TreeNode> Due;

    public int Index { get; } = index;

    public ReadOnlySpan<StrategyPart> Legs => CollectionsMarshal.AsSpan(_legs);

    public OptionClass Class => _legs[0].Series.Class;

    /// <summary>The changes in its legs that it waits for.</summary>
    public List<Trigger> Triggers { get; } = new(3 * Limits.Legs);

    /// <summary>Its number is zero until it is first published.</summary>
    public StrategyBbo Published { get; set; }

    /// <summary>It is in <see cref="StrategyTable.Changed"/>.</summary>
    public bool HasChanged { get; set; }

    /// <summary>Its best bid reaches its best offer.</summary>
    public bool IsCrossed => Book.Of(Side.Buy).BestRank.Reaches(Book.Of(Side.Sell).BestRank);

    /// <summary>The first leg that is not open, if there is one.</summary>
    public Series? LegNotOpen => _legs.Find(static leg => !leg.Series.IsOpen).Series;

    public void Begin(ReadOnlySpan<StrategyPart> legs)
    {
        _legs.Clear();
        _legs.AddRange(legs);
    }

    public StrategyLeg Describe(in StrategyPart leg) =>
        new(Published.Strategy, Class.Name, leg.Series.Symbol, leg.Side, leg.Ratio, _legs.Count);
}
