namespace Ante.Engine.Stepping;

/// <summary>
/// Ends an input with one ABBO for each open series whose ABBO changed, its depth, and the indications, in the order of listing. The best
/// prices of strategies come last.
/// </summary>
internal readonly struct Publisher(
    Registry registry, StepLog log, Ladders ladders, DepthPublisher depth, Indications indications, StrategyPublisher strategies,
    CommandContext context)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PublishChanges()
    {
        var first = log.FirstTouched;
        if (first == StepLog.NoSeries)
            return;

        log.FirstTouched = StepLog.NoSeries;
        if (!log.HasTouchedSeveral)
            Publish(registry.Series[first]);
        else
            PublishSeveral(first);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Abbo PublishedAbbo(Series series)
    {
        ref var bids = ref series[Side.Buy];
        ref var offers = ref series[Side.Sell];
        return new Abbo(series.Symbol, bids.Published.BidPrice, bids.PublishedSize, offers.Published.AskPrice, offers.PublishedSize);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void PublishSeveral(int first)
    {
        log.AlsoTouched.Add(first);
        log.AlsoTouched.Sort();
        foreach (var index in log.AlsoTouched)
        {
            registry.Series[index].IsAlsoTouched = false;
            Publish(registry.Series[index]);
        }

        log.AlsoTouched.Clear();
        log.HasTouchedSeveral = false;
        strategies.PublishChanges();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Publish(Series series)
    {
        if (series.IsOpen && (Refresh(ref series[Side.Buy]) | Refresh(ref series[Side.Sell])) != 0)
            context.Emit<Abbo>() = PublishedAbbo(series);
        if (series.HasDepth)
            depth.Publish(series);
        if (series.MayIndicate)
            indications.Refresh(series);
    }

    /// <summary>Returns zero if the side is as it was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Refresh(ref BookSide book)
    {
        var (best, size) = (book.Best, book.BestSize(ladders));
        var difference = (uint)(best.Value ^ book.Published.Value) | (size.Contracts ^ book.PublishedSize.Contracts);
        book.Published = best;
        book.PublishedSize = size;
        return difference;
    }
}
