namespace Ante.WebConsole;

/// <summary>A trade on the tape. <c>Seq</c> is the input that caused it.</summary>
internal sealed record Print(long Trade, long Seq, Timestamp Time, Symbol Series, Price Price, Quantity Qty, TradeCondition Condition)
{
    public bool IsBusted { get; init; }

    public bool IsAdjusted { get; init; }
}

/// <summary>The latest trades and the underlyings' prices, readable as they stood after any input.</summary>
internal sealed class Tape(int most)
{
    private readonly List<Print> _prints = [];
    private readonly Dictionary<Symbol, List<Print>> _bySeries = [];
    private readonly Dictionary<long, List<(long Seq, Print Print)>> _corrections = [];

    /// <summary>The time before which trades may be missing; 0 if it has them all.</summary>
    public Timestamp From { get; set; }

    public UnderlyingHistory Underlyings { get; } = new();

    /// <summary>Oldest first, as they were printed.</summary>
    public IReadOnlyList<Print> Prints => _prints;

    public Print? Find(long trade) =>
        Lists.CountWhile(_prints, print => print.Trade <= trade) is var count and > 0 && _prints[count - 1].Trade == trade
            ? _prints[count - 1]
            : null;

    /// <summary>A day's trades up to an input, newest first, as busted or adjusted by then. An empty series means all.</summary>
    public IEnumerable<Print> NewestFirst(Symbol series, Timestamp dayStart, long seq)
    {
        var prints = PrintsOf(series);
        for (var i = Lists.CountWhile(prints, print => print.Seq <= seq) - 1; i >= 0 && prints[i].Time >= dayStart; i--)
            yield return AsOf(prints[i], seq);
    }

    /// <summary>What a change on the day is measured from: the last trade before that day, or else its first. 0 if there is none.</summary>
    public Price ReferenceOf(Symbol series, Timestamp dayStart, long seq)
    {
        var prints = PrintsOf(series);
        var earlier = Lists.CountWhile(prints, print => print.Time < dayStart);
        var nearestFirst = Enumerable.Range(0, prints.Count).Select(i => prints[i < earlier ? earlier - 1 - i : i]);
        return nearestFirst.Select(print => AsOf(print, seq)).FirstOrDefault(it => it.Seq <= seq && !it.IsBusted)?.Price ?? default;
    }

    /// <summary>A series' last trade before an input, and its first after it.</summary>
    public (Print? Before, Print? After) Around(Symbol series, long seq)
    {
        var prints = PrintsOf(series);
        var before = Lists.CountWhile(prints, print => print.Seq < seq);
        var through = Lists.CountWhile(prints, print => print.Seq <= seq);
        return (prints.ElementAtOrDefault(before - 1), prints.ElementAtOrDefault(through));
    }

    public void Apply(EventRecord record)
    {
        if (record.Is(out Trade trade))
            Add(new Print(trade.Number, record.Seq, record.Time, trade.Series, trade.Price, trade.Qty, trade.Condition));
        else if (record.Is(out Busted busted))
            Correct(busted.Trade, record.Seq, print => print with { IsBusted = true });
        else if (record.Is(out Adjusted adjusted))
            Correct(adjusted.Trade, record.Seq, print => print with { Price = adjusted.NewPrice, IsAdjusted = true });
        else
            Underlyings.Apply(record);
    }

    /// <summary>Adds the earlier trades of a tape that reaches this one, as far as there is room. Events may then repeat them.</summary>
    public void Prepend(Tape whole)
    {
        var end = Lists.CountWhile(whole._prints, print => _prints is [] || print.Trade < _prints[0].Trade);
        var start = Math.Max(0, end - Math.Max(0, (most * 3 / 4) - _prints.Count));
        List<Print> all = [.. whole._prints[start..end].Select(print => whole.AsOf(print, long.MaxValue)), .. _prints];
        _prints.Clear();
        _bySeries.Clear();
        all.ForEach(Add);
        From = start == 0 ? whole.From : _prints[0].Time;
        Underlyings.Prepend(whole.Underlyings);
    }

    private List<Print> PrintsOf(Symbol series) => series.IsEmpty ? _prints : _bySeries.GetValueOrDefault(series) ?? [];

    private Print AsOf(Print print, long seq) =>
        _corrections.GetValueOrDefault(print.Trade)?.FindLast(made => made.Seq <= seq).Print ?? print;

    private void Correct(long trade, long seq, Func<Print, Print> correct)
    {
        if (Find(trade) is { } print)
            _corrections[trade] = [.. _corrections.GetValueOrDefault(trade) ?? [], (seq, correct(AsOf(print, seq)))];
    }

    private void Add(Print print)
    {
        if (_prints is [.., var last] && print.Trade <= last.Trade)
            return;
        if (_prints.Count == most)
            ForgetBefore(_prints[most / 4].Trade);
        _prints.Add(print);
        if (!_bySeries.TryGetValue(print.Series, out var prints))
            _bySeries[print.Series] = prints = [];
        prints.Add(print);
    }

    private void ForgetBefore(long trade)
    {
        _prints.RemoveAll(print => print.Trade < trade);
        From = _prints[0].Time;
        foreach (var (series, prints) in _bySeries)
        {
            prints.RemoveAll(print => print.Trade < trade);
            if (prints.Count == 0)
                _bySeries.Remove(series);
        }

        foreach (var corrected in _corrections.Keys.Where(corrected => corrected < trade))
            _corrections.Remove(corrected);
    }
}
