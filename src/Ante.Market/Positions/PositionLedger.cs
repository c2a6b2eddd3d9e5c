using System.Runtime.CompilerServices;

namespace Ante.Market;

/// <summary>
/// Positions by member, account and series, worked out from fills, corrections and expiries. A member's copy has only its own.
/// </summary>
public sealed class PositionLedger
{
    private const byte SavedFormat = 1;

    private readonly Dictionary<Name, Portfolio> _portfolios = [];
    private readonly Marks _marks = new();

    internal PositionLedger(Func<Symbol, Abbo> abboOf) => AbboOf = abboOf;

    /// <summary>Null if every fill counts. Otherwise the fills up to this time are unknown, and positions began flat then.</summary>
    public Timestamp? Since => Start.Since.HasValue ? Start.Since.Value : null;

    /// <summary>Where the count began. It names no member and no day.</summary>
    internal PositionsView Start { get; set; }

    internal Func<Symbol, Abbo> AbboOf { get; set; }

    /// <summary>A member's positions at the present marks, in the order in which they were opened. Flat ones are included.</summary>
    public IReadOnlyList<Position> Of(Name member)
    {
        var positions = new List<Position>();
        foreach (ref var entry in _portfolios.TryGetValue(member, out var portfolio) ? portfolio.Holdings.Entries : [])
            positions.Add(Describe(member, entry.Key, entry.Value));
        return positions;
    }

    /// <summary>The positions of every member that the events have told of.</summary>
    public IReadOnlyList<Position> All() => [.. _portfolios.Keys.SelectMany(Of)];

    /// <summary>Null if that account has not traded the series, or the series expired long ago.</summary>
    public Position? Find(Name member, Account account, Symbol series) =>
        _portfolios.GetValueOrDefault(member)?.Holdings.Get(new HoldingKey(series, account)) is { } holding
            ? Describe(member, new HoldingKey(series, account), holding)
            : null;

    /// <summary>Returns null at the stream's end, which is where the first release's snapshots stop.</summary>
    /// <exception cref="InvalidDataException">The format is a later one.</exception>
    /// <exception cref="EndOfStreamException">The stream is cut short.</exception>
    internal static PositionLedger? Load(Stream from, Func<Symbol, Abbo> abboOf)
    {
        var format = from.ReadByte();
        if (format < 0)
            return null;
        if (format != SavedFormat)
            throw new InvalidDataException($"the positions have format {format}, and this release reads format {SavedFormat}");

        var (time, seq, trade) = (from.ReadRecord<Timestamp>(), from.ReadRecord<long>(), from.ReadRecord<long>());
        var ledger = new PositionLedger(abboOf) { Start = seq == 0 ? default : new PositionsView(default, default, time, seq, trade) };
        ledger._marks.Load(from);
        for (var left = from.ReadRecord<int>(); left > 0; left--)
        {
            var portfolio = ledger.PortfolioOf(from.ReadRecord<Name>());
            portfolio.Holdings.Load(from);
            portfolio.History.Load(from);
        }

        return ledger;
    }

    internal void Save(Stream to)
    {
        to.WriteByte(SavedFormat);
        to.WriteRecord(Start.Since.Value);
        to.WriteRecord(Start.SinceSeq);
        to.WriteRecord(Start.SinceTrade);
        _marks.Save(to);
        to.WriteRecord(_portfolios.Count);
        foreach (var (member, portfolio) in _portfolios)
        {
            to.WriteRecord(member);
            portfolio.Holdings.Save(to);
            portfolio.History.Save(to);
        }
    }

    /// <summary>Adds a view of one member, or of all. With its history, a copy that is loaded from it can follow any later event.</summary>
    internal void AddView(Name member, Date day, bool withHistory, in EventHeader stamp, EventBuffer rows)
    {
        rows.Add<PositionsView>(stamp) = Start with { Member = member, Date = day };
        foreach (ref readonly var underlying in withHistory ? _marks.Underlyings : [])
            rows.Add<LastUnderlying>(stamp) = new LastUnderlying(underlying.Key, underlying.Value);

        if (_portfolios.TryGetValue(member, out var own))
            AddRows(member, own, withHistory, stamp, rows);
        if (!member.IsEmpty)
            return;
        foreach (var (name, portfolio) in _portfolios)
            AddRows(name, portfolio, withHistory, stamp, rows);
    }

    /// <summary>Takes in an event or a row of a view. It allocates only to hold more than it ever has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Apply(EventRecord record)
    {
        if (record.Kind == EventKind.Abbo)
            _marks.OnAbbo(record.As<Abbo>());
        else if (record.Kind == EventKind.Fill)
            OnFill(record.As<Fill>());
        else if (record.Kind == EventKind.Trade)
            _marks.OnTrade(record.As<Trade>().Series, record.As<Trade>().Price);
        else if (record.Kind is not (EventKind.Quoted or EventKind.Accepted or EventKind.Booked or EventKind.Cancelled))
            ApplyOther(record);
    }

    private static Quantity Signed(Side side, Quantity contracts) => side == Side.Buy ? contracts : -contracts.Contracts;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ApplyOther(EventRecord record)
    {
        switch (record.Kind)
        {
            case EventKind.Underlying:
                _marks.OnUnderlying(record.As<UnderlyingChanged>().Class, record.As<UnderlyingChanged>().Price);
                break;
            case EventKind.Listed:
                _marks.OnListed(record.As<Listed>());
                break;
            case EventKind.DayStarted:
                StartDay(record.As<DayStarted>().Date);
                break;
            case EventKind.Busted or EventKind.Adjusted or EventKind.FillBusted or EventKind.FillAdjusted:
                Correct(record);
                break;
            case EventKind.PositionsView or EventKind.LastUnderlying or EventKind.LastMark or EventKind.Position or EventKind.RecentFill:
                ApplyRow(record);
                break;
        }
    }

