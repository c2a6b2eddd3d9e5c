using Ante.Engine.Rotations;

namespace Ante.Engine.Stepping;

/// <summary>Ends an input with one ABBO for each open series whose ABBO changed, and the indications, in the order of listing.</summary>
internal sealed class Publisher(Registry registry, StepLog log, OrderBooks books, Indications indications, Tape tape)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PublishChanges()
    {
        if (log.Touched.Count == 1)
            Publish(registry.Series[log.Touched[0]]);
        else if (log.Touched.Count > 1)
            PublishSeveral();
        log.Touched.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Abbo ShownAbbo(Series series)
    {
        ref var bids = ref series[Side.Buy];
        ref var offers = ref series[Side.Sell];
        return new Abbo(series.Symbol, bids.Shown.BidPrice, bids.ShownSize, offers.Shown.AskPrice, offers.ShownSize);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void PublishSeveral()
    {
        log.Touched.Span.Sort();
        foreach (var index in log.Touched)
            Publish(registry.Series[index]);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Publish(Series series)
    {
        series.IsTouched = false;
        if (series.IsOpen && (Refresh(ref series[Side.Buy]) | Refresh(ref series[Side.Sell])) != 0)
            tape.Add<Abbo>() = ShownAbbo(series);
        if (series.MayIndicate)
            indications.Refresh(series);
    }

    /// <summary>Returns zero if the side is as it was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Refresh(ref BookSide book)
    {
        var (best, size) = (book.Best, books.BestSize(book));
        var difference = (uint)(best.Value ^ book.Shown.Value) | (size.Contracts ^ book.ShownSize.Contracts);
        book.Shown = best;
        book.ShownSize = size;
        return difference;
    }
}
