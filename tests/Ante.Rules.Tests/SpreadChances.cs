using System.Numerics;

namespace Ante.Rules.Tests;

/// <summary>An open series as a spread sees it.</summary>
internal sealed record LegMarket(Abbo Abbo, AwayChanged Away, Price[] Customers)
{
    public bool IsInBand(decimal price) => price >= Away.Bid.Dollars && (Away.Ask.IsZero || price <= Away.Ask.Dollars);
}

/// <summary>Whether a resting spread could trade, by trying prices one by one. A series that is not open has no market.</summary>
internal sealed class SpreadChances(Func<Symbol, LegMarket?> marketOf)
{
    // A leg with no offer has ten million prices. Leaving some out can only miss a chance, and never invents one.
    private const int MostCentsTried = 300;

    public bool CouldTrade(LiveOrder spread, List<LiveOrder> resting)
    {
        if (!spread.Legs.All(leg => marketOf(leg.Series) is not null))
            return false;
        var offers = resting.Where(other => -other.Limit.Dollars <= spread.Limit.Dollars && AreOpposite(spread, other))
            .Select(other => -other.Limit.Dollars).Distinct();
        return CouldTradeWithLegs(spread) || offers.Any(net => CouldTradeAt(spread.Legs, net));
    }

    private static int WeightOf(OrderLeg leg) => leg.Side == Side.Buy ? leg.Ratio : -leg.Ratio;

    private static bool AreOpposite(LiveOrder one, LiveOrder other) => one.Legs.Length == other.Legs.Length
        && one.Legs.All(leg => other.Legs.Any(its => its.Series == leg.Series && WeightOf(its) == -WeightOf(leg)));

    private bool CouldTradeWithLegs(LiveOrder spread)
    {
        var net = 0m;
        foreach (var leg in spread.Legs)
        {
            var market = marketOf(leg.Series)!;
            var (price, size) = leg.Side == Side.Buy ? (market.Abbo.Ask, market.Abbo.AskSize) : (market.Abbo.Bid, market.Abbo.BidSize);
            if (size < leg.Ratio || !market.IsInBand(price.Dollars))
                return false;
            net += WeightOf(leg) * price.Dollars;
        }

        return net <= spread.Limit.Dollars;
    }

    private bool CouldTradeAt(OrderLeg[] legs, decimal net) =>
        CanMake(legs, net, (_, market, price) => !market.Customers.Contains(price))
        || legs.Any(inside =>
            CanMake(legs, net, (leg, market, price) => leg != inside || (price != market.Abbo.Bid && price != market.Abbo.Ask)));

    private bool CanMake(OrderLeg[] legs, decimal net, Func<OrderLeg, LegMarket, Price, bool> allows)
    {
        // Bit n is set if the legs so far can cost n cents more than the least.
        var (sums, least) = (BigInteger.One, 0L);
        foreach (var leg in legs)
        {
            var market = marketOf(leg.Series)!;
            var lowest = (int)Math.Ceiling(100 * Math.Max(0.01m, Math.Max(market.Abbo.Bid.Dollars, market.Away.Bid.Dollars)));
            var highest = market.Abbo.Ask.IsZero ? Price.Max : market.Abbo.Ask;
            var costs = Enumerable.Range(lowest, MostCentsTried).TakeWhile(cents => cents / 100m <= highest.Dollars)
                .Where(cents => market.IsInBand(cents / 100m) && allows(leg, market, cents / 100m))
                .Select(cents => (long)cents * WeightOf(leg)).Order().ToList();
            if (costs.Count == 0)
                return false;
            sums = costs.Aggregate(BigInteger.Zero, (all, cost) => all | (sums << (int)(cost - costs[0])));
            least += costs[0];
        }

        var above = (long)(100 * net) - least;
        return above >= 0 && above < sums.GetBitLength() && !(sums >> (int)above).IsEven;
    }
}
