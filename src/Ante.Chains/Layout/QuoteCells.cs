namespace Ante.Chains;

/// <summary>
/// One quote's cells, or what a heading or an enclosing object says of the quotes under it. Numbers and dates stay text, since only the
/// whole file shows how it writes them.
/// </summary>
internal sealed record QuoteCells
{
    public int Line { get; init; }

    public ParsedContract? Symbol { get; init; }

    public string? Root { get; init; }

    public string? Underlying { get; init; }

    /// <summary>A ticker from around the row, or one that is too long to be a root.</summary>
    public string? SectionTicker { get; init; }

    public OptionType? Type { get; init; }

    public string Strike { get; init; } = "";

    public string Expiry { get; init; } = "";

    /// <summary>The heading that gives the expiry of the row's section.</summary>
    public string SectionExpiry { get; init; } = "";

    /// <summary>A date that the row is filed under, which may be its expiry or the day of its quote.</summary>
    public string FiledUnder { get; init; } = "";

    public string Bid { get; init; } = "";

    public string Ask { get; init; } = "";

    public string BidSize { get; init; } = "";

    public string AskSize { get; init; } = "";

    public string Spot { get; init; } = "";

    public string QuoteDate { get; init; } = "";

    public string LastTrade { get; init; } = "";

    public string DaysLeft { get; init; } = "";

    public bool NamesAContract => Symbol is not null || NumberParser.IsNumeric(Strike);

    /// <summary>Beside a call with no put at its strike, the put's half of the row is empty.</summary>
    public bool IsEmptyHalf => this is { Symbol: null, Bid: "", Ask: "" };
}
