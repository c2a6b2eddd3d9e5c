namespace Ante.Engine.Quotes;

/// <summary>Whether a quote's prices and sizes are legal in its class.</summary>
internal static class QuoteChecks
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RejectReason? Check(in Quote quote, OptionClass optionClass)
    {
        if (optionClass.IsModern)
            return CheckModern(quote, optionClass);
        if (!quote.Bid.IsValidOrZero() || !quote.Ask.IsValid())
            return RejectReason.BadPrice;
        if (!quote.AskSize.IsQuoteSize())
            return Limits.CheckQuoteSize(quote.AskSize);
        if (!quote.BidSize.IsQuoteSize() && !quote.Bid.IsZero)
            return Limits.CheckQuoteSize(quote.BidSize);
        if (!optionClass.Grid.Allows(quote.Bid) || !optionClass.Grid.Allows(quote.Ask))
            return RejectReason.OffTick;
        return CheckWidth(quote, optionClass);
    }

    /// <summary>A side may be for one contract or be left out. A quote with no offer has no width.</summary>
    private static RejectReason? CheckModern(in Quote quote, OptionClass optionClass) =>
        CheckSide(quote.Bid, quote.BidSize, optionClass)
        ?? CheckSide(quote.Ask, quote.AskSize, optionClass)
        ?? (quote.Ask.IsZero ? null : CheckWidth(quote, optionClass));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static RejectReason? CheckSide(Price price, Quantity size, OptionClass optionClass) =>
        price.IsZero ? null
        : !size.IsValid() ? Limits.CheckQuoteSize(size)
        : optionClass.Grid.Check(price);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static RejectReason? CheckWidth(in Quote quote, OptionClass optionClass) =>
        quote.Bid >= quote.Ask ? RejectReason.Crossed
        : quote.Ask - quote.Bid > optionClass.Settings.LegalWidth.At(quote.Bid) ? RejectReason.TooWide
        : null;
}
