using Ante.Quoting.Chains.Layout;
using Ante.Quoting.Chains.Spelling;

namespace Ante.Quoting.Chains;

/// <summary>Reads a file's dates, having settled once for the whole file whether the day or the month comes first.</summary>
internal sealed class ChainDates
{
    private readonly Dictionary<string, SpelledDate?> _spelled = [];
    private readonly DateOrder _order;

    public ChainDates(IReadOnlyList<QuoteCells> quotes, DateOrder? given, string name, ImportNotes notes) =>
        _order = given ?? ProvenOrder(quotes) ?? LikelyOrder(quotes, name, notes);

    public DateOnly? DayOf(SpelledDate? date) => date?.In(_order);

    public DateOnly? DayOf(string cell) => DayOf(Spelled(cell));

    public DateTime? MomentOf(string cell) => DayOf(cell)?.ToDateTime(TimeOnly.MinValue) + Spelled(cell)?.Time;

    private SpelledDate? Spelled(string cell) =>
        _spelled.TryGetValue(cell, out var date) ? date : _spelled[cell] = SpelledDate.OfCell(cell);

    /// <summary>A number over 12 proves the order, and so does an expiry beside the option's symbol.</summary>
    private DateOrder? ProvenOrder(IReadOnlyList<QuoteCells> quotes) => Better(order => quotes.Count(quote =>
        IsNoDate(quote.Expiry, order) || IsNoDate(quote.QuoteDate, order) || IsNoDate(quote.LastTrade, order)
        || (quote.Symbol is { } symbol && Spelled(quote.Expiry)?.In(order) is { } expiry
            && Math.Abs(expiry.DayNumber - symbol.Expiry.DayNumber) > 1)));

    private bool IsNoDate(string cell, DateOrder order) => Spelled(cell) is { } date && date.In(order) is null;

    private DateOrder LikelyOrder(IReadOnlyList<QuoteCells> quotes, string name, ImportNotes notes)
    {
        var doubts = from quote in quotes
                     from cell in new[] { quote.Symbol is null ? quote.Expiry : "", quote.QuoteDate }
                     where Spelled(cell) is { IsAmbiguous: true }
                     select (quote.Line, Cell: cell);
        if (doubts.FirstOrDefault() is not (var line, { } doubt))
            return DateOrder.MonthFirst;

        var likely = Better(order => quotes.Count(quote => IsImpossible(ExpiryOf(quote, order), Spelled(quote.QuoteDate)?.In(order))))
            ?? Better(order => quotes.All(quote => ExpiryOf(quote, order)?.DayOfWeek == DayOfWeek.Friday) ? 0 : 1)
            ?? Better(order => quotes.Min(quote => quote.Symbol?.Expiry.DayNumber - Spelled(quote.QuoteDate)?.In(order)?.DayNumber) ?? 0)
            ?? throw new FormatException(
                $"{name}:{line}: '{doubt}' could be either of two dates: give --dates month-first or --dates day-first");
        notes.Say($"took '{doubt}' for {Spelled(doubt)!.Value.In(likely):O}, which suits the expiries better; --dates says otherwise");
        return likely;
    }

    private DateOnly? ExpiryOf(QuoteCells quote, DateOrder order) => quote.Symbol?.Expiry ?? Spelled(quote.Expiry)?.In(order);

    private static bool IsImpossible(DateOnly? expiry, DateOnly? quoted) => expiry < quoted || expiry?.DayOfWeek == DayOfWeek.Sunday;

    private static DateOrder? Better(Func<DateOrder, int> faults) =>
        faults(DateOrder.MonthFirst).CompareTo(faults(DateOrder.DayFirst)) switch
        {
            < 0 => DateOrder.MonthFirst,
            > 0 => DateOrder.DayFirst,
            _ => null,
        };
}
