namespace Ante.WebConsole;

/// <summary>What the chain marks in one series: the contracts that a member's live orders would buy and sell, and its position.</summary>
internal readonly record struct OwnMarks(long Buy, long Sell, long Position)
{
    /// <summary>By series. Each leg of a spread counts in its own.</summary>
    public static Dictionary<string, OwnMarks> Of(
        IEnumerable<OrderState> orders, IEnumerable<Position> positions, Func<Symbol, bool> isShown)
    {
        var working = from order in orders
                      from leg in order.Legs is [] ? [new Leg(order.Series, order.Side, 1)] : order.Legs
                      let contracts = order.Open.Contracts * leg.Ratio
                      select (leg.Series, Marks: leg.Side == Side.Buy ? new OwnMarks(contracts, 0, 0) : new OwnMarks(0, contracts, 0));
        return working.Concat(positions.Select(it => (it.Series, Marks: new OwnMarks(0, 0, it.Qty.Contracts))))
            .Where(it => it.Marks != default && isShown(it.Series))
            .AggregateBy(it => it.Series, default(OwnMarks), (sum, it) => sum.Plus(it.Marks))
            .ToDictionary(sum => sum.Key.ToString(), sum => sum.Value);
    }

    private OwnMarks Plus(OwnMarks other) => new(Buy + other.Buy, Sell + other.Sell, Position + other.Position);
}
