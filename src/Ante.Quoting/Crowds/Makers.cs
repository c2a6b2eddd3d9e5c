using Ante.Messages;
using Ante.Quoting.Chains;
using Ante.Quoting.Markets;
using Ante.Quoting.Quoters;
using Ante.Quoting.Settings;

namespace Ante.Quoting.Crowds;

/// <summary>The crowd's market makers: auto-quoters that agree on values and differ in width and size, and one trader who joins.</summary>
internal sealed class Makers
{
    private const double PlainVolatility = 0.3;
    private static readonly Duration JoinEvery = Duration.FromSeconds(15);

    private readonly Market _market;
    private readonly OptionChain _priced;
    private readonly Valuer _valuer;
    private readonly Quoter[] _quoters;
    private Timestamp _nextJoin;

    /// <param name="market">With its series listed.</param>
    /// <param name="chain">Gives the volatilities of its classes. Other classes take theirs from their ABBOs, if they have any.</param>
    public Makers(Market market, OptionChain chain)
    {
        _market = market;
        _priced = new OptionChain(chain.Day, [.. market.Classes.Select(listed => PricesOf(listed, chain)).OfType<ChainClass>()], []);
        _valuer = new Valuer(market, _priced);
        _quoters = [Hire(Cast.Specialist, widths: 1, size: 50), Hire(Cast.Traders[0], 1, size: 30), Hire(Cast.Traders[1], 1.6, size: 75)];
    }

    public long QuotesSent => _quoters.Sum(quoter => quoter.QuotesSent);

    public long QuotesRejected => _quoters.Sum(quoter => quoter.QuotesRejected);

    /// <summary>Where the crowd thinks the market is, whatever orders have done to the ABBO.</summary>
    public Quote? FairQuote(Symbol series) => _quoters[0].QuoteIn(series) ?? _quoters[1].QuoteIn(series);

    public double FirstSpot(MarketClass listed, Timestamp now) => listed.Spot.IsZero
        ? _valuer.SpotOf(listed.Name, _quoters[0].Settings.For(listed.Name).Model, now) ?? (double)MiddleStrike(listed).Dollars
        : (double)listed.Spot.Dollars;

    public void Apply(EventRecord record)
    {
        foreach (var quoter in _quoters)
            quoter.Apply(record);
    }

    public void Act(Timestamp now, CommandBuffer commands)
    {
        foreach (var quoter in _quoters)
            quoter.Requote(now, commands);
        if (now < _nextJoin)
            return;

        // Only a new join refills joined quotes.
        _nextJoin = now + JoinEvery;
        foreach (var listed in Joined())
            commands.Add(new Join(10, listed.Name), Cast.Joiner);
    }

    public void Leave(CommandBuffer commands)
    {
        foreach (var listed in Joined())
            commands.Add(new Unquote(listed.Name), Cast.Joiner);
        foreach (var quoter in _quoters)
            quoter.Withdraw(commands);
    }

    private static Price MiddleStrike(MarketClass listed) =>
        listed.Series.Select(series => series.Symbol.Strike).Order().ElementAtOrDefault(listed.Series.Count / 2);

    private static ChainClass? PricesOf(MarketClass listed, OptionChain chain)
    {
        var symbols = listed.Series.Select(series => series.Symbol).ToHashSet();
        if (chain.Classes.FirstOrDefault(known => known.Name == listed.Name) is { } given
            && 2 * given.Markets.Count(quote => symbols.Contains(quote.Series)) >= symbols.Count)
        {
            return given;
        }

        Quote[] abbos = [.. from series in listed.Series
                            where !series.Abbo.Ask.IsZero
                            select new Quote(series.Symbol, series.Abbo.Bid, 0, series.Abbo.Ask, 0)];
        return abbos.Length == 0 ? null : new ChainClass(listed.Name, listed.Spot.IsZero ? MiddleStrike(listed) : listed.Spot, abbos);
    }

    private IEnumerable<MarketClass> Joined() => _market.Classes.Where(listed =>
        _market.MayQuote(Cast.Joiner, listed) && listed.Series.Exists(series => series.Phase != Phase.Closed));

    private Quoter Hire(Name member, double widths, int size)
    {
        // A manual class is quoted wide enough for an order to be priced inside the quote, and so be parked.
        var settings = new QuoteSettings(_market.Classes.Select(listed => (new Scope(listed.Name), (Func<QuoteTerms, QuoteTerms>)(terms =>
            terms with
            {
                Model = new Model { Volatility = _priced.Classes.Any(known => known.Name == listed.Name) ? null : PlainVolatility },
                Width = widths * (listed.IsManual ? 0.14 : 0.02),
                WidthOfValue = widths * 0.008,
                Size = size,
            }))));
        var quoter = new Quoter(member, _market, _valuer, settings);
        foreach (var series in _market.Classes.SelectMany(listed => listed.Series))
            quoter.Cover(series);
        return quoter;
    }
}
