namespace Ante.Chains;

/// <summary>Reads a file's dates, deciding once for the whole file whether the day or the month comes first.</summary>
internal sealed class ChainDates
{
    private readonly Dictionary<string, ParsedDate?> _parsed = [];
    private readonly DateOrder _order;
    private readonly bool _isFiledByDay;

    public ChainDates(QuoteList quotes, DateOrder? given, string name, ImportNotes notes)
    {
        _order = given ?? ProvenOrder(quotes) ?? LikelyOrder(quotes, name, notes);

        // A date above a quote is not its expiry if that comes later. A day's difference may be only that of Friday and Saturday.
        _isFiledByDay = quotes.Any(quote => DayOf(quote.FiledUnder)?.AddDays(1) < ExpiryOf(quote) && quote.QuoteDate == "");
        if (_isFiledByDay)
            notes.Add("took the dates that the quotes are filed under for the days on which they were made");

        var early = quotes.FirstOrDefault(quote =>
            quote.Symbol is null && Parse(quote.Expiry) is { IsMidnightInTheEast: true, MonthFirst.DayOfWeek: not DayOfWeek.Friday });
        if (early?.Expiry is { } cell)
            notes.Add($"took the expiry '{cell}' for {DayOf(cell):O}, its date in New York; if it is a midnight further east, write dates");
    }

    public DateOnly? DayOf(string cell) => Parse(cell)?.In(_order);

    /// <summary>The expiry that the row or its heading gives in full.</summary>
    public DateOnly? ExpiryOf(QuoteCells quote) => quote.Symbol?.Expiry ?? DayOf(quote.Expiry) ?? DayOf(quote.SectionExpiry);

    public DateTime? TimeOf(QuoteCells quote) =>
        Parse(quote.QuoteDate == "" && _isFiledByDay ? quote.FiledUnder : quote.QuoteDate) is { } date
            ? date.In(_order)?.ToDateTime(TimeOnly.MinValue) + date.Time
            : null;

    private ParsedDate? Parse(string cell) =>
        cell == "" ? null : _parsed.TryGetValue(cell, out var date) ? date : _parsed[cell] = ParsedDate.OfCell(cell);

    /// <summary>A number over 12 proves the order, and so does an expiry beside the option's symbol or under a heading.</summary>
    private DateOrder? ProvenOrder(QuoteList quotes) => BestOrder(order => quotes.Count(quote =>
        IsNoDate(quote.Expiry, order) || IsNoDate(quote.QuoteDate, order) || IsNoDate(quote.LastTrade, order)
        || IsNoDate(quote.FiledUnder, order) || (quote is { Symbol: null, Expiry: "" } && IsNoDate(quote.SectionExpiry, order))
        || (Parse(quote.Expiry) is { IsAmbiguous: true } own && Parse(quote.SectionExpiry) is { IsAmbiguous: false } heading
            && (heading.MonthFirst == own.MonthFirst || heading.MonthFirst == own.DayFirst) && heading.MonthFirst != own.In(order))
        || (quote.Symbol is { } symbol && Parse(quote.Expiry)?.In(order) is { } expiry
            && Math.Abs(expiry.DayNumber - symbol.Expiry.DayNumber) > 1)));

    private bool IsNoDate(string cell, DateOrder order) => Parse(cell) is { } date && date.In(order) is null;

    private DateOrder LikelyOrder(QuoteList quotes, string name, ImportNotes notes)
    {
        var ambiguous = from quote in quotes
                        from cell in new[] { quote.Symbol is null ? quote.Expiry : "", quote.QuoteDate }
                        where Parse(cell) is { IsAmbiguous: true }
                        select (quote.Line, Cell: cell);
        if (ambiguous.FirstOrDefault() is not (var line, { } example))
            return OrderOfHeadings(quotes, notes);

        var likely = BestOrder(order => quotes.Count(quote => IsImpossible(ExpiryOf(quote, order), Parse(quote.QuoteDate)?.In(order))))
            ?? BestOrder(order => quotes.All(quote => ExpiryOf(quote, order)?.DayOfWeek == DayOfWeek.Friday) ? 0 : 1)
            ?? BestOrder(order => quotes.Min(quote => quote.Symbol?.Expiry.DayNumber - Parse(quote.QuoteDate)?.In(order)?.DayNumber) ?? 0)
            ?? throw new FormatException(
                $"{notes.Place(name, line)}: '{example}' could be either of two dates: give --dates month-first or --dates day-first");
        notes.Add($"took '{example}' for {Parse(example)!.Value.In(likely):O}, which suits the expiries better; --dates says otherwise");
        return likely;
    }

    private DateOrder OrderOfHeadings(QuoteList quotes, ImportNotes notes)
    {
        var headings = quotes.Select(quote => quote is { Symbol: null, Expiry: "" } ? quote.SectionExpiry : quote.FiledUnder).Distinct()
            .Where(heading => Parse(heading) is { IsAmbiguous: true })
            .ToList();
        if (headings is not [var example, ..])
            return DateOrder.MonthFirst;

        var likely = BestOrder(order => headings.TrueForAll(heading => Parse(heading)?.In(order)?.DayOfWeek == DayOfWeek.Friday) ? 0 : 1)
            ?? DateOrder.MonthFirst;
        notes.Add($"took '{example}' for {Parse(example)!.Value.In(likely):O}; --dates says otherwise");
        return likely;
    }

    private DateOnly? ExpiryOf(QuoteCells quote, DateOrder order) => quote.Symbol?.Expiry ?? Parse(quote.Expiry)?.In(order);

    private static bool IsImpossible(DateOnly? expiry, DateOnly? quoted) => expiry < quoted || expiry?.DayOfWeek == DayOfWeek.Sunday;

    /// <summary>The order with fewer faults, or null for a tie.</summary>
    private static DateOrder? BestOrder(Func<DateOrder, int> faults) =>
        faults(DateOrder.MonthFirst).CompareTo(faults(DateOrder.DayFirst)) switch
        {
            < 0 => DateOrder.MonthFirst,
            > 0 => DateOrder.DayFirst,
            _ => null,
        };
}
