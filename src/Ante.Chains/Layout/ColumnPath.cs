using System.Text.RegularExpressions;

namespace Ante.Chains;

/// <summary>Names a value under several keys, such as <c>details.strike_price</c>, <c>bid.raw</c> or <c>CE.ask.size</c>.</summary>
internal static partial class ColumnPath
{
    /// <summary>Joins the keys of a path. No key holds it, as cells are cleared of control characters.</summary>
    public const char Separator = '\u001F';

    /// <summary>Added to a rank for each key, so that a value is preferred to any that lies deeper.</summary>
    public const int RankOfAKey = 100;

    public static ColumnName NameOf(string[] path)
    {
        var words = Array.ConvertAll(path, ColumnName.WordOf);
        var rank = RankOfAKey * (words.Length - 1);
        while (words.Length > 1 && Wrapper().Match(words[^1]) is { Success: true } wrapper)
        {
            // What is formatted for people may have been rounded.
            rank += wrapper.Groups["formatted"].Success ? 10 * RankOfAKey : 0;
            words = words[..^1];
        }

        var name = words is [var only] ? ColumnName.OfWord(SideOf(only) ?? only) : NameUnder(words[..^1], words[^1]);
        var type = path[..^1].Select(ContractParser.TypeAmongWords).LastOrDefault(type => type is not null);
        return name.Kind == ColumnKind.Unknown ? default : new ColumnName(name.Kind, name.Rank + rank, name.Type ?? type);
    }

    /// <summary><c>bid</c> or <c>ask</c> for a key that holds one side of a book.</summary>
    public static string? SideOf(string word) =>
        Side().Match(word) is { Success: true } side ? side.Groups["bid"].Success ? "bid" : "ask" : null;

    /// <summary>Whether a bid under this key is the underlying's, a volatility, a model's or another session's.</summary>
    public static bool IsAside(string word) => Underlying().IsMatch(word) || Aside().IsMatch(word);

    public static bool IsWrapper(string word) => Wrapper().IsMatch(word);

    private static ColumnName NameUnder(string[] parents, string leaf)
    {
        var parent = parents[^1];
        if (Array.Exists(parents, Aside().IsMatch))
            return default;
        if (Array.Exists(parents, Underlying().IsMatch))
            return ColumnName.OfWord($"underlying{leaf}") is { Kind: ColumnKind.Underlying or ColumnKind.Spot } its ? its : default;
        if (SideOf(parent) is { } side)
            return ColumnName.OfWord(side + leaf switch { "p" => "price", "s" or "q" or "v" or "vol" => "size", _ => leaf });
        if (parent is "size" or "sizes" or "qty" or "quantity" or "volume")
            return SideOf(leaf) is { } sized ? ColumnName.OfWord($"{sized}size") : default;

        var (joined, alone) = (ColumnName.OfWord(parent + leaf), ColumnName.OfWord(leaf));
        if (alone.Kind == ColumnKind.Unknown || joined.Kind is ColumnKind.Expiry or ColumnKind.LastTrade or ColumnKind.Underlying)
            return joined;
        if (!Vague().IsMatch(leaf) || AboutTheOption().IsMatch(parent) || ContractParser.TypeAmongWords(parent) is not null)
            return alone;

        // The symbol of an exchange or a currency is no ticker, but an option's symbol shows what it is under any key.
        return alone.Kind == ColumnKind.Underlying ? alone with { Kind = ColumnKind.Contract } : default;
    }

    [GeneratedRegex("^(raw|value|val|number(decimal|double|int|long)?|(?<formatted>(long)?fmt|formatted|display|text|amount))$")]
    private static partial Regex Wrapper();

    [GeneratedRegex("^(best|top)?((?<bid>bid|buy)|ask|offer|sell)(s|list|levels|side)?$")]
    private static partial Regex Side();

    [GeneratedRegex("^(underlying|underlier|stock|equity|spot)(asset|quote|info|data|security|instrument)?$")]
    private static partial Regex Underlying();

    [GeneratedRegex("^(.*greeks|.*volatility|(implied)?vol|ivs?|prev.*|prior.*|next.*|open|high|low|change|.*bar|dividends?|earnings"
        + "|yesterday.*|extended.*|(pre|post)market|afterhours|theo|theoretical.*)$")]
    private static partial Regex Aside();

    [GeneratedRegex("^(symbol|ticker|sym|class|date|datetime|time|timestamp|t|ts|updated(at)?|lastupdated?|size|k)$")]
    private static partial Regex Vague();

    [GeneratedRegex("^(option|contract|instrument|security|product|reference|detail|info|attribute|leg|meta|param|request|query|header"
        + "|data|market|price|from|hd|(last|latest)?quote)")]
    private static partial Regex AboutTheOption();
}
