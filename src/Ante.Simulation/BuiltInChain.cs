using Ante.Chains;
using Ante.Quoting;
using Ante.Valuation;

namespace Ante.Simulation;

/// <summary>Options on three invented shares: XYZ is fully electronic, a specialist handles ABC, and QRS is matched pro rata.</summary>
public static class BuiltInChain
{
    public static OptionChain On(DateOnly day) => new(day, [Electronic(day), Manual(day), ProRata(day)], []);

    /// <summary>Adds the manual and pro-rata classes to a chain, so that the demo always has a Display Book and spreads.</summary>
    internal static OptionChain WithDemoClasses(OptionChain chain) =>
        chain with { Classes = [.. chain.Classes.Concat([Manual(chain.Day), ProRata(chain.Day)]).DistinctBy(listed => listed.Name)] };

    internal static OptionChain WithCollars(OptionChain chain) => chain with { Classes = [.. chain.Classes.Select(WithCollar)] };

    /// <summary>2% of the underlying's price, in whole dollars: enough for any order that is meant, and it stops a slip.</summary>
    private static ChainClass WithCollar(ChainClass listed)
    {
        var spot = listed.Spot ?? listed.Quotes.Select(quote => quote.Series.Strike).Order().ElementAtOrDefault(listed.Quotes.Count / 2);
        return listed with { CustomSettings = listed.Settings with { Collar = new Price(Math.Max(Math.Round(spot.Dollars / 50), 1)) } };
    }

    private static ChainClass Electronic(DateOnly day) => Generate(
        new SetClass("XYZ", TickRule.Penny, LegalWidth.Table, Handling.Auto, Close: CutOff.Off),
        day, spot: 100, strikeStep: 2, strikesEachSide: 10, expiries: 4, volatility: 0.28);

    private static ChainClass Manual(DateOnly day) => Generate(
        new SetClass("ABC", TickRule.Standard, LegalWidth.Table, Handling.Manual, Close: CutOff.Off),
        day, spot: 50, strikeStep: 2.5m, strikesEachSide: 4, expiries: 3, volatility: 0.40);

    private static ChainClass ProRata(DateOnly day) => Generate(
        new SetClass("QRS", TickRule.Penny, LegalWidth.Table, Handling.Auto, Close: CutOff.Off)
        {
            Matching = Matching.ProRata,
            Depth = 5,
        },
        day, spot: 75, strikeStep: 2.5m, strikesEachSide: 4, expiries: 3, volatility: 0.32);

    private static ChainClass Generate(
        SetClass settings, DateOnly day, decimal spot, decimal strikeStep, int strikesEachSide, int expiries, double volatility)
    {
        var (terms, close) = (new QuoteTerms { Width = 0, WidthOfValue = 0 }, PricingModel.CloseOf(day));
        var quotes = from expiry in MonthlyExpiries(day).Take(expiries)
                     from step in Enumerable.Range(-strikesEachSide, (2 * strikesEachSide) + 1)
                     from isPut in (bool[])[false, true]
                     let series = new Symbol(settings.Id, expiry, isPut, spot + (step * strikeStep))
                     let option = terms.Model.TermsOf(series, close)
                     let curve = ValueCurve.Of(option, terms.Model.CarryAt(close, day), Smile(option, (double)spot, volatility))
                     select LegalQuote.Around(series, curve.At((double)spot), terms, TickRule.Flat(0.001m), LegalWidth.Off)!.Value;
        return new ChainClass(settings.Id, spot, [.. quotes]) { CustomSettings = settings };
    }

    /// <summary>Volatility is higher in both wings, and highest at low strikes, as on real shares.</summary>
    private static double Smile(OptionTerms option, double spot, double atTheMoney)
    {
        var distance = Math.Log(option.Strike / spot) / Math.Sqrt(option.Years);
        return atTheMoney * (1 - (0.25 * distance) + (0.35 * distance * distance));
    }

    /// <summary>The third Fridays that are two weeks to three years away.</summary>
    internal static IEnumerable<DateOnly> MonthlyExpiries(DateOnly day) => Enumerable.Range(14, 3 * 366).Select(day.AddDays)
        .Where(date => date is { DayOfWeek: DayOfWeek.Friday, Day: >= 15 and <= 21 });
}
