namespace Ante.WebConsole;

/// <summary>The best resting spreads in a strategy. A size of 0 means none.</summary>
internal sealed record StrategyLine(IReadOnlyList<Leg> Legs, Price Bid, Quantity BidSize, Price Ask, Quantity AskSize)
{
    private const int MostLines = 50;

    /// <summary>A class's newest strategies.</summary>
    public static StrategyLine[] In(MarketState market, Name optionClass) =>
        [.. market.Strategies.All.Where(it => it.Class == optionClass).TakeLast(MostLines).Reverse().Select(it => Of(it.Legs, it.Bbo))];

    /// <summary>The strategy of these legs, in whatever order they come, with its prices turned round if the legs are.</summary>
    public static StrategyLine? Find(MarketState market, IReadOnlyList<Leg> legs)
    {
        var reversed = legs.Select(leg => leg with { Side = leg.Side == Side.Buy ? Side.Sell : Side.Buy }).ToList();
        foreach (var strategy in legs.Count < 2 ? [] : market.Strategies.All.Where(it => it.Legs.Count == legs.Count))
        {
            var (bbo, zero) = (strategy.Bbo, default(Price));
            if (strategy.Legs.All(legs.Contains))
                return Of(legs, bbo);
            if (strategy.Legs.All(reversed.Contains))
                return new StrategyLine(legs, zero - bbo.Ask, bbo.AskSize, zero - bbo.Bid, bbo.BidSize);
        }

        return null;
    }

    private static StrategyLine Of(IReadOnlyList<Leg> legs, StrategyBbo bbo) => new([.. legs], bbo.Bid, bbo.BidSize, bbo.Ask, bbo.AskSize);
}
