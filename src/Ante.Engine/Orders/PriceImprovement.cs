namespace Ante.Engine.Orders;

/// <summary>For a customer's small order, the quotes at the ABBO step up: to the away market, or by the class's ticks.</summary>
internal sealed class PriceImprovement(OrderBooks books, Executions executions)
{
    public bool TryMatchAway(Series series, ref LiveOrder order)
    {
        ref readonly var settings = ref series.Class.Settings;
        if (order.Open > settings.MatchSize || !CanQuotesStepUp(series, order))
            return false;

        ref var far = ref series[order.Side.Opposite()];
        var furthest = far.Best.Opposite.Worse(settings.Tick, settings.MatchTicks);
        return settings.Tick.Allows(far.Away.Price)
            && far.Away.Opposite >= furthest
            && TryTrade(series, ref order, far.Away.Opposite, TradeCondition.PriceMatch);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryImprove(Series series, ref LiveOrder order)
    {
        ref readonly var settings = ref series.Class.Settings;
        if (order.Open > settings.ImproveSize || settings.ImproveTicks == 0 || !CanQuotesStepUp(series, order))
            return false;

        var improved = series[order.Side.Opposite()].Best.Opposite.Worse(settings.Tick, settings.ImproveTicks);
        return TryTrade(series, ref order, improved, TradeCondition.PriceImprovement);
    }

    private bool CanQuotesStepUp(Series series, in LiveOrder order)
    {
        ref var far = ref series[order.Side.Opposite()];
        return order.Account == Account.Customer
            && far.BestQuote == far.Best
            && order.Open <= far.BestQuoteSize
            && books.BestLevel(far).Customers.IsEmpty;
    }

    /// <summary>The price is as the order's side sees it.</summary>
    private bool TryTrade(Series series, ref LiveOrder order, Rank price, TradeCondition condition)
    {
        if (price <= series[order.Side].Best || !series.IsInBand(order.Side, price))
            return false;

        executions.TradeWithQuotes(series, ref order, price.Price, condition);
        return true;
    }
}
