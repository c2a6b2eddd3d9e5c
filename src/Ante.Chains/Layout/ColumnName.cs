using System.Text.RegularExpressions;

namespace Ante.Chains;

internal enum ColumnKind
{
    Unknown = 0,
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

    /// <summary>True or 1 for a call.</summary>
    IsCall,
    IsPut,

    /// <summary>The time of the quote, in milliseconds since midnight.</summary>
    TimeOfDay,

    /// <summary>An exchange or a condition, whose code C or P is no option's type.</summary>
    Code,
}

/// <summary>What a column's name says. Of one kind, the lowest rank is preferred. <c>Type</c> is set if it names calls or puts.</summary>
internal readonly partial record struct ColumnName(ColumnKind Kind, int Rank, OptionType? Type = null)
{
    private const int MaxLength = 300;

    /// <summary>Patterns for a header reduced to its letters and digits. A pattern's index is its rank.</summary>
    private static readonly (ColumnKind Kind, Regex Pattern)[] Known =
    [
        .. QuoteColumns("bid", ColumnKind.Bid, ColumnKind.BidSize),
        .. QuoteColumns("(ask|offer)", ColumnKind.Ask, ColumnKind.AskSize),
        Name(ColumnKind.Sizes, "size|bidasksize"),
        Name(ColumnKind.Contract, "(option|contract|osi|occ|opra|local|instrument)(symbol|name|id|code|ticker)?"),
        Name(ColumnKind.Contract, "series|name|description|security|code"),
        Name(ColumnKind.Type, "(option|opt|contract)?(type?|right)|(callput|putcall|callorput|putorcall|cp|pc)(flag|ind|indicator)?"),
        Name(ColumnKind.Type, "kind|side|flag|instrumenttype|optionside"),
        Name(ColumnKind.Strike, "(option)?(strikes?|exerciseprice)(price|px|pr)?|k"),
        Name(
            ColumnKind.Expiry,
            "(option)?(expiration|expiry|expires?|expir|exp|maturity)(date|dt|day)?|exdate|lasttradedateorcontractmonth"),
        Name(ColumnKind.Expiry, "(expiration|expiry|expire)(unix|time|timestamp|datetime)"),
        Name(ColumnKind.Root, "(option)?root(symbol)?|tradingclass|class"),
        Name(ColumnKind.Underlying, "(underlying|under|und|stock|act|base)(symbol|ticker|sym)?"),
        Name(ColumnKind.Underlying, "symbol|ticker|sym"),
        Name(
            ColumnKind.Spot,
            "(active)?(underlying|under|und|stock|stk|spot|current)(last|close)?(price|px|last|close|value)(1545|eod)?|spot"),
        Name(ColumnKind.Spot, "underlying(mid|bid|ask)(1545|eod)?|adjustedclose"),
        Name(ColumnKind.QuoteDate, "quote(readtime|datetime|timestamp)"),
        Name(ColumnKind.QuoteDate, "(quote|data|trade|trading|business|effective|pricing|price|valuation|observation|asof)date|asof"),
        Name(ColumnKind.QuoteDate, "(date|time)?(pull|fetch|download|snap|retriev|scrap|collect|captur|extract)[a-z]*|quote(unix)?time"),
        Name(ColumnKind.QuoteDate, "date|datetime|timestamp|updated(at)?"),
        Name(ColumnKind.LastTrade, "last(trade|traded)(date|time|datetime)?|time"),
        Name(ColumnKind.DaysLeft, "dte|days(to|until)(exp|expiry|expiration|maturity)"),

        // Rarer names, which count only where the usual ones are missing.
        .. RareQuoteColumns("bid", "buy", ColumnKind.Bid, ColumnKind.BidSize),
        .. RareQuoteColumns("(ask|offer)", "sell", ColumnKind.Ask, ColumnKind.AskSize),
        Name(ColumnKind.BidSize, "bs|bsize|bsz|bqty"),
        Name(ColumnKind.AskSize, "as|asize|asz|aqty"),
        Name(ColumnKind.Bid, "bp"),
        Name(ColumnKind.Ask, "ap"),
        Name(ColumnKind.Contract, "(osi|occ|display|trading|streamer|raw|event)(key|symbol)|instid|identifier"),
        Name(ColumnKind.Expiry, "(expiration|expiry)dates|expiresat|expiringdate"),
        Name(ColumnKind.Underlying, "(chain|un|underlier|underlyingasset)(symbol|ticker)|underlier|underlyingasset"),
        Name(ColumnKind.Spot, "underlying(spot|mark|asset)(price)?|indexprice"),
        Name(ColumnKind.QuoteDate, "lastupdated?|quotetimeinlong|ts(event|recv)?|creationtimestamp|t"),
        Name(ColumnKind.LastTrade, "(last|latest)trade(timestamp|siptimestamp|t|date|time)|tradetimeinlong"),
        Name(ColumnKind.IsCall, "iscall"),
        Name(ColumnKind.IsPut, "isput"),
        Name(ColumnKind.TimeOfDay, "msofday"),
        Name(ColumnKind.Code, "[a-z]*(exch|exchange|cond|conditions?)(id|code)?|[abl]x"),
    ];

    public bool IsPrice => Kind is ColumnKind.Bid or ColumnKind.Ask;

    /// <summary>Reads a header, or the path of keys that leads to a value in JSON.</summary>
    public static ColumnName Of(string header)
    {
        if (header.Length > MaxLength)
            return default;
        if (header.Contains(ColumnPath.Separator, StringComparison.Ordinal))
            return ColumnPath.NameOf(header.Split(ColumnPath.Separator));

        // pandas joins the keys of nested JSON with points.
        var whole = OfWord(WordOf(header));
        return whole.Kind == ColumnKind.Unknown && header.Split('.') is { Length: > 1 } path && !path.Contains("")
            ? ColumnPath.NameOf(path)
            : whole;
    }

    /// <summary>A header reduced to its letters and digits. A percentage is not the price or the strike that it is named for.</summary>
    public static string WordOf(string header) =>
        string.Concat(IgnoredPart().Replace(header, "").Where(char.IsLetterOrDigit)).ToLowerInvariant()
        + (header.Contains('%', StringComparison.Ordinal) ? "percent" : "");

    public static ColumnName OfWord(string name)
    {
        if (Classify(name) is { Kind: not ColumnKind.Unknown } plain)
            return plain;

        // Cboe heads the columns of symbols with just "Calls" and "Puts".
        foreach (var match in new[] { TypeFirst().Match(name), TypeLast().Match(name) }.Where(match => match.Success))
        {
            var rest = match.Groups["rest"].Value;
            if (Classify(rest is "" or "symbol" && name.Length > 2 ? "contract" : rest) is { Kind: not ColumnKind.Unknown } sided)
                return sided with { Type = match.Groups["type"].Value[0] == 'c' ? OptionType.Call : OptionType.Put };
        }

        return default;
    }

    private static ColumnName Classify(string name) =>
        Array.FindIndex(Known, known => known.Pattern.IsMatch(name)) is var rank and >= 0 ? new(Known[rank].Kind, rank) : default;

    /// <summary>Cboe's end-of-day files quote twice. The quotes of 15:45 are the better, as markets widen into the close.</summary>
    private static IEnumerable<(ColumnKind, Regex)> QuoteColumns(string side, ColumnKind price, ColumnKind size) =>
        new[] { ("(best|option|nbbo|px)?", ""), ("", "1545"), ("(close|closing|last|eod)?", "(eod|close)?") }.SelectMany(around => new[]
        {
            Name(price, $"{around.Item1}{side}(price|px)?{around.Item2}"),
            Name(size, $"{around.Item1}{side}(size|sz|qty|quantity){around.Item2}"),
        });

    /// <summary>Mostly the first level of a book: <c>bid1Price</c>, <c>bid_px_00</c>, <c>top_bid_price</c>, <c>buyPrice1</c>.</summary>
    private static (ColumnKind, Regex)[] RareQuoteColumns(string side, string verb, ColumnKind price, ColumnKind size)
    {
        const string Size = "(size|sz|qty|quantity|volume|amount|lots)";
        return
        [
            Name(price, $"(best|top)?{side}1?(price|px)?(1|00|usd)?|{verb}price1|best{verb}price"),
            Name(size, $"(best|top)?{side}1?{Size}(1|00)?|{Size}{side}|{verb}{Size}1|best{verb}{Size}"),
        ];
    }

    private static (ColumnKind, Regex) Name(ColumnKind kind, string pattern) => (kind, new Regex($"^({pattern})$"));

    /// <summary>A unit in brackets, or what pandas and R add to a repeated name. Other words in brackets say what it holds.</summary>
    [GeneratedRegex(
        @"\((?!(calls?|puts?|[cp]e?|size|sz|qty|quantity|iv|(imp\w*\.? ?)?vol(atility)?|volume|exch\w*)\)).*\)"
        + @"|(\.+[0-9]{1,2}|_[xy12])$",
        RegexOptions.IgnoreCase)]
    private static partial Regex IgnoredPart();

    [GeneratedRegex("^(?<type>calls?|puts?|[cp]e(?=bid|ask)|[cp])(?<rest>.*)$")]
    private static partial Regex TypeFirst();

    [GeneratedRegex("^(?<rest>.+?)(?<type>calls?|puts?|[cp]e?)$")]
    private static partial Regex TypeLast();
}
