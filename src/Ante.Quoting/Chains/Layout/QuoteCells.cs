using Ante.Quoting.Chains.Spelling;

namespace Ante.Quoting.Chains.Layout;

/// <summary>One quote's cells. Numbers stay text, since only the whole file shows how it writes them.</summary>
internal sealed record QuoteCells
{
    public required int Line { get; init; }

    public required SpelledContract? Symbol { get; init; }

    public required string? Root { get; init; }

    public required string? Underlying { get; init; }

    public required OptionType? Type { get; init; }

    public required string Strike { get; init; }

    public required string Expiry { get; init; }

    /// <summary>The expiry in the heading of the row's section.</summary>
    public required SpelledDate? SectionExpiry { get; init; }

    public required string Bid { get; init; }

    public required string Ask { get; init; }

    public required string BidSize { get; init; }

    public required string AskSize { get; init; }

    public required string Spot { get; init; }

    public required string QuoteDate { get; init; }

    public required string LastTrade { get; init; }

    public required string DaysLeft { get; init; }

    public static QuoteCells Of(Row row, QuoteColumns columns, Captions captions)
    {
        var strike = Cell(Meaning.Strike);
        var typeAfterStrike = strike.Length > 1 && char.IsAsciiDigit(strike[^2]) ? ContractSpelling.Type(strike[^1..]) : null;
        var sizes = Cell(Meaning.Sizes).Split(['x', 'X', '*', '×'], StringSplitOptions.TrimEntries) is [_, _] both ? both : null;
        return new QuoteCells
        {
            Line = row.Line,
            Symbol = First(ContractSpelling.Contract, Meaning.Contract, Meaning.Root, Meaning.Underlying, Meaning.Unknown),
            Root = First(ContractSpelling.Ticker, Meaning.Root),
            Underlying = First(ContractSpelling.Ticker, Meaning.Underlying),
            Type = First(ContractSpelling.Type, Meaning.Type) ?? typeAfterStrike ?? columns.Type ?? captions.Type
                ?? First(ContractSpelling.Type, Meaning.Contract, Meaning.Unknown),
            Strike = typeAfterStrike is null ? strike : strike[..^1],
            Expiry = Cell(Meaning.Expiry),
            SectionExpiry = captions.Expiry,
            Bid = Cell(Meaning.Bid),
            Ask = Cell(Meaning.Ask),
            BidSize = sizes?[0] ?? Cell(Meaning.BidSize),
            AskSize = sizes?[1] ?? Cell(Meaning.AskSize),
            Spot = Cell(Meaning.Spot),
            QuoteDate = Cell(Meaning.QuoteDate),
            LastTrade = Cell(Meaning.LastTrade),
            DaysLeft = Cell(Meaning.DaysLeft),
        };

        string Cell(Meaning meaning) => row.Cells.ElementAtOrDefault(columns[meaning].FirstOrDefault(-1)) ?? "";

        // Names such as "symbol" and "root" hold a contract in one file and a ticker in the next, so the content decides.
        T? First<T>(Func<string, T?> read, params Meaning[] meanings) => meanings
            .SelectMany(meaning => columns[meaning])
            .Select(index => index < row.Cells.Length ? read(row.Cells[index]) : default)
            .FirstOrDefault(value => value is not null);
    }
}
