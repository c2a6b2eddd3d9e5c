using System.Text.RegularExpressions;

namespace Ante.Chains;

/// <summary>What a name like <c>aapl-calls-exp-2025-06-20-05-16-2025.csv</c> suggests: the last resort when the rows do not say.</summary>
internal sealed partial class FileNameHints
{
    private const string Month = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}";

    private readonly DateOnly?[] _days;

    public FileNameHints(string path, DateOrder? order)
    {
        var name = Path.GetFileNameWithoutExtension(path);
        var words = Word().Matches(name).Select(match => match.Value).ToArray();
        Ticker = words.Where(word => !GenericWord().IsMatch(word) && ParsedDate.MonthOf(word) is null)
            .Select(ContractParser.Ticker)
            .FirstOrDefault();

        // CE and PE are tickers too.
        Type = ContractParser.TypeAmongWords(
            string.Join(' ', words.Where(word => word.Length > 2 || (word is "CE" or "PE" && word != Ticker))));

        var dates = DatePart().Matches(name)
            .Select(match => (Match: match, Date: ParsedDate.OfCell(match.Groups["date"].Value.Replace('_', '-'))))
            .Where(found => found.Date is not null)
            .ToList();
        var (marked, expiry) = dates.Find(found => found.Match.Groups["expiry"].Success);
        if (marked is null && name.StartsWith("option-chain-ED-", StringComparison.OrdinalIgnoreCase) && dates.Count > 0)
            (marked, expiry) = dates[0];

        dates.RemoveAll(found => found.Match == marked);
        Expiry = AsExpiry(expiry, order);
        LastDate = dates.Where(found => !found.Match.Groups["stamp"].Success).Select(found => AsExpiry(found.Date, order)).Max() is
        { DayOfWeek: not (DayOfWeek.Saturday or DayOfWeek.Sunday) } last ? last : null;
        _days =
        [
            ParsedDate.Find(marked is null ? name : name.Remove(marked.Index, marked.Length))?.In(order ?? DateOrder.MonthFirst),
            .. dates.Where(found => found.Match.Groups["date"].Length > 6).Select(found => found.Date?.In(order ?? DateOrder.MonthFirst)),
        ];
    }

    public string? Ticker { get; }

    public OptionType? Type { get; }

    /// <summary>A date that the name calls an expiry, as NSE's <c>option-chain-ED-NIFTY-15-Jan-2027.csv</c> does too.</summary>
    public DateOnly? Expiry { get; }

    /// <summary>The latest of the other dates, if it could be an expiry.</summary>
    public DateOnly? LastDate { get; }

    /// <summary>A date that could be the day of the download.</summary>
    public DateOnly? DayBefore(DateOnly expiry) => Array.Find(_days, day => day < expiry);

    /// <summary>A date that reads in two ways is taken only if just one of them is a Friday.</summary>
    private static DateOnly? AsExpiry(ParsedDate? found, DateOrder? order) => found switch
    {
        null => null,
        { IsAmbiguous: false } date => date.MonthFirst ?? date.DayFirst,
        { } date when order is { } given => date.In(given),
        { } date => new[] { date.MonthFirst, date.DayFirst }.Where(day => day?.DayOfWeek == DayOfWeek.Friday).ToArray() is [var only]
            ? only
            : null,
    };

    [GeneratedRegex("[A-Za-z]+")]
    private static partial Regex Word();

    [GeneratedRegex("^((option|chain|call|put|quote|price|strike)s?|data|date|exp|expiry|eod|ed|export"
        + "|test|sample|file|table|stdin|copy|cboe|yahoo)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex GenericWord();

    /// <summary>A date, with the word or the time of day that shows it to be an expiry or the stamp of a download.</summary>
    [GeneratedRegex("((?<expiry>exp(iry|iration|ires|iring)?([-_ ]?date)?)[-_ =]*|(?<stamp>as.?of|downloaded|snapshot|eod)[-_ ]*)?"
        + "(?<![0-9])(?<date>20[0-9]{2}[-_.][0-9]{1,2}[-_.][0-9]{1,2}|20[0-9]{6}|1[0-9]{9}|2[0-9]{5}"
        + $"|([0-9]{{1,2}}[-_ ]?{Month}[-_ ]?|{Month}[-_ ]?[0-9]{{1,2}}[-_ ,]+|[0-9]{{1,2}}[-_.][0-9]{{1,2}}[-_.])(20)?[0-9]{{2}})(?![0-9])"
        + "(?<stamp>[-_T ][0-9]{6}(?![0-9])|[_T ][0-9]{2}[-.:]?[0-9]{2}([-.:][0-9]{2})?(?![-_]?[0-9]))?", RegexOptions.IgnoreCase)]
    private static partial Regex DatePart();
}
