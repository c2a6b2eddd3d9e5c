namespace Ante.Engine.Spreads;

/// <summary>What a spread has beyond an order, which is a purchase of units in its first leg's series.</summary>
internal struct SpreadState
{
    public Strategy Strategy;

    /// <summary>Which side of the strategy it is.</summary>
    public Side Side;

    /// <summary>For each leg in the order's own sequence, its place among the strategy's.</summary>
    public ByLeg<byte> Places;

    public ByLeg<PositionEffect> Effects;

    public Handle<TreeNode> ByAge;

    /// <summary>It reached the other side of its strategy when it was booked.</summary>
    public bool HasCrossed;

    /// <summary>The latest command in which it traded from rest.</summary>
    public long SteppedIn;

    public readonly int LegCount => Strategy.Legs.Length;

    /// <summary>A leg as it was sent.</summary>
    public readonly SpreadLeg LegAt(int index)
    {
        var leg = Strategy.Legs[Places[index]];
        return new SpreadLeg(leg.Series.Symbol, leg.SideFor(Side), leg.Ratio, Effects[index]);
    }
}

[InlineArray(Limits.Legs)]
internal struct ByLeg<T>
{
    private T _element;
}
