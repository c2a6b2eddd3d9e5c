using System.Globalization;
using System.Text.RegularExpressions;

namespace Ante.Chains;

/// <summary>
/// A contract as its symbol gives it, with the strike in dollars. <c>Root</c> is null where the symbol's is not the one in use today.
/// <c>IsOneExchange</c> if a suffix marks the row as one exchange's quote rather than the national best.
/// </summary>
internal readonly record struct ParsedContract(string? Root, DateOnly Expiry, OptionType Type, decimal Strike, bool IsOneExchange);

/// <summary>Reads contracts, tickers and option types as exchanges, vendors and brokers write them.</summary>
internal static partial class ContractParser
{
    private const string Root = "(?<root>[A-Z0-9][A-Z0-9./]{0,6}?)";
    private const string Strike = @"(?<strike>[0-9]{1,5}(\.[0-9]{1,4})?)";
    private const string AnyStrike = @"(?<strike>[0-9]{1,7}(\.[0-9]{1,4})?)";
    private const string Exchange = "(?<exchange>-[A-Z0-9]{1,2})?";
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture;

    public static ParsedContract? Contract(string cell)
    {
        if (cell.Length is < 9 or > 80 || !cell.AsSpan().ContainsAnyInRange('A', 'z'))
            return null;

        if (Osi().Match(cell) is { Success: true } osi)
            return Make(osi, ParsedDate.Day(Number(osi, "y"), Number(osi, "m"), Number(osi, "d")), Type(osi.Groups["type"].Value));
        return OfDescription(Described().Match(cell)) ?? OfMonthCode(MonthCoded().Match(cell));
    }

    /// <summary>Reads the forms that some other code could take by chance, and so need a column that is meant for symbols.</summary>
    public static ParsedContract? LikelyContract(string cell) => cell.Length is < 7 or > 80
        ? null
        : OfMonthCode(BareMonthCoded().Match(cell)) ?? OfDescription(TypeBeforeStrike().Match(cell));

    private static ParsedContract? OfDescription(Match match) => match.Success
        ? Make(match, ParsedDate.OfCell(match.Groups["date"].Value)?.MonthFirst, Type(match.Groups["type"].Value))
        : null;

    private static ParsedContract? OfMonthCode(Match coded)
    {
        if (!coded.Success)
            return null;

        // The letters A to L are the calls' months, and M to X the puts'.
        var code = char.ToUpperInvariant(coded.Groups["code"].Value[0]) - 'A';
        var (year, month) = (Number(coded, "y"), (code % 12) + 1);
        var expiry = coded.Groups["d"].Success ? ParsedDate.Day(year, month, Number(coded, "d")) : SaturdayAfterThirdFriday(year, month);
        return Make(coded, expiry, code < 12 ? OptionType.Call : OptionType.Put);
    }

    public static OptionType? Type(string cell) => cell.TrimEnd('.').ToUpperInvariant() switch
    {
        "C" or "CALL" or "CALLS" or "CE" or "CALL OPTION" or "CALL_OPTIONS" => OptionType.Call,
        "P" or "PUT" or "PUTS" or "PE" or "PUT OPTION" or "PUT_OPTIONS" => OptionType.Put,

        // An enum as Protocol Buffers and Python print it: OPTION_TYPE_CALL, ContractType.PUT.
        [.., 'T', 'Y', 'P', 'E', '_' or '.', 'C', 'A', 'L', 'L'] => OptionType.Call,
        [.., 'T', 'Y', 'P', 'E', '_' or '.', 'P', 'U', 'T'] => OptionType.Put,
        _ => null,
    };

    /// <summary>The one type that the words of a name give, as in <c>callExpDateMap</c>, <c>AAPL_puts</c> or <c>CE</c>.</summary>
    public static OptionType? TypeAmongWords(string name) => Type(name)
        ?? (Word().Matches(name).Where(word => word.Length > 1).Select(word => Type(word.Value)).OfType<OptionType>().Distinct().ToArray()
            is [var only] ? only : null);

    /// <summary>A ticker that is too long for an OSI root, such as <c>BANKNIFTY</c>.</summary>
    public static string? LongTicker(string cell) =>
        cell.Length is > 6 and <= 12 && !cell.AsSpan().ContainsAnyExceptInRange('A', 'Z') ? cell : null;

    /// <summary>A ticker as an OSI root: <c>^SPX</c> and <c>$SPX.X</c> are SPX, and <c>BRK.B</c> is BRKB.</summary>
    public static string? Ticker(string cell) =>
        TickerPattern().Match(cell) is { Success: true } match && !NumberParser.IsMissing(cell)
            && Letters(match.Groups["ticker"].Value) is { Length: <= 6 } ticker
            ? ticker
            : null;