    /// <summary>A shared take's fills can come after the count began although its trade came before. Those are left out too.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void OnFill(in Fill fill)
    {
        if (fill.Trade != 0 && fill.Trade <= Start.SinceTrade)
            return;

        var key = new HoldingKey(fill.Series, fill.Account);
        if (PortfolioOf(fill.Member).Trade(fill.Trade, fill.Id, key, Signed(fill.Side, fill.Qty), fill.Price))
            _marks.Follow(fill.Series, fill.Price);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Correct(EventRecord record)
    {
        if (record.Is(out Busted busted))
            _marks.OnCorrected(busted.Series, busted.Price, newPrice: default);
        else if (record.Is(out Adjusted adjusted))
            _marks.OnCorrected(adjusted.Series, adjusted.Price, adjusted.NewPrice);
        else if (record.Is(out FillBusted bust) && Counts(bust.Trade, bust.Series, bust.Price))
            PortfolioOf(bust.Member).Bust(new(bust.Trade, bust.Id, bust.Series, Signed(bust.Side, bust.Qty), bust.Price));
        else if (record.Is(out FillAdjusted fill) && Counts(fill.Trade, fill.Series, fill.Price))
            PortfolioOf(fill.Member).Adjust(new(fill.Trade, fill.Id, fill.Series, Signed(fill.Side, fill.Qty), fill.Price), fill.NewPrice);
    }

    /// <summary>Whether a correction counts. One that does may name a series that never traded, which must then settle like any.</summary>
    private bool Counts(long trade, Symbol series, Price price)
    {
        if (trade <= Start.SinceTrade || _marks.IsArchived(series))
            return false;

        _marks.Follow(series, price);
        return true;
    }

    private void StartDay(Date day)
    {
        if (!_marks.StartDay(day))
            return;

        foreach (var (_, portfolio) in _portfolios)
            portfolio.Archive(_marks);
        _marks.DropArchived();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ApplyRow(EventRecord record)
    {
        if (record.Is(out PositionsView view))
            Begin(view);
        else if (record.Is(out LastUnderlying underlying))
            _marks.OnUnderlying(underlying.Class, underlying.Price);
        else if (record.Is(out LastMark mark))
            _marks.Set(mark);
        else if (record.Is(out Position position))
            Set(position);
        else if (record.Is(out RecentFill fill) && new HoldingKey(fill.Series, fill.Account) is var key)
            PortfolioOf(fill.Member).History.Add(new PastFill(fill.Trade, fill.Id, key, fill.Qty, fill.Price, fill.CostBefore));
    }

    private void Begin(in PositionsView view)
    {
        Start = view with { Member = default, Date = default };
        if (view.Member.IsEmpty)
            _portfolios.Clear();
        else
            _portfolios[view.Member] = new Portfolio();
    }

    private void Set(in Position row)
    {
        if (!row.Series.IsEmpty)
            _marks.Follow(row.Series, row.Mark);

        var (held, cost) = row.ExpiredQty.HasValue ? (row.ExpiredQty.Value, Money.Of(row.ExpiredQty.Value, row.Mark)) : (row.Qty, row.Cost);
        PortfolioOf(row.Member).Holdings.GetOrAdd(new HoldingKey(row.Series, row.Account)) =
            new Holding { Qty = held, Cost = cost, Cash = row.Realized - cost };
    }

    private void AddRows(Name member, Portfolio portfolio, bool withHistory, in EventHeader stamp, EventBuffer rows)
    {
        foreach (ref var entry in portfolio.Holdings.Entries)
        {
            if (withHistory && !entry.Key.Series.IsEmpty && _marks.Of(entry.Key.Series) is var mark)
                rows.Add<LastMark>(stamp) = new LastMark(entry.Key.Series, mark.Middle, mark.Trade, mark.Settled, mark.Underlying);
            rows.Add<Position>(stamp) = Describe(member, entry.Key, entry.Value);
        }

        for (var i = 0; withHistory && i < portfolio.History.Count; i++)
        {
            var (trade, id, key, qty, price, costBefore) = portfolio.History[i];
            rows.Add<RecentFill>(stamp) = new RecentFill(member, id, key.Account, key.Series, trade, qty, price, costBefore);
        }
    }

    /// <summary>A settled holding keeps its contracts until it is archived, so that a correction works as it does on any other.</summary>
    private Position Describe(Name member, HoldingKey key, in Holding holding)
    {
        var (series, mark) = (key.Series, _marks.Of(key.Series));
        var row = default(Position) with { Member = member, Account = key.Account, Series = series, Realized = holding.Realized };
        if (series.IsEmpty)
            return row;

        var price = mark.IsSettled ? mark.Settlement(series) : mark.Under(AbboOf(series));
        var open = Money.Of(holding.Qty, price) - holding.Cost;
        return mark.IsSettled
            ? row with { Mark = price, Realized = row.Realized + open, Underlying = mark.Underlying, ExpiredQty = holding.Qty }
            : row with
            {
                Qty = holding.Qty,
                AvgPrice = holding.AveragePrice,
                Cost = holding.Cost,
                Mark = price,
                Unrealized = open,
                Underlying = _marks.UnderlyingOf(series),
            };
    }

    private Portfolio PortfolioOf(Name member) =>
        _portfolios.TryGetValue(member, out var portfolio) ? portfolio : _portfolios[member] = new Portfolio();
}
