using Ante.Market;

namespace Ante.Quoting;

public static class LegalQuote
{
    private const int LeastAnteSize = 10;

    /// <summary>
    /// Widens a value into a quote, rounds it outward to the grid, and narrows it again to the legal width.
    /// Null if there is no legal quote: the value is past the highest price, or the legal width is under one tick.
    /// </summary>
    public static Quote? Around(Symbol series, double dollars, QuoteTerms terms, TickRule grid, LegalWidth legal)
    {
        var value = dollars * Price.UnitsPerDollar;
        if (value is not >= 0 || value >= Price.Max.Units)
            return null;

        var wanted = (terms.Width * Price.UnitsPerDollar) + (terms.WidthOfValue * value);
        var half = Math.Min(wanted, legal.At(Price.FromUnits((int)value)).Units) / 2;
        var bid = grid.Below(Price.FromUnits((int)Math.Max(value - half, 0) + 1));
        var ask = grid.Above(Price.FromUnits((int)Math.Max(Math.Ceiling(value + half) - 1, bid.Units)));
        if (ask > Price.Max)
            ask = grid.Below(Price.Max + Price.FromUnits(1));

        // Narrow the side that is further from the value first. Neither side may pass the value.
        while (ask - bid > legal.At(bid))
        {
            var (canRaise, canLower) = (grid.Above(bid).Units <= value, grid.Below(ask).Units >= value);
            if (canRaise && (!canLower || value - bid.Units > ask.Units - value))
                bid = grid.Above(bid);
            else if (canLower)
                ask = grid.Below(ask);
            else
                return null;
        }

        return bid < ask && ask.Units >= value ? new Quote(series, bid, bid.IsZero ? 0 : terms.Size, ask, terms.Size) : null;
    }

    /// <summary>Why a class would refuse a quote of this size; null if it would not.</summary>
    internal static string? SizeFault(QuoteTerms terms, ClassState listed) =>
        terms.Size.IsZero || terms.Size >= LeastAnteSize || listed.IsModern()
            ? null
            : $"{terms.SizeGivenAt}: size '{terms.Size}' is under the {LeastAnteSize} that {listed.Name} needs with matching=ante";

    /// <summary>
    /// Moves a side that would trade with the ABBO to one tick short of it. If the quote is then past the legal width, its offer is left
    /// out, which only <c>price-time</c> and <c>pro-rata</c> allow. Leaving out the bid would only widen it.
    /// </summary>
    internal static Quote ShortOf(Abbo abbo, Quote quote, TickRule grid, LegalWidth legal)
    {
        var bid = !abbo.Ask.IsZero && quote.Bid >= abbo.Ask ? grid.Below(abbo.Ask) : quote.Bid;
        var ask = quote.Ask > abbo.Bid ? quote.Ask : grid.Above(abbo.Bid);
        var hasOffer = ask <= Price.Max && ask - bid <= legal.At(bid);
        return new Quote(quote.Series, bid, bid.IsZero ? 0 : quote.BidSize, hasOffer ? ask : default, hasOffer ? quote.AskSize : 0);
    }
}
