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
    public static Abbo ShownAbbo(Series series) =>
        new(
            series.Symbol,
            series[Side.Buy].Shown.Price,
            series[Side.Buy].ShownSize,
            series[Side.Sell].Shown.Price,
            series[Side.Sell].ShownSize);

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
        if (series.IsOpen && (Refresh(ref series[Side.Buy]) | Refresh(ref series[Side.Sell])))
            tape.Add<Abbo>() = ShownAbbo(series);
        if (series.MayIndicate)
            indications.Refresh(series);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Refresh(ref BookSide book)
    {
        var (best, size) = (book.Best, books.BestSize(book));
        var hasChanged = best != book.Shown | size != book.ShownSize;
        (book.Shown, book.ShownSize) = (best, size);
        return hasChanged;
    }
}
