using Ante.Chains;
using Ante.Quoting;
using Ante.Valuation;

namespace Ante.Simulation;

/// <summary>
/// Three auto-quoters that agree on values and differ in width and size, and one trader who joins the specialist. Where there is no
/// joining, that trader quotes a few contracts of its own, and trades with what its quotes reach.
/// </summary>
internal sealed class MarketMakers
{
    private const double DefaultVolatility = 0.3;
    private static readonly Duration JoinInterval = Duration.FromSeconds(15);

    private readonly MarketState _market;
    private readonly OptionChain _chain;
    private readonly PriceHistory _history;
    private readonly Pricer _pricer;
    private readonly Quoter _specialist, _trader, _taker;
    private readonly Quoter[] _quoters;
    private readonly Dictionary<Quoter, Func<QuoteSettings>> _settings = [];
    private (double VolatilityShift, double WidthFactor) _stress = (0, 1);
    private (Date Expiry, double Volatility)? _expiring;
    private Timestamp _nextJoin;

    /// <param name="market">Must have its series listed already.</param>
    /// <param name="chain">Gives the volatilities of its classes. Other classes take theirs from their ABBOs, if they have any.</param>
    /// <param name="history">The prices from before the simulation began. It is kept up to date.</param>
    public MarketMakers(MarketState market, OptionChain chain, PriceHistory history)
    {
        (_market, _history) = (market, history);
        _chain = new OptionChain(chain.Day, [.. market.Classes.Select(listed => PricesOf(listed, chain)).OfType<ChainClass>()], []);
        _pricer = new Pricer(market, _chain);
        _specialist = CreateQuoter(Participants.Specialist, () => SettingsOf(widthFactor: 1, _ => 50));
        _trader = CreateQuoter(Participants.Traders[0], () => SettingsOf(widthFactor: 1, _ => 30));
        _taker = CreateQuoter(Participants.JoiningTrader, TakerSettings);

        // The taker goes first, so that after a large move it finds the others' old quotes.
        _quoters = [_taker, _specialist, _trader, CreateQuoter(Participants.Traders[1], () => SettingsOf(widthFactor: 1.6, _ => 75))];
    }

    /// <summary>The market makers' own quote, which resting orders do not move as they do the ABBO.</summary>
    public Quote? FairQuote(Symbol series) => _specialist.TheoreticalQuoteIn(series) ?? _trader.TheoreticalQuoteIn(series);

    /// <summary>One of the traders that send orders. Null if the one that was drawn may not trade in the class.</summary>
    public Name? PickTrader(ClassState listed, Random random) =>
        Participants.Traders[random.Next(Participants.Traders.Length)] is var it && _market.MayQuote(it, listed) ? it : default(Name?);

    /// <summary>The last price reported, on whichever day, or else a guess. Zero if there is nothing to guess from.</summary>
    public double SpotOf(ClassState listed, Timestamp now) => _history.PriceOf(listed) is { IsZero: false } last
        ? (double)last.Dollars
        : _pricer.SpotOf(listed.Name, _specialist.Settings.For(listed.Name).Model, now) ?? (double)MiddleStrike(listed).Dollars;

    /// <summary>Has them quote at higher volatilities, and wider.</summary>
    public void Stress(double volatilityShift, double widthFactor)
    {
        _stress = (volatilityShift, widthFactor);
        RenewSettings();
    }

    /// <summary>Has them value an expiry as if it had only so long to go. Volatility makes up for what the clock says.</summary>
    public void CountDown(Date expiry, TimeSpan left, Timestamp now)
    {
        var years = OptionTerms.Of(new Symbol("X", expiry, isPut: false, 1m), now, ExerciseStyle.European).Years;
        _expiring = (expiry, DefaultVolatility * Math.Sqrt(OptionTerms.YearsOf(left) / years));
        RenewSettings();
    }

    public void Apply(EventRecord record)
    {
        _history.Apply(record);
        if (record.Kind == EventKind.ClassSettings)
            _taker.Settings = TakerSettings();
        foreach (var quoter in _quoters)
            quoter.Apply(record);
    }

