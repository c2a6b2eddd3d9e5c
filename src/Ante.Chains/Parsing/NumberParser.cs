using System.Globalization;
using System.Text.RegularExpressions;

namespace Ante.Chains;

/// <summary>Reads one file's numbers. The comma in <c>1,234</c> may mark decimals or thousands; the file's other numbers decide.</summary>
internal sealed partial class NumberParser(IEnumerable<string> cells)
{
    private readonly char? _decimalMark =
        cells.Select(cell => DecimalMarkOf(StripSymbols(cell))).OfType<char>().Distinct().Take(2).ToArray() is [var only] ? only : null;

    /// <summary>Whether the cell is one of the ways in which files say "nothing here".</summary>
    public static bool IsMissing(string cell) => !cell.AsSpan().ContainsAnyInRange('0', '9') && Missing().IsMatch(cell);

    public static bool IsNumeric(string cell) => cell.Length > 0
        && double.TryParse(StripSymbols(cell).Replace(",", "", StringComparison.Ordinal), CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number);

    /// <summary>Null if the cell is not a number, or is ambiguous.</summary>
    public decimal? Read(string cell)
    {
        var bare = StripSymbols(cell);
        var mark = DecimalMarkOf(bare) ?? _decimalMark;
        if (mark is null && bare.Contains(','))
            return null;

        var groupMark = mark == ',' ? '.' : ',';
        if (bare.Contains(groupMark) && !Grouped().IsMatch(bare))
            return null;

        var plain = bare.Replace(groupMark.ToString(), "", StringComparison.Ordinal).Replace(',', '.');
        return decimal.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;
    }

    public bool IsAmbiguous(string cell) =>
        _decimalMark is null && StripSymbols(cell) is var bare && bare.Contains(',') && AmbiguousSeparator().IsMatch(bare);

    /// <summary>Undoes floating-point noise, in single precision too: 2080.3001 and 0.30000000000000004 are whole cents.</summary>
    public static decimal RoundFloatNoise(decimal price)
    {
        var cents = Math.Round(price, 2);
        return Math.Abs(price - cents) <= 0.00005m + (price * 0.0000001m) ? cents : Math.Round(price, 4);
    }

    private static string StripSymbols(string cell) =>
        cell.AsSpan().ContainsAnyExceptInRange(',', '9') ? CurrencyOrSpacing().Replace(cell, "") : cell;

    /// <summary>The decimal mark, if this number alone shows it.</summary>
    private static char? DecimalMarkOf(string bare)
    {
        var last = bare.AsSpan().LastIndexOfAny('.', ',');
        if (last < 0 || !char.IsAsciiDigit(bare[^1]) || AmbiguousSeparator().IsMatch(bare))
            return null;

        var repeats = bare.IndexOf(bare[last], StringComparison.Ordinal) < last;
        return !repeats ? bare[last] : bare[last] == '.' ? ',' : '.';
    }

    [GeneratedRegex(@"^(|[-–—.]+|#?n/?a[nt]?|null|none|nil|<\w+>|\\n)$", RegexOptions.IgnoreCase)]
    private static partial Regex Missing();

    [GeneratedRegex(@"\p{Sc}|USD|^'|(?<=[0-9])[ '’](?=[0-9]{3}(?![0-9]))")]
    private static partial Regex CurrencyOrSpacing();

    [GeneratedRegex(@"^[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex AmbiguousSeparator();

    [GeneratedRegex(@"^[0-9]{1,3}([.,][0-9]{2,3})*[.,][0-9]{3}([.,][0-9]*)?$")]
    private static partial Regex Grouped();
}
