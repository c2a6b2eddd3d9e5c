using System.Globalization;

namespace Ante.Chains;

/// <summary>Picks a quote's cells out of a row. What the row does not say comes from around it.</summary>
internal sealed class QuoteCellReader
{
    private static readonly ColumnKind[] SymbolColumns = [ColumnKind.Contract, ColumnKind.Root, ColumnKind.Underlying];

    private readonly Func<string, ParsedContract?> _contract = Remembering(ContractParser.Contract);
    private readonly Func<string, ParsedContract?> _likelyContract = Remembering(ContractParser.LikelyContract);
    private readonly Func<string, string?> _ticker = Remembering(ContractParser.Ticker);

    public QuoteCells Read(Row row, QuoteColumns columns, QuoteCells around)
    {
        var (strike, typeInStrike) = SplitStrike(Cell(ColumnKind.Strike, ""));
        var expiry = Cell(ColumnKind.Expiry, "");
        var type = First(ContractParser.Type, ColumnKind.Type) ?? typeInStrike
            ?? TypeByFlag(Cell(ColumnKind.IsCall, ""), OptionType.Call, OptionType.Put)
            ?? TypeByFlag(Cell(ColumnKind.IsPut, ""), OptionType.Put, OptionType.Call);
        var symbol = First(_contract, SymbolColumns) ?? (columns.HasPrices || strike == "" ? FirstUnnamed() : null)
            ?? (First(_likelyContract, SymbolColumns) is { } likely && Suits(likely, strike, type) ? likely : default(ParsedContract?))
            ?? (around.Symbol is { } outer && (strike == "" || expiry == "") && Suits(outer, strike, type ?? columns.Type) ? outer : null);
        var sizes = Cell(ColumnKind.Sizes, "").Split(['x', 'X', '*', '×'], StringSplitOptions.TrimEntries) is [_, _] both ? both : null;
        return new QuoteCells
        {
            Line = row.Line,
            Symbol = symbol,
            Root = First(_ticker, ColumnKind.Root),
            Underlying = First(_ticker, ColumnKind.Underlying),
            SectionTicker = First(ContractParser.LongTicker, ColumnKind.Underlying) ?? around.SectionTicker,
            Type = type ?? symbol?.Type ?? columns.Type ?? around.Type
                ?? (columns.HasPrices ? First(ContractParser.Type, ColumnKind.Contract, ColumnKind.Unknown) : null),
            Strike = strike == "" ? around.Strike : strike,
            Expiry = expiry == "" ? around.Expiry : expiry,
            SectionExpiry = expiry == "" || around.Expiry == "" ? around.SectionExpiry : around.Expiry,
            FiledUnder = around.FiledUnder,
            Bid = Cell(ColumnKind.Bid, ""),
            Ask = Cell(ColumnKind.Ask, ""),
            BidSize = sizes?[0] ?? Cell(ColumnKind.BidSize, around.BidSize),
            AskSize = sizes?[1] ?? Cell(ColumnKind.AskSize, around.AskSize),
            Spot = Cell(ColumnKind.Spot, around.Spot),
            QuoteDate = WithTime(Cell(ColumnKind.QuoteDate, around.QuoteDate), Cell(ColumnKind.TimeOfDay, "")),
            LastTrade = Cell(ColumnKind.LastTrade, around.LastTrade),
            DaysLeft = Cell(ColumnKind.DaysLeft, around.DaysLeft),
        };

        string Cell(ColumnKind kind, string otherwise) =>
            columns[kind] is [var index, ..] && index < row.Cells.Length && row.Cells[index] is not "" and var cell ? cell : otherwise;

        ParsedContract? FirstUnnamed() => First(cell => cell.Length < 9 ? null : ContractIn(cell), ColumnKind.Unknown);

        // Names such as "symbol" and "root" hold a contract in one file and a ticker in the next, so the content decides.
        T? First<T>(Func<string, T?> read, params ReadOnlySpan<ColumnKind> kinds)
        {
            foreach (var kind in kinds)
            {
                foreach (var index in columns[kind])
                {
                    if (index < row.Cells.Length && read(row.Cells[index]) is { } value)
                        return value;
                }
            }

            return default;
        }
    }

    private static Func<string, T> Remembering<T>(Func<string, T> read)
    {
        var memo = new Memo<string, T>(read);
        return cell => memo[cell];
    }

    private static bool Suits(ParsedContract contract, string strike, OptionType? type) => (type is null || type == contract.Type)
        && (!decimal.TryParse(strike, NumberStyles.Float, CultureInfo.InvariantCulture, out var given) || given == contract.Strike);

    private static (string Strike, OptionType? Type) SplitStrike(string cell) =>
        cell is [.., >= '0' and <= '9', > '9'] && ContractParser.Type(cell[^1..]) is { } type ? (cell[..^1], type) : (cell, null);

    private static OptionType? TypeByFlag(string cell, OptionType ifSet, OptionType ifNot) => cell.ToUpperInvariant() switch
    {
        "TRUE" or "1" or "1.0" or "Y" or "YES" => ifSet,
        "FALSE" or "0" or "0.0" or "N" or "NO" => ifNot,
        _ => null,
    };

    private static string WithTime(string date, string milliseconds) =>
        date.Length == 8 && int.TryParse(milliseconds, CultureInfo.InvariantCulture, out var time) && time is >= 0 and < 86_400_000
            ? string.Create(CultureInfo.InvariantCulture, $"{date} {TimeSpan.FromMilliseconds(time):hh\\:mm\\:ss}")
            : date;

    /// <summary>Most of the columns that have no known name hold numbers, which are not worth remembering.</summary>
    private ParsedContract? ContractIn(string cell) => cell.AsSpan().ContainsAnyInRange('A', 'z') ? _contract(cell) : null;
}
