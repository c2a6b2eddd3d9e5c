using System.Text.RegularExpressions;

namespace Ante.Chains;

/// <summary>What the rows around a table say: its titles, the headings of its sections, and its footers.</summary>
internal sealed partial class Captions
{
    private const int MaxLength = 300;

    private readonly HashSet<ParsedDate> _dates = [];
    private readonly HashSet<ParsedDate> _stamps = [];

    /// <summary>Dates that may be the day of the download. Those that are named as such leave no room for others.</summary>
    public IReadOnlyCollection<ParsedDate> Dates => _stamps.Count > 0 ? _stamps : _dates;

    public string? Ticker { get; private set; }

    public string? Spot { get; private set; }

    public bool PutsFirst { get; private set; }

    /// <summary>The type, expiry and ticker that the latest headings give to the rows below them.</summary>
    public QuoteCells Section { get; private set; } = new();

    public void Read(Row row, bool isBelowHeader)
    {
        var text = row.Text[..Math.Min(row.Text.Length, MaxLength)];
        var types = TypeWord().Matches(text);
        var isHeading = types is [{ Index: 0 }];
        if (isHeading)
            Section = Section with { Type = ContractParser.Type(types[0].Value) };
        else if (types.Count == 2)
            PutsFirst = ContractParser.Type(types[0].Value) == OptionType.Put;

        if (ParsedDate.Find(text) is { } date)
        {
            if (!TimestampWord().IsMatch(text) && (isBelowHeader || isHeading || ExpiryWord().IsMatch(text)))
                Section = Section with { SectionExpiry = text };
            else
                _dates.Add(date);
        }

        if (TickerInTitle().Match(text) is { Success: true } title && ContractParser.Ticker(title.Groups["ticker"].Value) is { } ticker
            && (ticker.Length < 3 || ContractParser.Type(ticker) is null))
        {
            Ticker ??= ticker;
            if (title.Groups["label"].Success)
                Section = Section with { SectionTicker = ticker };
        }

        if (SpotInTitle().Match(text) is { Success: true } spot)
            Spot ??= spot.Groups["price"].Value;
    }

    /// <summary>Reads a date that the file names as the time of its quotes.</summary>
    public void ReadStamp(string cell)
    {
        if (cell.Length <= MaxLength && ParsedDate.OfCell(cell) is { } date)
            _stamps.Add(date);
    }

    [GeneratedRegex(@"\b(call|put)s?\b", RegexOptions.IgnoreCase)]
    private static partial Regex TypeWord();

    /// <summary>A word that says so, or the days left in brackets, as in thinkorswim's <c>16 MAY 25 (3) 100</c>.</summary>
    [GeneratedRegex(@"\bexp(ir\w*)?\b|\([0-9]+\)", RegexOptions.IgnoreCase)]
    private static partial Regex ExpiryWord();

    [GeneratedRegex("as of|download|updated|export|generated", RegexOptions.IgnoreCase)]
    private static partial Regex TimestampWord();

    [GeneratedRegex(@"^(?<ticker>[$^]?[A-Z.]{1,6}) \("
        + @"|(?<label>(?i:quotes? for|chain for|symbol:|ticker:|underlying:)),? (?<ticker>[$^_]?[A-Z.]{1,6})\b")]
    private static partial Regex TickerInTitle();

    [GeneratedRegex(@"(\bLast:|(?i:(current|underlying|regularMarket).?price):|^\S+ \(.*\),) *(?<price>[0-9][0-9.,]*[0-9])")]
    private static partial Regex SpotInTitle();
}