    public void Step(Timestamp now, CommandBuffer commands)
    {
        foreach (var quoter in _quoters)
            quoter.Requote(now, commands);
        if (now < _nextJoin)
            return;

        // Only a new join refills joined quotes.
        _nextJoin = now + JoinInterval;
        foreach (var listed in JoinedClasses())
            commands.Add(new Join(10, listed.Name), Participants.JoiningTrader);
    }

    public void PullQuotes(CommandBuffer commands)
    {
        foreach (var listed in JoinedClasses())
            commands.Add(new Unquote(listed.Name), Participants.JoiningTrader);
        foreach (var quoter in _quoters)
            quoter.PullQuotes(commands);
    }

    private static Price MiddleStrike(ClassState listed) =>
        listed.Series.Select(series => series.Symbol.Strike).Order().ElementAtOrDefault(listed.Series.Count / 2);

    private ChainClass? PricesOf(ClassState listed, OptionChain chain)
    {
        var symbols = listed.Series.Select(series => series.Symbol).ToHashSet();
        if (chain.Classes.FirstOrDefault(known => known.Name == listed.Name) is { } given
            && 2 * given.Markets.Count(quote => symbols.Contains(quote.Series)) >= symbols.Count)
        {
            return given;
        }

        Quote[] abbos = [.. _history.QuotesOf(listed)];
        var spot = _history.PriceOf(listed) is { IsZero: false } last ? last : MiddleStrike(listed);
        return abbos.Length == 0 ? null : new ChainClass(listed.Name, spot, abbos);
    }

    private IEnumerable<ClassState> JoinedClasses() => _market.Classes.Where(listed =>
        !listed.IsModern() && _market.MayQuote(Participants.JoiningTrader, listed)
        && listed.Series.Any(series => series.Phase != Phase.Closed));

    private void RenewSettings()
    {
        foreach (var quoter in _quoters)
            quoter.Settings = _settings[quoter]();
    }

    private Quoter CreateQuoter(Name member, Func<QuoteSettings> settings)
    {
        var quoter = new Quoter(member, _market, _pricer, settings());
        _settings[quoter] = settings;
        foreach (var series in _market.Classes.SelectMany(listed => listed.Series))
            quoter.AddSeries(series);
        return quoter;
    }

    private QuoteSettings TakerSettings() => SettingsOf(widthFactor: 1, listed => listed.IsModern() ? 3 : 0, isPostOnly: false);

    private QuoteSettings SettingsOf(double widthFactor, Func<ClassState, int> size, bool isPostOnly = true)
    {
        widthFactor *= _stress.WidthFactor;
        return new QuoteSettings(_market.Classes.Select(LineOf).Concat(_expiring is null ? [] : _market.Classes.Select(ExpiringLineOf)));

        (SettingsScope, Func<QuoteTerms, QuoteTerms>) ExpiringLineOf(ClassState listed)
        {
            var model = new PricingModel { Volatility = _expiring.Value.Volatility, Style = ExerciseStyle.European };
            return (new SettingsScope(listed.Name, _expiring.Value.Expiry), terms => terms with { Model = model });
        }

        // A manual class is quoted wide enough for an order to be priced inside the quote, and so be parked.
        (SettingsScope, Func<QuoteTerms, QuoteTerms>) LineOf(ClassState listed) => (new SettingsScope(listed.Name), terms => terms with
        {
            Model = new PricingModel
            {
                Volatility = _chain.Classes.Any(known => known.Name == listed.Name) ? null : DefaultVolatility,
                VolatilityShift = _stress.VolatilityShift,
            },
            Width = widthFactor * (listed.IsManual() ? 0.14 : 0.02),
            WidthOfValue = widthFactor * 0.008,
            Size = size(listed),
            IsPostOnly = isPostOnly,
            Spot = _history.PriceOf(listed),
        });
    }
}
