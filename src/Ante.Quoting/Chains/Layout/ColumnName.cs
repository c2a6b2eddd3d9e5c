using System.Text.RegularExpressions;

namespace Ante.Quoting.Chains.Layout;

internal enum Meaning
{
    Unknown,
    Bid,
    Ask,
    BidSize,
    AskSize,

    /// <summary>Both sizes in one cell, as <c>10 x 25</c>.</summary>
    Sizes,
    Contract,
    Type,
    Strike,
    Expiry,
    Root,
    Underlying,
    Spot,
    QuoteDate,
    LastTrade,
    DaysLeft,
}

/// <summary>What a column's name says of it.</summary>
/// <param name="Meaning">What the column holds.</param>
/// <param name="Rank">Among columns of one meaning, the lowest is preferred.</param>
/// <param name="Type">Set when the name says that the column is the calls' or the puts'.</param>
internal readonly partial record struct ColumnName(Meaning Meaning, int Rank, OptionType? Type = null)
{
    /// <summary>Names with only their letters and digits, best first.</summary>
    private static readonly (Meaning Meaning, Regex Pattern)[] Known =
    [
        .. QuoteColumns("bid", Meaning.Bid, Meaning.BidSize),
        .. QuoteColumns("(ask|offer)", Meaning.Ask, Meaning.AskSize),
        Name(Meaning.Sizes, "size|bidasksize"),
        Name(Meaning.Contract, "(option|contract|osi|occ|opra|local|instrument)(symbol|name|id|code|ticker)?"),
        Name(Meaning.Contract, "series|name|description|security|code"),
        Name(Meaning.Type, "(option|opt|contract)?(type?|right)|(callput|putcall|callorput|putorcall|cp|pc)(flag|ind|indicator)?"),
        Name(Meaning.Type, "kind|side|flag|instrumenttype|optionside"),
        Name(Meaning.Strike, "(option)?(strikes?|exerciseprice)(price|px|pr)?|k"),
        Name(Meaning.Expiry, "(option)?(expiration|expiry|expires?|expir|exp|maturity)(date|dt|day)?|exdate|lasttradedateorcontractmonth"),
        Name(Meaning.Expiry, "(expiration|expiry|expire)(unix|time|timestamp|datetime)"),
        Name(Meaning.Root, "(option)?root(symbol)?|tradingclass|class"),
        Name(Meaning.Underlying, "(underlying|under|und|stock|act|base)(symbol|ticker|sym)?"),
        Name(Meaning.Underlying, "symbol|ticker|sym"),
        Name(
            Meaning.Spot, "(active)?(underlying|under|und|stock|stk|spot|current)(last|close)?(price|px|last|close|value)(1545|eod)?|spot"),
        Name(Meaning.Spot, "underlying(mid|bid|ask)(1545|eod)?|adjustedclose"),
        Name(Meaning.QuoteDate, "quote(readtime|datetime|timestamp)"),
        Name(Meaning.QuoteDate, "(quote|data|trade|trading|business|effective|pricing|price|valuation|observation|asof)date|asof"),
        Name(Meaning.QuoteDate, "(date|time)?(pull|fetch|download|snap|retriev|scrap|collect|captur|extract)[a-z]*|quote(unix)?time"),
        Name(Meaning.QuoteDate, "date|datetime|timestamp|updated(at)?"),
        Name(Meaning.LastTrade, "last(trade|traded)(date|time|datetime)?|time"),
        Name(Meaning.DaysLeft, "dte|days(to|until)(exp|expiry|expiration|maturity)"),
    ];

    public static ColumnName Of(string header)
    {
        var name = string.Concat(Aside().Replace(header, "").Where(char.IsLetterOrDigit)).ToLowerInvariant();
        if (Look(name) is { Meaning: not Meaning.Unknown } plain)
            return plain;

        // Cboe heads the columns of symbols with no more than "Calls" and "Puts".
        foreach (var match in new[] { TypeFirst().Match(name), TypeLast().Match(name) }.Where(match => match.Success))
        {
            var rest = match.Groups["rest"].Value;
            if (Look(rest is "" or "symbol" && name.Length > 2 ? "contract" : rest) is { Meaning: not Meaning.Unknown } sided)
                return sided with { Type = match.Groups["type"].Value[0] == 'c' ? OptionType.Call : OptionType.Put };
        }

        return default;
    }

    private static ColumnName Look(string name) =>
        Array.FindIndex(Known, known => known.Pattern.IsMatch(name)) is var rank and >= 0 ? new(Known[rank].Meaning, rank) : default;

    /// <summary>Cboe's end-of-day files quote twice. The quotes of 15:45 are the better, as markets widen into the close.</summary>
    private static IEnumerable<(Meaning, Regex)> QuoteColumns(string side, Meaning price, Meaning size) =>
        new[] { ("(best|option|nbbo|px)?", ""), ("", "1545"), ("(close|closing|last|eod)?", "(eod|close)?") }.SelectMany(around => new[]
        {
            Name(price, $"{around.Item1}{side}(price|px)?{around.Item2}"),
            Name(size, $"{around.Item1}{side}(size|sz|qty|quantity){around.Item2}"),
        });

    private static (Meaning, Regex) Name(Meaning meaning, string pattern) => (meaning, new Regex($"^({pattern})$"));

    /// <summary>A unit in brackets, or what pandas and R add to a repeated name.</summary>
    [GeneratedRegex(@"\(.*\)|(\.+[0-9]{1,2}|_[xy12])$", RegexOptions.IgnoreCase)]
    private static partial Regex Aside();

    [GeneratedRegex("^(?<type>calls?|puts?|[cp]e(?=bid|ask)|[cp])(?<rest>.*)$")]
    private static partial Regex TypeFirst();

    [GeneratedRegex("^(?<rest>.+?)(?<type>calls?|puts?|[cp]e?)$")]
    private static partial Regex TypeLast();
}