    private static ParsedContract? Make(Match match, DateOnly? expiry, OptionType? type)
    {
        var strike = match.Groups["thousandths"].Success
            ? Number(match, "thousandths") / 1000m
            : decimal.Parse(match.Groups["strike"].ValueSpan, CultureInfo.InvariantCulture);
        var root = match.Groups["root"].Success ? Letters(match.Groups["root"].Value) : null;
        if (root is not null && match.Groups["weekly"].Success)
            root = WeeklyRoots.Of(root);
        return expiry is null || type is null ? null : new(root, expiry.Value, type.Value, strike, match.Groups["exchange"].Success);
    }

    /// <summary>Symbols from before 2010 give no day: monthly options then always expired on this Saturday.</summary>
    private static DateOnly? SaturdayAfterThirdFriday(int year, int month) =>
        ParsedDate.Day(year, month, 16) is { } earliest ? earliest.AddDays(DayOfWeek.Saturday - earliest.DayOfWeek) : null;

    private static string Letters(string text) => string.Concat(text.Where(char.IsAsciiLetterOrDigit)).ToUpperInvariant();

    private static int Number(Match match, string group) => int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);

    /// <summary>
    /// <c>SPY250516C00590000</c>, padded or not; and the brokers' <c>US.SPY250516C590000</c>, <c>.SPY250516C590</c> and
    /// <c>SPY_051625C590</c>.
    /// </summary>
    [GeneratedRegex($@"^US\.{Root}(?<y>[0-9]{{2}})(?<m>[0-9]{{2}})(?<d>[0-9]{{2}})(?<type>[CP])(?<thousandths>[0-9]{{3,8}})$"
        + $@"|(^|\()(O:|OPRA:|[-+.])?{Root}([ -]*(?<y>[0-9]{{2}})(?<m>[0-9]{{2}})(?<d>[0-9]{{2}})"
        + "|_(?<m>[0-9]{2})(?<d>[0-9]{2})(?<y>[0-9]{2}))"
        + $@"(?<type>[CP])((?<thousandths>[0-9]{{8}})|{Strike}){Exchange}(\.US?)?(\)|$)", Options)]
    private static partial Regex Osi();

    /// <summary><c>SPY 05/16/2025 590.00 C</c>, <c>SPY May 16 2025 $590 Call</c>, <c>SPY|20250516|590.00C</c>.</summary>
    [GeneratedRegex($@"^[$^]?{Root}([-_]USD[CT]?(_UM)?)?[ |_-]+(?<date>.{{6,20}}?)[ |_-]+\$?{AnyStrike}(?<weekly>W)?[ |_-]*"
        + "(?<type>C|P|Call|Put)(-USD[CT])?$", Options)]
    private static partial Regex Described();

    /// <summary><c>SPY US 05/16/25 C590 Equity</c>, <c>SPY16May25C590.00</c>.</summary>
    [GeneratedRegex("^(?<root>[A-Z]{1,6})( US)? ?(?<date>[0-9]{1,2}(/[0-9]{2}/|[A-Z]{3})[0-9]{2}) ?"
        + $"(?<type>[CP]) ?{Strike}( Equity| Index)?$", Options)]
    private static partial Regex TypeBeforeStrike();

    /// <summary>Cboe's <c>IBM1327L125</c>, without the description around it.</summary>
    [GeneratedRegex($"^(?<root>[A-Z]{{1,6}}[0-9]??)(?<y>[0-9]{{2}})(?<d>[0-9]{{2}})(?<code>[A-X]){Strike}{Exchange}$", Options)]
    private static partial Regex BareMonthCoded();

    [GeneratedRegex("[A-Z]?[a-z]+|[A-Z]+(?![a-z])")]
    private static partial Regex Word();

    /// <summary>Cboe's <c>13 Dec 125.00 (IBM1327L125-E)</c> from 2010 on, and <c>09 Dec 125.00 (IBM LE-E)</c> before.</summary>
    [GeneratedRegex($@"\({Root}(?<y>[0-9]{{2}})(?<d>[0-9]{{2}})(?<code>[A-X]){Strike}{Exchange}\)"
        + $@"|^(?<y>[0-9]{{2}}) [A-Z]{{3}} {Strike} \([A-Z]{{1,3}} ?(?<code>[A-X])[A-Z]{Exchange}\)", Options)]
    private static partial Regex MonthCoded();

    [GeneratedRegex(@"^[$^._]?(?<ticker>[A-Z][A-Z0-9]*([-./ ][A-Z])??)(\.X|\.US| US( Equity| Index)?|\.)?$", Options)]
    private static partial Regex TickerPattern();
}
