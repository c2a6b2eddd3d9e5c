using System.Runtime.CompilerServices;

namespace Ante.Market;

/// <summary>The last prices of all underlyings and of the series that have positions, and what expired series settled at.</summary>
internal sealed class Marks
{
    /// <summary>A settled series keeps its own rows, and can be corrected, for this many days.</summary>
    private const int DaysShownAfterSettling = 7;

    private readonly Table<Symbol, Mark> _series = new();
    private readonly Table<Name, Price> _underlyings = new();

    /// <summary>Only of the series whose root is not their class's name.</summary>
    private readonly Table<Symbol, Name> _classes = new();
    private Date _today;

    public ReadOnlySpan<Table<Name, Price>.Entry> Underlyings => _underlyings.Entries;

    public Mark Of(Symbol series) => _series.Get(series) ?? default;

    public Price UnderlyingOf(Symbol series) => _underlyings.Get(_classes.Get(series) ?? series.Root) ?? default;

    public bool IsDueForArchive(Symbol series) => series.Expiry.Days < _today.Days && IsOld(Of(series));

    /// <summary>Whether the series has expired and is no longer shown.</summary>
    public bool IsArchived(Symbol series) => series.Expiry.Days < _today.Days && _series.Get(series) is null;

    /// <summary>Follows a series from now on, if it did not yet.</summary>
    public void Follow(Symbol series, Price price)
    {
        ref var mark = ref _series.GetOrAdd(series, out var wasThere);
        if (!wasThere)
            mark.Trade = price;
    }

    public void Set(in LastMark last) => _series.GetOrAdd(last.Series) = new Mark(last.Middle, last.Last, last.Settled, last.Underlying);

    public void OnListed(in Listed listed)
    {
        if (listed.Class != listed.Series.Root)
            _classes.GetOrAdd(listed.Series) = listed.Class;
    }

    public void OnUnderlying(Name optionClass, Price price)
    {
        if (!price.IsZero)
            _underlyings.GetOrAdd(optionClass) = price;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void OnAbbo(in Abbo abbo)
    {
        if (Mark.MiddleOf(abbo) is not { IsZero: false } middle)
            return;

        ref var mark = ref _series.Find(abbo.Series);
        if (!Unsafe.IsNullRef(ref mark))
            (mark.Middle, mark.Trade) = (middle, default);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void OnTrade(Symbol series, Price price)
    {
        ref var mark = ref _series.Find(series);
        if (!Unsafe.IsNullRef(ref mark))
            mark.Trade = price;
    }

    /// <summary>The new price is 0 for a bust, after which the last middle counts again, if there was one.</summary>
    public void OnCorrected(Symbol series, Price price, Price newPrice)
    {
        ref var mark = ref _series.Find(series);
        if (!Unsafe.IsNullRef(ref mark) && mark.Trade == price && !(newPrice.IsZero && mark.Middle.IsZero))
            mark.Trade = newPrice;
    }

    /// <summary>Settles the series that expired before a day. Returns whether any is due for the archive.</summary>
    public bool StartDay(Date day)
    {
        var isAnyDue = false;
        _today = day;
        foreach (ref var entry in _series.Entries)
        {
            if (entry.Key.Expiry.Days < day.Days && !entry.Value.IsSettled)
                (entry.Value.Settled, entry.Value.Underlying) = (day, UnderlyingOf(entry.Key));
            isAnyDue |= IsOld(entry.Value);
        }

        _classes.RemoveAll(day, static (day, entry) => entry.Key.Expiry.Days < day.Days);
        return isAnyDue;
    }

    public void DropArchived() => _series.RemoveAll(this, static (marks, entry) => marks.IsOld(entry.Value));

    public void Save(Stream to)
    {
        to.WriteRecord(_today);
        _series.Save(to);
        _underlyings.Save(to);
        _classes.Save(to);
    }

    public void Load(Stream from)
    {
        _today = from.ReadRecord<Date>();
        _series.Load(from);
        _underlyings.Load(from);
        _classes.Load(from);
    }

    private bool IsOld(in Mark mark) => mark.IsSettled && _today.Days - mark.Settled.Days >= DaysShownAfterSettling;
}
