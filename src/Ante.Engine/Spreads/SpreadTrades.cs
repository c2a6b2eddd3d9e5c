namespace Ante.Engine.Spreads;

/// <summary>Trades a spread at the best net price first, with the legs' own books or with resting spreads on the other side.</summary>
internal sealed class SpreadTrades(
    Registry registry,
    OrderTable orders,
    Ladders ladders,
    SpreadBooks spreads,
    LegPrices legPrices,
    SpreadFills fills,
    Protections protections,
    OrderCancels cancels,
    CommandContext context)
{
    /// <summary>For a spread that is new or changed. What it cannot trade is booked.</summary>
    public void Route(ref LiveOrder order)
    {
        order.TimePriority = context.NextSequence();
        Trade(ref order);
        if (order.Open.IsZero)
            return;

        var series = registry.SeriesOf(order);
        if (order.NeverWaits || !spreads.TryAdd(ref order))
        {
            cancels.Cancel(series, ref order, order.NeverWaits ? CancelReason.Ioc : CancelReason.WouldCross);
            return;
        }

        context.Emit<Booked>() = new(
            registry.MemberOf(order).Name, order.Id, series.Symbol, order.Side, order.Open, order.Limit.SignedPrice(order.Side));
    }

    /// <summary>Whether <see cref="Trade"/> would do anything, if only cancel it for meeting its own member.</summary>
    public bool CanTrade(in LiveOrder order) => BestSource(order).Exists;

    public void Trade(ref LiveOrder order)
    {
        while (!order.Open.IsZero && BestSource(order) is { Exists: true } source)
        {
            if (WouldSelfTrade(order, source))
                cancels.Cancel(registry.SeriesOf(order), ref order, CancelReason.SelfTrade);
            else if (source.Level.Exists)
                TradeWithSpreads(ref order, source.Level);
            else
                fills.TradeWithLegs(ref order, Quantity.Min(order.Open, source.UnitsInLegs));
        }
    }

    private void TradeWithSpreads(ref LiveOrder order, Handle<Level> level)
    {
        legPrices.Trace(orders.TermsOf(order).Spread.Strategy.Legs, context.LastTrade + 1);
        fills.TradeWithSpreads(ref order, spreads[level], legPrices.Found);
    }

    private Source BestSource(in LiveOrder order)
    {
        ref var spread = ref orders.TermsOf(order).Spread;
        var (strategy, side) = (spread.Strategy, spread.Side);
        if (strategy.LegNotOpen is not null)
            return default;

        var (cost, units) = (0L, long.MaxValue);
        foreach (var leg in strategy.Legs)
        {
            cost += leg.CostFor(side, leg.Series[leg.FarSideFor(side)].Best.Price);
            units = Math.Min(units, leg.UnitsFor(side, ladders));
        }

        // The legs' books go first at an equal price.
        long most = order.Limit.SignedPrice(Side.Buy).Units;
        (most, units) = units > 0 && cost <= most ? (cost - 1, units) : (most, 0);
        var level = BestWithLegPrices(strategy, side, most);
        return new Source(level, level.Exists ? 0 : units);
    }

    /// <summary>The best level of the other side that costs at most so many units, and for which the legs have prices.</summary>
    private Handle<Level> BestWithLegPrices(Strategy strategy, Side side, long most)
    {
        var (far, best) = (side.Opposite(), strategy.Book.Of(side.Opposite()).Best);
        if (best.IsNone || CostOf(best) > most)
            return default;

        var (leastNet, mostNet) = LegPrices.BoundsOf(strategy.Legs);
        (var least, most) = side == Side.Buy ? (leastNet, Math.Min(most, mostNet)) : (-mostNet, Math.Min(most, -leastNet));
        if ((least = Math.Max(least, CostOf(best))) > most)
            return default;

        var level = spreads.AtOrAfter(strategy, far, Rank.Of(Side.Sell, Price.FromUnits((int)least)));
        if (level.Exists && CostOf(level) <= most)
            legPrices.Begin(strategy.Legs);
        for (; level.Exists && CostOf(level) <= most; level = spreads.After(strategy, far, level))
        {
            if (legPrices.TryFind(strategy.Legs, spreads[level].Rank.SignedPrice(far)))
                return level;
        }

        return default;
    }

    private long CostOf(Handle<Level> level) => spreads[level].Rank.SignedPrice(Side.Sell).Units;

    private bool WouldSelfTrade(in LiveOrder order, Source source)
    {
        ref var spread = ref orders.TermsOf(order).Spread;
        var limits = Protections.LimitsFor(registry.MemberOf(order), spread.Strategy.Class);
        if (source.Level.Exists)
            return Protections.PreventsSelfTrade(order, limits) && spreads.HasOwn(source.Level, order.Member);

        foreach (var leg in spread.Strategy.Legs)
        {
            if (protections.WouldSelfTrade(leg.Series, leg.FarSideFor(spread.Side), order, limits))
                return true;
        }

        return false;
    }

    /// <summary>Resting spreads at one level, whose leg prices have just been found, or else the legs' own books.</summary>
    private readonly record struct Source(Handle<Level> Level, long UnitsInLegs)
    {
        public bool Exists => Level.Exists || UnitsInLegs > 0;
    }
}
