namespace Ante.Engine.Spreads;

/// <summary>
/// Keeps a change in a leg from costing a look at every strategy there. A strategy is either due for a look, or waits on triggers of which
/// one must fire before it can trade. So every strategy that can trade is due.
/// </summary>
internal sealed class StrategyWatch(StrategyTable strategies, Ladders ladders, SortedTrees trees, StepLog log)
{
    private SortedTree _due;

    /// <summary>Of those that are due, the one with the oldest order.</summary>
    public Strategy? NextDue()
    {
        foreach (var series in CollectionsMarshal.AsSpan(log.Legs))
        {
            if (series.IsOpen)
                Fire(series, series.Watchers!);
        }

        log.Legs.Clear();
        log.HasSpreadWork = _due.Count > 0;
        return log.HasSpreadWork ? strategies[trees[_due.First].Item] : null;
    }

    /// <summary>For a strategy whose orders have changed. One with none left is forgotten.</summary>
    public void MakeDue(Strategy strategy)
    {
        foreach (var trigger in strategy.Triggers)
        {
            var node = trigger.Node;
            trees.Remove(ref trigger.Series.Watchers!.Of(trigger.Kind, trigger.Side), ref node);
        }

        strategy.Triggers.Clear();
        trees.Remove(ref _due, ref strategy.Due);
        if (strategy.ByAge.Count == 0)
            return;

        strategy.Due = trees.Add(ref _due, trees[strategy.ByAge.First].Key, tie: 0, strategy.Index);
        log.HasSpreadWork = true;
    }

    /// <summary>For a strategy that is due and cannot trade now.</summary>
    public void Wait(Strategy strategy)
    {
        trees.Remove(ref _due, ref strategy.Due);
        if (strategy.LegNotOpen is { } notOpen)
        {
            WaitForBounds(strategy, notOpen);
            return;
        }

        foreach (var leg in strategy.IsCrossed ? strategy.Legs : [])
            WaitForBounds(strategy, leg.Series);
        foreach (var side in Sides.Both)
        {
            if (strategy.Book.Of(side).Best.Exists)
                WaitForLegs(strategy, side);
        }
    }

    private void WaitForBounds(Strategy strategy, Series series)
    {
        series.Watchers!.Bounds = LegBounds.Of(series, ladders);
        WaitFor(strategy, series, TriggerKind.Bounds);
    }

    private void WaitForLegs(Strategy strategy, Side side)
    {
        var (gap, hasPrices) = (-(long)strategy.Book.Of(side).BestRank.SignedPrice(Side.Buy).Units, true);
        foreach (var leg in strategy.Legs)
        {
            var best = leg.Series[leg.FarSideFor(side)].Best;
            (gap, hasPrices) = (gap + leg.CostFor(side, best.Price), hasPrices && best.Exists);
        }

        foreach (var leg in strategy.Legs)
        {
            var far = leg.FarSideFor(side);
            if (hasPrices && gap > 0)
            {
                // The legs cannot close the gap unless one of them closes its equal part of it.
                var parts = (long)strategy.Legs.Length * leg.Ratio;
                WaitFor(strategy, leg.Series, TriggerKind.Price, far, leg.Series[far].Best.Value + ((gap + parts - 1) / parts));
            }
            else if (leg.UnitsFor(side, ladders) == 0)
            {
                WaitFor(strategy, leg.Series, TriggerKind.Size, far, leg.Ratio);
                return;
            }
        }
    }

    private void WaitFor(Strategy strategy, Series series, TriggerKind kind, Side side = default, long threshold = 0) =>
        strategy.Triggers.Add(new(series, kind, side, trees.Add(ref series.Watchers!.Of(kind, side), threshold, tie: 0, strategy.Index)));

    private void Fire(Series series, LegWatchers watchers)
    {
        if (watchers.Of(TriggerKind.Bounds, default).Count > 0 && watchers.Bounds != LegBounds.Of(series, ladders))
            Fire(ref watchers.Of(TriggerKind.Bounds, default), reached: 0);
        foreach (var side in Sides.Both)
        {
            Fire(ref watchers.Of(TriggerKind.Price, side), series[side].Best.Value);
            if (watchers.Of(TriggerKind.Size, side).Count > 0)
                Fire(ref watchers.Of(TriggerKind.Size, side), StrategyPart.Tradable(series, side, ladders).Contracts);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fire(ref SortedTree waiting, long reached)
    {
        while (waiting.First.Exists && trees[waiting.First].Key <= reached)
            MakeDue(strategies[trees[waiting.First].Item]);
    }
}
