using Ante.Market;

namespace Ante.Gateway;

/// <summary>The prices that a series or a strategy shows at one moment, best first.</summary>
internal sealed record Book(PriceLevel[] Bids, PriceLevel[] Offers)
{
    public static Book Empty { get; } = new([], []);

    public static Book Of(Abbo abbo) => new(Level(abbo.Bid, abbo.BidSize), Level(abbo.Ask, abbo.AskSize));

    public static Book Of(StrategyBbo bbo) => new(Level(bbo.Bid, bbo.BidSize), Level(bbo.Ask, bbo.AskSize));

    /// <summary>If its class stops publishing depth, a series still shows its ABBO, and does not seem to have no market.</summary>
    public static Book DepthOf(SeriesState series) =>
        series.Bids.Count + series.Offers.Count == 0 ? Of(series.Abbo) : new([.. series.Bids], [.. series.Offers]);

    public Book Top(int levels) => new([.. Bids.Take(levels)], [.. Offers.Take(levels)]);

    /// <summary>The book of the opposite legs: an offer to sell a strategy is a bid for them, at the opposite net price.</summary>
    public Book Turned() => new(Negated(Offers), Negated(Bids));

    private static PriceLevel[] Level(Price price, Quantity size) => size.IsZero ? [] : [new(price, size)];

    private static PriceLevel[] Negated(PriceLevel[] levels) =>
        [.. levels.Select(level => level with { Price = Price.FromUnits(-level.Price.Units) })];
}
