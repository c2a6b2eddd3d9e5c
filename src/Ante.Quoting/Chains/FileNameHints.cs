using System.Text.RegularExpressions;
using Ante.Quoting.Chains.Spelling;

namespace Ante.Quoting.Chains;

/// <summary>
/// What a name such as <c>aapl-calls-exp-2025-06-20-05-16-2025.csv</c> suggests: the last resort when the rows do not say.
/// </summary>
internal sealed partial class FileNameHints
{
    public FileNameHints(string path)
    {
        var name = Path.GetFileNameWithoutExtension(path);
        var words = Word().Matches(name).Select(match => match.Value).ToArray();
        Ticker = words.Where(word => !Commonplace().IsMatch(word) && SpelledDate.MonthOf(word) is null)
            .Select(ContractSpelling.Ticker)
            .FirstOrDefault();
        Type = words.Where(word => word.Length > 2).Select(ContractSpelling.Type).OfType<OptionType>().Distinct().ToArray() is [var only]
            ? only
            : null;

        var expiry = ExpiryPart().Match(name);
        Expiry = expiry.Success ? SpelledDate.Find(expiry.Value)?.MonthFirst : null;
        Date = SpelledDate.Find(name.Remove(expiry.Index, expiry.Length))?.MonthFirst;
    }

    public string? Ticker { get; }

    public OptionType? Type { get; }

    public DateOnly? Expiry { get; }

    public DateOnly? Date { get; }

    [GeneratedRegex("[A-Za-z]+")]
    private static partial Regex Word();

    [GeneratedRegex("^((option|chain|call|put|quote|price|strike)s?|data|date|exp|expiry|eod|ed|export"
        + "|test|sample|file|table|stdin|copy|cboe|yahoo)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Commonplace();

    [GeneratedRegex("exp(iry|iration)?[-_ ]?[0-9]{4}[-_]?[0-9]{2}[-_]?[0-9]{2}", RegexOptions.IgnoreCase)]
    private static partial Regex ExpiryPart();
}
