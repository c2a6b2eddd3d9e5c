using System.Runtime.InteropServices;
using Ante.Engine.Rotations;

namespace Ante.Engine.Stepping;

/// <summary>Ends an input with one ABBO for each open series whose ABBO changed, and the indications, in the order of listing.</summary>
internal sealed class Publisher(Registry registry, StepLog log, OrderBooks books, Indications indications, Tape tape)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PublishChanges()
    {
        var touched = CollectionsMarshal.AsSpan(log.Touched);
        if (touched.Length > 1)
            touched.Sort();

        foreach (var index in touched)
            Publish(registry.Series[index]);
        log.Touched.Clear();
    }

    public static Abbo ShownAbbo(Series series) =>
        new(series.Symbol, series[Side.Buy].Shown.Price, series[Side.Buy].ShownSize, series[Side.Sell].Shown.Price, series[Side.Sell].ShownSize);

    private void Publish(Series series)
    {
        series.IsTouched = false;
        if (series.IsOpen && (Refresh(ref series[Side.Buy]) | Refresh(ref series[Side.Sell])))
            tape.Add<Abbo>() = ShownAbbo(series);
        if (!series.IsOpen || series.AtCloseCount > 0 || series.IsIndicated)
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
