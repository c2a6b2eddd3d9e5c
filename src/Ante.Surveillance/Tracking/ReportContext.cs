namespace Ante.Surveillance;

/// <summary>What every report is worked out from: the market, the place in the journal, and this quarter's trades.</summary>
/// <param name="parts">What the report reads besides the quotes.</param>
internal sealed class ReportContext(MarketParts parts = MarketParts.None)
{
    private readonly Dictionary<Name, DateOnly> _firstDays = [];
    private readonly HashSet<long> _outcryTrades = [];
    private readonly HashSet<SeriesState> _touched = [];
    private readonly MatchingHistory _matchings = new();
    private long _lastTrade;
    private long _lastTradeBeforeQuarter;

    public MarketParts Parts => parts;

    public MarketState Market { get; } = new(MarketParts.Quotes | parts);

    /// <summary>Before the first trading day, its date is 1970-01-01.</summary>
    public EventTime Now { get; set; } = new(default(Date).ToDateOnly(), default, default, 0);

    /// <summary>Who sent the input whose events are being read.</summary>
    public Name Sender { get; set; }

    /// <summary>The order of the latest fill, even if that was its last. Null without <see cref="MarketParts.Orders"/>.</summary>
    public OrderState? FilledOrder { get; private set; }

    public int RulesVersion { get; set; }

    public Quarter Quarter => Quarter.Of(Now.Date);

    /// <summary>The series whose phase, quotes or ABBO this input has changed.</summary>
    public IReadOnlyCollection<SeriesState> Touched => _touched;

    /// <summary>For a series that must be listed.</summary>
    public SeriesState this[Symbol series] => Market.FindSeries(series)!;

    /// <summary>Empty for a series that is not listed, such as one that has expired.</summary>
    public Name ClassOf(Symbol series) => Market.FindSeries(series)?.Class.Name ?? default;

    /// <summary>The day on which a class's first series opened, or today if none has.</summary>
    public DateOnly FirstDayOf(Name optionClass) => _firstDays.GetValueOrDefault(optionClass, Now.Date);

    public bool IsTrader(Name member) => Market.FindMember(member)?.Role == Role.Trader;

    /// <summary>A complex trade in the crowd prints as a spread's does, so it is known only from its first answer's fill on.</summary>
    public bool IsOpenOutcry(long trade) => _outcryTrades.Contains(trade);

    public Matching MatchingOf(Volume volume) => _matchings.Of(volume.Class, volume.Trade);

    /// <summary>False for a fill on another exchange, whose trade is 0, and for a trade of an earlier quarter.</summary>
    public bool IsOfThisQuarter(long trade) => trade > _lastTradeBeforeQuarter;

    public void EndInput() => _touched.Clear();

    /// <summary>Applies a row of a snapshot's view. A snapshot does not say how old its classes are, so they count as old.</summary>
    public void Restore(EventRecord row)
    {
        Observe(row);
        if (row.Is<Listed>(out var listed))
        {
            _firstDays[listed.Class] = DateOnly.MinValue;
            _touched.Add(this[listed.Series]);
        }
    }

    public void Observe(EventRecord record)
    {
        Now = new EventTime(Now.Date, record.Time, record.UtcOffset, record.Seq);
        if (record.Kind == EventKind.Fill)
            FilledOrder = Market.Orders.Find(record.Member, record.As<Fill>().Id);
        Market.Apply(record);
        if (record.Kind is EventKind.Quoted or EventKind.QuotePlaced or EventKind.QuotePulled or EventKind.Abbo or EventKind.Phase
            || (record.Is<Fill>(out var fill) && fill.Id == 0 && fill.Source != FillSource.Answer))
        {
            _touched.Add(this[record.Series]);
        }

        if (record.Is<Trade>(out var trade))
            Observe(trade);
        else if (record.Is<Fill>(out var answer) && answer.Source == FillSource.Answer)
            _outcryTrades.Add(answer.Trade);
        else if (record.Is<ClassSettings>(out var settings))
            _matchings.Note(settings, _lastTrade);
        else if (record.Is<RulesChanged>(out var rules))
            RulesVersion = rules.Version;
        else if (record.Is<PhaseChanged>(out var change) && change.Phase == Phase.Open)
            _firstDays.TryAdd(ClassOf(change.Series), Now.Date);
        else if (record.Is<DayStarted>(out var day))
            StartDay(day.Date.ToDateOnly());
    }

    private void Observe(in Trade trade)
    {
        _lastTrade = trade.Number;
        if (trade.Condition == TradeCondition.OpenOutcry)
            _outcryTrades.Add(trade.Number);
    }

    private void StartDay(DateOnly date)
    {
        if (Quarter.Of(date) != Quarter)
        {
            _lastTradeBeforeQuarter = _lastTrade;
            _outcryTrades.Clear();
        }

        Now = Now with { Date = date };
    }
}
