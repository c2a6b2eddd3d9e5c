using Ante.Messages.Text;
using Ante.Valuation;

namespace Ante.WebConsole;

/// <summary>What live and replayed screens share: a class, its chain, a series and the tape, as they stood after an input.</summary>
internal sealed class MarketScreen(VersionedMarket market, Tape tape, AbboHistory abbos, long seq = long.MaxValue)
{
    private const int TapeLength = 60;
    private const int ChartLength = 300;
    private const int MostGreeks = 2000;

    /// <summary>Part of each listing's version, so that a page fetches the whole chain again after the console restarts.</summary>
    private static readonly Guid ConsoleId = Guid.NewGuid();

    private Timestamp DayStart => market.State.Day is { } day ? day.Date.Midnight(day.UtcOffset) : default;

    /// <summary>The underlying's price; 0 until it has been reported today.</summary>
    public static Price TodaysPrice(ClassState listed) => listed.UnderlyingState is null ? default : listed.UnderlyingPrice;

    /// <summary>The class and the series that were asked for; failing that, the first class with a specialist's desk.</summary>
    public (ClassState? Class, SeriesState? Series) Choose(ScreenQuery query)
    {
        var series = market.State.FindSeries(query.Series);
        var optionClass = series?.Class
            ?? market.State.FindClass(query.Class)
            ?? market.State.Classes.OrderBy(listed => listed.Settings.Handling != Handling.Manual).FirstOrDefault();
        return (optionClass, series);
    }

    public Screen Read(ScreenQuery query, Depth? depth, Timestamp? time = null)
    {
        var (optionClass, series) = Choose(query);
        var now = time ?? market.Now;
        return new Screen
        {
            Now = now,
            Today = market.State.Day?.Date,
            HistoryFrom = tape.From > DayStart ? tape.From : null,
            UtcOffset = market.State.Day?.UtcOffset ?? default,
            Class = optionClass is null ? null : PanelOf(optionClass),
            Chain = ChainOf(optionClass, query),
            Greeks = query.Page == "operator" || optionClass is null ? null : GreeksOf(optionClass, series, query, now),
            Strategies = query.WantsStrategies && optionClass is not null ? StrategyLine.In(market.State, optionClass.Name) : null,
            Strategy = StrategyLine.Find(market.State, query.Legs),
            Payoff = query.Payoff == "ticket" ? PayoffOf(query.Legs, now) : null,
            Series = series is null ? null : PanelOf(series, depth),
            Tape = [.. TapeOf(optionClass, query.WantsClassTape ? null : series).Take(TapeLength)],
        };
    }

    /// <summary>A missing bid counts as 0. With no offer there is no middle.</summary>
    private static Price MiddleOf(SeriesState series) =>
        series.Abbo.Ask.IsZero ? default : Price.FromUnits((series.Abbo.Bid.Units + series.Abbo.Ask.Units) / 2);

    /// <summary>For the expiries in view and that of the chosen series, whose smile may be shown.</summary>
    private static Dictionary<string, Greeks> GreeksOf(ClassState listed, SeriesState? chosen, ScreenQuery query, Timestamp now) =>
        listed.Series
            .Where(series => series.Symbol.Expiry == chosen?.Symbol.Expiry || query.Expiries.Contains(series.Symbol.Expiry))
            .Where(series => !MiddleOf(series).IsZero && !TodaysPrice(listed).IsZero)
            .OrderBy(series => series.Symbol.Expiry != chosen?.Symbol.Expiry)
            .Take(MostGreeks)
            .ToDictionary(series => series.Symbol.ToString(), it => Greeks.Of(it.Symbol, MiddleOf(it), TodaysPrice(listed), now)!.Value);

    private Payoff? PayoffOf(IReadOnlyList<Leg> legs, Timestamp now)
    {
        var listed = legs.Select(leg => market.State.FindSeries(leg.Series)).OfType<SeriesState>().ToList();
        if (listed is [] || listed.Count < legs.Count)
            return null;

        var held = legs.Zip(listed, (leg, it) => new Holding(leg.Series, leg.Side == Side.Buy ? leg.Ratio : -leg.Ratio, MiddleOf(it)));
        var asked = string.Join(',', legs.Select(leg => $"{leg.Series}:{Words.Of(leg.Side)}:{leg.Ratio}"));
        return Payoff.For(asked, [.. held], cost: 0, listed[0].Class.UnderlyingPrice, now);
    }

    private ClassPanel PanelOf(ClassState listed) => new(
        listed.Name,
        listed.UnderlyingState,
        TodaysPrice(listed),
        tape.Underlyings.ReferenceOf(listed.Name, DayStart),
        listed.IsQuoteAssistOff,
        market.SettingsOf(listed.Name));

    private SeriesPanel PanelOf(SeriesState series, Depth? depth) => new(
        RowOf(series), [.. Standing(series).Take(ChartLength).Reverse()], abbos.Of(series.Symbol, DayStart, ChartLength), depth);

    private ChainPanel ChainOf(ClassState? optionClass, ScreenQuery query)
    {
        var listing = $"{ConsoleId:N}-{market.Listing}-{optionClass?.Name}";
        var isWhole = listing != query.Listing;
        var rows = optionClass?.Series.Where(series => isWhole || market.VersionOf(series.Symbol) > query.Since).Select(RowOf) ?? [];
        return new ChainPanel(listing, market.Version, Names(_ => true), Names(it => it.Settings.Matching != Matching.Ante), [.. rows]);

        List<Name>? Names(Func<ClassState, bool> counts) => isWhole ? [.. market.State.Classes.Where(counts).Select(it => it.Name)] : null;
    }

    private ChainRow RowOf(SeriesState series)
    {
        var (abbo, trades) = (series.Abbo, Standing(series));
        var (last, volume) = (trades.FirstOrDefault()?.Price ?? default, trades.Sum(print => print.Qty.Contracts));
        var previous = tape.ReferenceOf(series.Symbol, DayStart, seq);
        return new ChainRow(series.Symbol, series.Phase, abbo.Bid, abbo.BidSize, abbo.Ask, abbo.AskSize, last, previous, volume);
    }

    private IEnumerable<Print> Standing(SeriesState series) =>
        tape.NewestFirst(series.Symbol, DayStart, seq).Where(print => !print.IsBusted);

    private ClassState? ClassOf(Print print) => market.State.FindSeries(print.Series)?.Class;

    private IEnumerable<Print> TapeOf(ClassState? optionClass, SeriesState? series) => series is null
        ? tape.NewestFirst(default, DayStart, seq).Where(print => optionClass is not null && ClassOf(print) == optionClass)
        : tape.NewestFirst(series.Symbol, DayStart, seq);
}
