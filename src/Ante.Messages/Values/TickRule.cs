namespace Ante.Messages;

/// <summary>The prices at which a class trades: <see cref="Standard"/>, <see cref="Penny"/>, or one flat step.</summary>
public readonly record struct TickRule
{
    /// <summary>The price from which the larger tick applies.</summary>
    internal const int BreakUnits = 3 * Price.UnitsPerDollar;

    /// <summary>0.05 under $3, and 0.10 from $3.</summary>
    public static TickRule Standard => Flat(Price.FromUnits(-1));

    /// <summary>0.01 under $3, and 0.05 from $3.</summary>
    public static TickRule Penny => Flat(Price.FromUnits(-2));

    /// <summary>The flat step, or a negative code for a named rule.</summary>
    internal Price Step { get; private init; }

    /// <summary>One step at every price.</summary>
    public static TickRule Flat(Price step) => new() { Step = step };

    /// <summary>The tick at a price.</summary>
    public Price At(Price price)
    {
        var isLow = price.Units < BreakUnits;
        return this == Standard ? Price.FromUnits(isLow ? 500 : 1_000) : this == Penny ? Price.FromUnits(isLow ? 100 : 500) : Step;
    }

    /// <summary>Whether a price is on the grid.</summary>
    public bool Allows(Price price) => price.Units % At(price).Units == 0;

    /// <summary>The highest price on the grid that is under <paramref name="price"/>; 0 if there is none.</summary>
    public Price Below(Price price)
    {
        var under = Math.Max(price.Units - 1, 0);
        return Price.FromUnits(under - (under % At(Price.FromUnits(under)).Units));
    }

    /// <summary>The lowest price on the grid that is over <paramref name="price"/>. It may be above <see cref="Price.Max"/>.</summary>
    public Price Above(Price price)
    {
        var tick = At(price).Units;
        return Price.FromUnits(price.Units - (price.Units % tick) + tick);
    }

    /// <inheritdoc/>
    public override string ToString() => this == Standard ? "standard" : this == Penny ? "penny" : Step.ToString();
}
