namespace Ante.Chains;

/// <summary>What the objects and keys around a value say of the quotes in it. The nearest word counts.</summary>
internal sealed record JsonScope
{
    public QuoteCells Cells { get; init; } = new();

    /// <summary>The names of the columns, for rows that are plain lists.</summary>
    public string[]? ColumnNames { get; init; }

    /// <summary>A list of strikes, for lists of prices that have none beside them.</summary>
    public JsonMember? Strikes { get; init; }

    /// <summary>The keys that led here, less those that are data. Records of one kind have the same.</summary>
    public string Path { get; init; } = "";

    /// <summary>Whether the value is one of several, in a list or under a key that is data.</summary>
    public bool IsRepeated { get; init; }

    /// <summary>Whether an object further out stands for one series, so that this is only a part of it.</summary>
    public bool IsInsideASeries { get; init; }

    public bool IsStrikeAKey { get; init; }

    public bool IsTickerAKey { get; init; }

    /// <summary>For what lies inside a record without being its quote.</summary>
    public JsonScope Aside() =>
        this with { Cells = Cells with { Symbol = null, Strike = "", BidSize = "", AskSize = "" }, IsStrikeAKey = false };

    /// <param name="key">The key of a member.</param>
    /// <param name="numbersAreRows">Whether keys that are numbers only count the rows.</param>
    public JsonScope Under(JsonKey key, bool numbersAreRows)
    {
        if (!key.IsData)
            return key.IsAside ? Aside() : this;

        var isStrike = key.Number is not null && !numbersAreRows && (IsStrikeAKey || !Cells.NamesAContract);
        var isTicker = key.Ticker is not null && Cells.SectionTicker is null;
        var cells = Cells with
        {
            Symbol = key.Symbol ?? (key.Type is null || key.Type == Cells.Symbol?.Type ? Cells.Symbol : null),
            Type = key.Type ?? Cells.Type,
            Strike = isStrike ? key.Number! : Cells.Strike,
            SectionTicker = Cells.SectionTicker ?? key.Ticker,
        };
        return this with
        {
            Cells = key.Date is null ? cells : FileUnder(cells, key.Date),
            IsRepeated = true,
            IsStrikeAKey = IsStrikeAKey || isStrike,
            IsTickerAKey = IsTickerAKey || isTicker,
        };
    }

    /// <summary>The scope of what lies in an object that is no quote itself.</summary>
    /// <param name="own">The object's cells, with what it took from this scope.</param>
    /// <param name="hasPrices">Whether the object has a bid or an offer, which then is the underlying's.</param>
    /// <param name="hasBareDate">Whether its date is called just that, and so may be an expiry.</param>
    public JsonScope Inside(QuoteCells own, bool hasPrices, bool hasBareDate)
    {
        var isOneOption = own.NamesAContract && !hasPrices;
        var cells = own with
        {
            SectionTicker = own.Underlying ?? own.Root ?? own.SectionTicker,
            BidSize = isOneOption ? own.BidSize : "",
            AskSize = isOneOption ? own.AskSize : "",
            LastTrade = isOneOption ? own.LastTrade : "",

            // The date of a whole file is that of its download, which need not be a trading day: it goes to the captions.
            QuoteDate = IsRepeated && !hasBareDate ? own.QuoteDate : Cells.QuoteDate,
            DaysLeft = IsRepeated ? own.DaysLeft : "",
        };
        return this with
        {
            Cells = IsRepeated && hasBareDate ? FileUnder(cells, own.QuoteDate) : cells,
            IsInsideASeries = IsInsideASeries || (IsRepeated && NamesASeries(own)),
            IsStrikeAKey = IsStrikeAKey && own.Strike == Cells.Strike,
            IsTickerAKey = IsTickerAKey && cells.SectionTicker == Cells.SectionTicker,
        };
    }

    public static bool NamesASeries(QuoteCells cells) => cells.Symbol is not null || (cells.Type is not null && cells.NamesAContract);

    /// <summary>Of two dates above a quote, the later is the expiry and the earlier the day of the quote.</summary>
    private static QuoteCells FileUnder(QuoteCells cells, string date)
    {
        if (cells.Expiry != "")
            return cells with { FiledUnder = date, Expiry = DayOf(date) > DayOf(cells.Expiry) ? date : cells.Expiry };
        if (cells.FiledUnder == "")
            return cells with { FiledUnder = date };

        var (day, expiry) = DayOf(date) < DayOf(cells.FiledUnder) ? (date, cells.FiledUnder) : (cells.FiledUnder, date);
        return cells with { FiledUnder = "", QuoteDate = day, Expiry = expiry };
    }

    private static DateOnly? DayOf(string date) => ParsedDate.OfCell(date) is { } parsed ? parsed.MonthFirst ?? parsed.DayFirst : null;
}
