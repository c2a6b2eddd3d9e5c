namespace Ante.Market;

/// <summary>
/// The state of an exchange that follows from its events. Apply a view and then the events after it, or every event from the first.
/// It knows only what those events tell, so a member's copy has that member's orders and no one else's. It is for one thread at a time.
/// </summary>
/// <param name="parts">What to keep besides the day, the listings and the members.</param>
public sealed class MarketState(MarketParts parts = MarketParts.None)
{
    private readonly OrderedDictionary<Name, ClassState> _classes = [];
    private readonly Dictionary<Symbol, SeriesState> _series = [];
    private readonly OrderedDictionary<Name, MemberState> _members = [];

    /// <summary>The trading day; null before the first.</summary>
    public DayStarted? Day { get; private set; }

    /// <summary>The version of the rules in force; null until a view of the market, or a change, has told it.</summary>
    public int? RulesVersion { get; private set; }

    /// <summary>In the order in which they were listed.</summary>
    public IReadOnlyList<ClassState> Classes => _classes.Values;

    /// <summary>Every listed series, in no particular order.</summary>
    public IReadOnlyCollection<SeriesState> Series => _series.Values;

    /// <summary>In the order in which they were registered.</summary>
    public IReadOnlyList<MemberState> Members => _members.Values;

    /// <summary>Empty without <see cref="MarketParts.Orders"/>.</summary>
    public LiveOrders Orders { get; } = new();

    /// <summary>Empty without <see cref="MarketParts.Trades"/>.</summary>
    public StandingTrades Trades { get; } = new();

    /// <summary>Empty without <see cref="MarketParts.Strategies"/>.</summary>
    public LiveStrategies Strategies { get; } = new();

    /// <summary>Empty without <see cref="MarketParts.Positions"/>.</summary>
    public PositionLedger Positions => field ??= new(symbol => FindSeries(symbol)?.Abbo ?? default);

    /// <summary>Set by a client that loads the state from views, so that an earlier event is not counted twice.</summary>
    internal long ShowsEventsBefore { get; set; }

    /// <summary>Null if it is not listed.</summary>
    public ClassState? FindClass(Name name) => _classes.GetValueOrDefault(name);

    /// <summary>Null if it is not listed, as after its expiry.</summary>
    public SeriesState? FindSeries(Symbol symbol) => _series.GetValueOrDefault(symbol);

    /// <summary>Null if no event has told of it.</summary>
    public MemberState? FindMember(Name name) => _members.GetValueOrDefault(name);

    /// <summary>
    /// Takes in an event, or a row of a view. A view of the market replaces all ABBOs and strategies, and empties the depth. Otherwise a
    /// view takes nothing away, so after missing events, start again with a new state. Rows that hide their member are ignored.
    /// </summary>
    public void Apply(EventRecord record)
    {
        if (record.N != 0 && record.N < ShowsEventsBefore)
            return;

        var series = FindSeries(record.Series);
        if ((parts & MarketParts.Orders) != 0)
            Orders.Apply(record, series);
        if ((parts & MarketParts.Trades) != 0)
            Trades.Apply(record);
        if ((parts & MarketParts.Strategies) != 0)
            Strategies.Apply(record);
        if ((parts & MarketParts.Positions) != 0)
            Positions.Apply(record);
        if ((parts & MarketParts.Quotes) != 0)
            series?.ApplyToQuotes(record);
        if ((parts & MarketParts.Depth) != 0 && record.Is(out DepthChanged depth))
            series?.Apply(depth);

        if (series is not null)
            series.Apply(record);
        else
            ApplyToVenue(record);
        if (series is { IsListed: false })
            _series.Remove(series.Symbol);
    }

    private void ApplyToVenue(EventRecord record)
    {
        switch (record.Kind)
        {
            case EventKind.DayStarted when record.As<DayStarted>() is var day && day != Day:
                StartDay(day);
                break;
            case EventKind.RulesChanged:
                RulesVersion = record.As<RulesChanged>().Version;
                break;
            case EventKind.ClassSettings or EventKind.Underlying or EventKind.QuoteAssist:
                ClassNamed(record.Class).Apply(record);
                break;
            case EventKind.Listed:
                _series[record.Series] = ClassNamed(record.Class).List(record.As<Listed>());
                break;
            case EventKind.MemberAdded:
                _members.TryAdd(record.Member, new MemberState(record.As<MemberAdded>()));
                break;
            case EventKind.KillSwitch:
                FindMember(record.Member)?.IsKilled = record.As<KillSwitch>().State == Switch.On;
                break;
            case EventKind.Assignment when FindMember(record.Member) is { } member:
                member.Assign(ClassNamed(record.Class), record.As<Assignment>().Status);
                break;
            case EventKind.Presence:
                FindMember(record.Member)?.SetPresence(record.Class, record.As<Presence>().AtPost);
                break;
        }
    }

    private void StartDay(DayStarted day)
    {
        Day = day;
        Trades.Clear();
        foreach (var optionClass in Classes)
            optionClass.UnderlyingState = null;
        foreach (var series in Series)
            series.Away = null;
    }

    private ClassState ClassNamed(Name name) => FindClass(name) ?? (_classes[name] = new ClassState(name));
}
