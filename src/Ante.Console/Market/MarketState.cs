using Ante.Messages.Schema;
using Stopwatch = System.Diagnostics.Stopwatch;

namespace Ante.WebConsole.Market;

internal sealed class ListedClass(Name id)
{
    public Name Id => id;

    /// <summary>By their names in a script, and written as there.</summary>
    public Dictionary<string, string> Settings { get; set; } = [];

    public UnderlyingChanged? Underlying { get; set; }

    public bool IsQuoteAssistOff { get; set; }

    public Dictionary<Symbol, ListedSeries> Series { get; } = [];
}

internal sealed class ListedSeries(Symbol symbol, ListedClass optionClass)
{
    public Symbol Symbol => symbol;

    public ListedClass Class => optionClass;

    public Phase Phase { get; set; }

    public Abbo Abbo { get; set; }

    /// <summary>Null until an event or a view of the series has told it: the picture of the market does not.</summary>
    public AwayChanged? Away { get; set; }

    public Indication Indication { get; set; }

    public PassReason? PassedOver { get; set; }

    /// <summary>The market's version when its row in the chain last changed.</summary>
    public long Version { get; set; }
}

/// <summary>The market as it stands, folded from a view and the events after it.</summary>
internal sealed class MarketState
{
    private static long _listings;

    private readonly Dictionary<Symbol, ListedSeries> _series = [];
    private Timestamp _latest;
    private long _latestSeen;

    public OrderedDictionary<Name, ListedClass> Classes { get; } = [];

    public Members Members { get; } = new();

    public DayStarted? Day { get; private set; }

    /// <summary>Changes with the day and with what is listed; no two states of one console share a value.</summary>
    public long Listing { get; private set; } = NextListing();

    public long Version { get; private set; }

    /// <summary>The daemon's clock: the latest time that it gave, and what has passed here since.</summary>
    public Timestamp Now => Day is null ? default : _latest + Stopwatch.GetElapsedTime(_latestSeen);

    public ListedSeries? Find(Symbol series) => _series.GetValueOrDefault(series);

    public void Observe(Timestamp time)
    {
        if (time > _latest)
            (_latest, _latestSeen) = (time, Stopwatch.GetTimestamp());
    }

    /// <summary>Marks a series' row in the chain as changed.</summary>
    public ListedSeries? Touch(Symbol symbol)
    {
        var series = Find(symbol);
        series?.Version = ++Version;
        return series;
    }

    public void Apply(EventRecord record)
    {
        Observe(record.Time);
        switch (record.Kind)
        {
            case EventKind.Abbo:
                Touch(record.Series)?.Abbo = record.As<Abbo>();
                break;
            case EventKind.Trade or EventKind.Busted or EventKind.Adjusted:
                Touch(record.Series);
                break;
            case EventKind.Phase when Touch(record.Series) is { } series:
                Enter(series, record.As<PhaseChanged>().Phase);
                break;
            case EventKind.Away:
                Find(record.Series)?.Away = record.As<AwayChanged>();
                break;
            case EventKind.Indication:
                Find(record.Series)?.Indication = record.As<Indication>();
                break;
            case EventKind.PassedOver:
                Find(record.Series)?.PassedOver = record.As<PassedOver>().Reason;
                break;
            case EventKind.ClassSettings:
                ClassNamed(record.Class).Settings = SettingsIn(record);
                break;
            case EventKind.Underlying:
                ClassNamed(record.Class).Underlying = record.As<UnderlyingChanged>();
                break;
            case EventKind.QuoteAssist:
                ClassNamed(record.Class).IsQuoteAssistOff = record.As<QuoteAssistChanged>().State == Switch.Off;
                break;
            case EventKind.Listed:
                List(record.As<Listed>());
                break;
            case EventKind.Delisted when _series.Remove(record.Series, out var gone):
                gone.Class.Series.Remove(gone.Symbol);
                Listing = NextListing();
                break;
            case EventKind.DayStarted:
                StartDay(record.As<DayStarted>());
                break;
            default:
                Members.Apply(record);
                break;
        }
    }

    private static long NextListing() => Interlocked.Increment(ref _listings);

    private static void Enter(ListedSeries series, Phase phase)
    {
        (series.Phase, series.Abbo, series.PassedOver) = (phase, default, null);
        if (phase is Phase.Open or Phase.Closed)
            series.Indication = default;
    }

    private static Dictionary<string, string> SettingsIn(EventRecord record)
    {
        var settings = new Dictionary<string, string>();
        foreach (var field in Catalogue.Find(record.Kind)!.Fields)
        {
            if (field.Key != "class" && field.Format(record.Bytes) is { } value)
                settings[field.Key] = value;
        }

        return settings;
    }

    private void StartDay(DayStarted day)
    {
        (Day, Listing) = (day, NextListing());
        foreach (var optionClass in Classes.Values)
            optionClass.Underlying = null;
        foreach (var series in _series.Values)
            series.Away = null;
    }

    private void List(Listed listed)
    {
        var optionClass = ClassNamed(listed.Class);
        _series[listed.Series] = optionClass.Series[listed.Series] = new ListedSeries(listed.Series, optionClass) { Phase = listed.Phase };
        Listing = NextListing();
    }

    private ListedClass ClassNamed(Name id)
    {
        if (!Classes.TryGetValue(id, out var optionClass))
            (Classes[id], Listing) = (optionClass = new ListedClass(id), NextListing());
        return optionClass;
    }
}
