namespace Ante.Reference.Rules;

/// <summary>A spread trades with its legs' books and with resting spreads, on arrival and whenever it can afterwards.</summary>
internal static class SpreadTrading
{
    private const int MostCrossed = 100;
    private const int MostFurtherSteps = 10_000;

    public static void Route(Interest spread)
    {
        Trade(spread);
        if (spread.Open == 0)
            return;
        spread.HasCrossed = spread.Limit + spread.Strategy!.BestLimit(spread.StrategySide.Other()) >= 0;
        if (spread.NeverWaits)
            Ledger.Cancel(spread, CancelReason.Ioc);
        else if (spread.HasCrossed && WouldCrossOneTooMany(spread))
            Ledger.Cancel(spread, CancelReason.WouldCross);
        else
            Ledger.Book(spread);
    }

    /// <summary>Gives one resting spread its step. False if none can act.</summary>
    public static bool Step(Venue venue)
    {
        var heads = venue.Strategies.Where(strategy => strategy.Resting.Count > 0).OrderBy(strategy => strategy.Resting[0].Age)
            .SelectMany(strategy => Sides.Both.SelectMany(side => strategy.Queue(side).Take(1)).OrderBy(head => head.Age));
        if (heads.FirstOrDefault(head => BestSource(head) is not null) is not { } spread)
            return false;
        venue.Note(Situation.RestingSpreadActed);
        if (!venue.SteppedSpreads.Add(spread) && ++venue.FurtherSpreadSteps > MostFurtherSteps)
            Ledger.Cancel(spread, CancelReason.StepLimit);
        else
            Trade(spread);
        return true;
    }

    private static void Trade(Interest spread)
    {
        while (spread.Open > 0 && BestSource(spread) is { } source)
        {
            if (Protections.IsSelfTrade(spread, source.Resting))
            {
                spread.Venue.Note(Situation.SpreadMetItself);
                Ledger.Cancel(spread, CancelReason.SelfTrade);
            }
            else
            {
                Execute(spread, source);
            }
        }
    }

    private static Source? BestSource(Interest spread) =>
        spread.Strategy!.IsOpen ? new[] { Legs(spread), OtherSide(spread) }.OfType<Source>().MinBy(source => source.Net) : null;

    private static Source? Legs(Interest spread)
    {
        var source = new Source(0, spread.Open, [], []);
        foreach (var leg in spread.Legs)
        {
            if (leg.Series.Best(leg.Side.Other()) is not { } price || !leg.Series.IsInBand(price))
                return null;
            var level = leg.Series.Level(leg.Side.Other(), price);
            source.Prices[leg.Series] = price;
            source.Resting.AddRange(level);
            var units = level.Sum(one => one.Shown) / leg.Ratio;
            source = source with { Net = source.Net + (leg.Weight * price), Units = Math.Min(source.Units, units) };
        }

        spread.Venue.Note(Situation.LegHeldUnderAUnit, source.Net <= spread.Limit && source.Units == 0);
        return source.Net <= spread.Limit && source.Units > 0 ? source : null;
    }

    private static Source? OtherSide(Interest spread)
    {
        // What the other side pays for the reversed legs, this one receives.
        var levels = spread.Strategy!.Queue(spread.StrategySide.Other()).GroupBy(other => -other.Limit!.Value);
        foreach (var level in levels.Where(level => level.Key <= spread.Limit))
        {
            if (LegPrices.Find(spread.Strategy, spread.StrategySide == Side.Buy ? level.Key : -level.Key) is { } prices)
                return new(level.Key, Math.Min(spread.Open, level.Sum(other => other.Open)), prices, [.. level]);
            spread.Venue.Note(Situation.NoLegPrices);
        }

        return null;
    }

    private static void Execute(Interest spread, Source source)
    {
        var isWithSpreads = source.Resting[0].IsSpread;
        List<Portion> spreads = [new(spread, source.Units, FillRule.Taker), .. isWithSpreads ? InPriority(source) : []];
        foreach (var (one, units, _) in spreads)
            (one.Open, one.Filled) = (one.Open - units, one.Filled + units);
        spread.Venue.Note(isWithSpreads ? Situation.SpreadTradedWithSpreads : Situation.SpreadTradedWithLegs);
        foreach (var (series, side, ratio) in spread.Legs)
        {
            var (price, contracts) = (source.Prices[series], source.Units * ratio);
            var trade = Ledger.Print(series, price, contracts, TradeCondition.Complex);
            foreach (var (one, units, rule) in spreads)
            {
                var own = one == spread ? side : side.Other();
                series.Venue.Emit(
                    new Fill(one.Member.Name, one.Id, series.Symbol, own, trade, one.Account, price, units * ratio, one.Open, rule));
            }

            series.Venue.Note(Situation.LegAtCustomersPrice, isWithSpreads && series.HasCustomerAt(price));
            foreach (var portion in isWithSpreads ? [] : MatchingShares.Share(series, series.Level(side.Other(), price), contracts))
                Ledger.Fill(portion, trade, price, namesSource: true);
        }

        spreads.ForEach(portion => Ledger.Tidy(portion.To));
    }

    private static List<Portion> InPriority(Source source)
    {
        var first = source.Resting.FindAll(one => one.IsCustomer && one.Series.Settings.Matching == Matching.ProRata);
        var portions = Allocation.InTurn(first, source.Units, FillRule.Customer);
        var left = source.Units - portions.Sum(portion => portion.Qty);
        return [.. portions, .. Allocation.InTurn(source.Resting.Except(first), left, FillRule.Time)];
    }

    private static bool WouldCrossOneTooMany(Interest spread)
    {
        var crossed = spread.Venue.Strategies.FindAll(strategy =>
            strategy == spread.Strategy || strategy.Resting.Exists(one => one.Member == spread.Member && one.HasCrossed));
        return spread.AllSeries.Exists(series => crossed.SelectMany(one => one.Legs).Count(leg => leg.Series == series) > MostCrossed);
    }

    /// <summary>One net price from one source: the units to be had, each leg's price, and whoever rests there.</summary>
    private sealed record Source(decimal Net, long Units, Dictionary<Series, decimal> Prices, List<Interest> Resting);
}
