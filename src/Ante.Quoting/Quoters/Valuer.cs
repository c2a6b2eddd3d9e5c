using Ante.Messages;
using Ante.Quoting.Chains;
using Ante.Quoting.Markets;
using Ante.Quoting.Settings;
using Ante.Quoting.Valuation;

namespace Ante.Quoting.Quoters;

/// <summary>
/// Values series, keeping each one's curve until its model changes or time has worn it. Quoters of one model can share it.
/// </summary>
/// <param name="market">Gives the trading day.</param>
/// <param name="chain">Gives the volatilities that a model leaves open.</param>
internal sealed class Valuer(Market market, OptionChain? chain)
{
    /// <summary>An option's time value goes with the root of the time left, so it is stale by at most half this part of itself.</summary>
    private const double PartOfTimeLeft = 0.001;
    private const int MostRenewalsAtOnce = 8;

    private readonly Dictionary<Name, ChainSurface?> _surfaces = [];
    private readonly Dictionary<MarketSeries, Kept> _kept = [];
    private readonly PriorityQueue<Kept, Timestamp> _wearing = new();
    private DayStarted? _day;

    /// <summary>Null if neither the model nor the chain gives a volatility.</summary>
    public double? ValueOf(MarketSeries series, Model model, double spot, Timestamp now)
    {
        if (!_kept.TryGetValue(series, out var kept))
        {
            kept = _kept[series] = new Kept(series, model);
            _wearing.Enqueue(kept, Solve(kept, now));
        }
        else if (kept.Model != model)
        {
            kept.Model = model;
            Solve(kept, now);
        }

        return kept.Curve?.At(spot);
    }

    /// <summary>The underlying's price that the chain implies, if there is one.</summary>
    public double? SpotOf(Name optionClass, Model model, Timestamp now) => SurfaceOf(optionClass, now)?.SpotUnder(model);

    /// <summary>Solves again the few curves that time has worn most, so that no move of the underlying has to wait for it.</summary>
    public void Age(Timestamp now)
    {
        if (_day != market.Day)
        {
            _day = market.Day;
            _kept.Clear();
            _wearing.Clear();
        }

        for (var renewed = 0; renewed < MostRenewalsAtOnce && _wearing.TryPeek(out var kept, out var due) && due <= now; renewed++)
            _wearing.DequeueEnqueue(kept, Solve(kept, now));
    }

    /// <summary>Returns when the curve will be worn.</summary>
    private Timestamp Solve(Kept kept, Timestamp now)
    {
        var (series, model) = (kept.Series.Symbol, kept.Model);
        var terms = model.TermsOf(series, now);
        var volatility = (model.Volatility ?? SurfaceOf(kept.Series.Class.Name, now)?.VolatilityOf(series, model)) + model.VolatilityShift;
        kept.Curve = volatility is { } known
            ? ValueCurve.Of(terms, model.CarryAt(now, market.Day?.Date ?? default), Math.Max(known, ImpliedVolatility.Least))
            : null;
        return now + TimeSpan.FromDays(terms.Years * 365 * PartOfTimeLeft);
    }

    /// <summary>A chain of the exchange's own day is taken for the market as it is now, and any other as that day's close.</summary>
    private ChainSurface? SurfaceOf(Name optionClass, Timestamp now) => _surfaces.TryGetValue(optionClass, out var surface)
        ? surface
        : _surfaces[optionClass] = chain?.Classes.FirstOrDefault(listed => listed.Name == optionClass) is { } found
            ? new ChainSurface(found, chain.Day, market.Day?.Date == (Date)chain.Day ? now : Model.CloseOf(chain.Day))
            : null;

    private sealed class Kept(MarketSeries series, Model model)
    {
        public MarketSeries Series => series;

        public Model Model { get; set; } = model;

        public ValueCurve? Curve { get; set; }
    }
}
