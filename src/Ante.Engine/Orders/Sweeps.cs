namespace Ante.Engine.Orders;

/// <summary>Trades an off-floor order through the Central Book, as far as its limit, the band and its protections allow.</summary>
internal sealed class Sweeps(Registry registry, Ladders ladders, Executions executions, Protections protections, Endings endings)
{
    /// <summary>Trades at the ABBO, and in an automatic class on through the book. Returns whether the order is done with.</summary>
    public bool TradeAtAbbo(Series series, ref LiveOrder order) => Sweep(series, ref order, series.Class.IsAutomatic ? int.MaxValue : 1);

    /// <summary>Trades level by level, best first. Returns whether the order is done with.</summary>
    public bool Sweep(Series series, ref LiveOrder order, int levels = int.MaxValue)
    {
        var limits = Protections.LimitsFor(registry.MemberOf(order), series.Class);
        var limit = order.Limit.IsMarket ? Protections.CollarEdge(series, order.Side, limits) : order.Limit;
        if (order.Tif == TimeInForce.Fok && !CanFillWhole(series, order, limit, limits, levels))
        {
            endings.Cancel(series, ref order, CancelReason.Fok);
            return true;
        }

        var far = order.Side.Opposite();
        for (; levels > 0 && !order.Open.IsZero; levels--)
        {
            var best = series[far].Best;
            if (!order.Limit.Reaches(best) || !series.IsInBand(far, best))
                break;

            if (!limit.Reaches(best))
                endings.Cancel(series, ref order, CancelReason.Collar);
            else if (protections.WouldSelfTradeAtBest(series, order, limits))
                endings.Cancel(series, ref order, CancelReason.SelfTrade);
            else
                executions.TradeAtBest(series, ref order, order.Open);
        }

        return order.Open.IsZero;
    }

    private bool CanFillWhole(Series series, in LiveOrder order, Rank limit, in OrderLimits limits, int levels)
    {
        var (far, wanted) = (order.Side.Opposite(), order.Open);
        foreach (var (rank, size, level) in new Depth(ladders, series, far))
        {
            if (levels-- == 0 || !limit.Reaches(rank) || !series.IsInBand(far, rank)
                || protections.WouldSelfTrade(order, ladders[level], limits))
            {
                return false;
            }

            if ((wanted -= size) <= 0)
                return true;
        }

        return false;
    }
}
