namespace Ante.Reference.Model;

/// <summary>The prices at which a class trades.</summary>
internal readonly struct Grid(TickRule rule)
{
    public const decimal Highest = 100_000;

    public bool Has(decimal price) => price % TickAt(price) == 0;

    public decimal Above(decimal price) => (decimal.Floor(price / TickAt(price)) + 1) * TickAt(price);

    public decimal Below(decimal price) => (decimal.Ceiling(price / TickAt(price - 0.00001m)) - 1) * TickAt(price - 0.00001m);

    /// <summary>A bid some ticks lower, or an offer higher; null if there is no such price.</summary>
    public decimal? Worse(Side side, decimal price, int ticks = 1)
    {
        for (var i = 0; i < ticks; i++)
            price = side == Side.Buy ? Below(price) : Above(price);
        return price is > 0 and <= Highest ? price : null;
    }

    private decimal TickAt(decimal price) =>
        rule == TickRule.Standard ? (price < 3 ? 0.05m : 0.10m) : rule == TickRule.Penny ? (price < 3 ? 0.01m : 0.05m) : rule.Step.Dollars;
}
