namespace Ante.Chains;

/// <summary>Finds the quotes in CSV and similar text. A header may come at any row, and again for each section.</summary>
internal sealed class DelimitedLayout(ChainTable table, string name, ImportNotes notes)
{
    private const int MaxTitleRows = 200;

    private readonly QuoteCellReader _cells = new();
    private QuoteColumns[] _halves = [];
    private string[] _header = [];
    private int? _loneTypeColumn;
    private OptionType? _firstType;

    public void Read(ReadOnlyMemory<byte> text)
    {
        // The separator is the one under which a header appears. Failing that, the row that came nearest explains why not.
        var nearest = DelimitedText.Separators
            .SelectMany(separator => DelimitedText.Split(text, separator).Take(MaxTitleRows).Select(row => (separator, row)))
            .Select(split => (split.separator, split.row.Line, Missing: QuoteColumns.Missing(split.row.Cells).ToArray()))
            .MinBy(candidate => candidate.Missing.Length);
        var rows = DelimitedText.Split(text, nearest.separator).Where(row => !row.IsBlank);
        if (HoldsObjects([.. rows.Take(MaxTitleRows)]))
        {
            new JsonLayout(table, name, notes).Read(rows.First().Cells, rows.Skip(1));
            return;
        }

        if (nearest.Missing.Length > 0)
        {
            throw new FormatException(nearest.Missing.Length < 3
                ? $"{name}:{nearest.Line}: no column holds {string.Join(" or ", nearest.Missing)}"
                : $"{name}: no row names the columns of an option chain, such as Strike, Bid and Ask");
        }

        foreach (var row in rows)
            Add(row);
    }

    /// <summary>Whether the bids lie in objects inside cells, which is how pandas saves nested JSON as CSV.</summary>
    private static bool HoldsObjects(Row[] rows)
    {
        var objects = rows.Skip(1).SelectMany(row => row.Cells.Index()).Where(cell => cell.Item is ['{', '\'' or '"', .., '}']).ToArray();
        if (objects.Length == 0)
            return false;

        return QuoteColumns.IsHeader(rows[0].Cells)
            ? Array.Exists(objects, cell => ColumnName.Of(rows[0].Cells.ElementAtOrDefault(cell.Index) ?? "").IsPrice)
            : !Array.Exists(rows, row => QuoteColumns.IsHeader(row.Cells));
    }

    /// <summary>TOT and SUM are tickers too, so they count only in the case of a word.</summary>
    private static bool IsTotal(Row row) => Array.Find(row.Cells, cell => cell.Length > 0) is { } first && (first is "Tot" or "Sum"
        || first.TrimEnd(':').ToUpperInvariant() is "TOTAL" or "TOTALS" or "SUBTOTAL" or "GRAND TOTAL" or "AVERAGE");

    /// <summary>The one column of types, in a header whose names do not tell the calls' columns from the puts'.</summary>
    private static int? LoneTypeColumn(string[] header)
    {
        var names = Array.ConvertAll(header, ColumnName.Of);
        return !Array.Exists(names, name => name.Type is not null)
            && names.Index().Where(column => column.Item.Kind == ColumnKind.Type).ToArray() is [var only]
                ? only.Index
                : null;
    }

    private void Add(Row row)
    {
        if (QuoteColumns.IsHeader(row.Cells))
        {
            (_halves, _header) = (QuoteColumns.In(row.Cells, ColumnName.Of, table.Captions.PutsFirst), row.Cells);
            if (_halves.Length == 2 && row.Cells.Count(cell => cell.Equals("bid", StringComparison.OrdinalIgnoreCase)) > 2)
                throw new FormatException($"{name}:{row.Line}: more than two columns are named Bid: keep the calls' and the puts'");
            (_loneTypeColumn, _firstType) = (_halves.Length == 2 ? LoneTypeColumn(_header) : null, null);
            table.ReadHeader(_header, _halves[0]);
            return;
        }

        var quotes = Array.ConvertAll(_halves, half => _cells.Read(row, half, table.Captions.Section));
        if (!Array.Exists(quotes, quote => quote.NamesAContract))
        {
            table.Captions.Read(row, isBelowHeader: _halves.Length > 0);
            if ((_halves.Length > 0 && row.Cells.Count(cell => cell.Length > 0) > 2)
                || Array.Exists(quotes, quote => NumberParser.IsNumeric(quote.Bid) && NumberParser.IsNumeric(quote.Ask)))
            {
                notes.LeaveOut("with neither an option symbol nor a strike", row.Line, row.Text);
            }
        }
        else if (Array.TrueForAll(quotes, quote => quote.Symbol is null) && IsTotal(row))
        {
            notes.LeaveOut("of totals", row.Line, row.Text);
        }
        else if (row.Cells.Length > _header.Length && row.Cells.Skip(NamedColumns()).Any(cell => cell.Length > 0))
        {
            notes.LeaveOut("with more cells than the header has columns", row.Line, row.Text);
        }
        else if (row.Cells.Length < _header.Length && row.Cells.Length <= LastPriceColumn() + 1)
        {
            notes.LeaveOut("cut short", row.Line, row.Text);
        }
        else
        {
            RequireOneMeaning(row);
            foreach (var quote in quotes.Where(quote => quotes.Length == 1 || !quote.IsEmptyHalf))
                table.Quotes.Add(quote);
        }
    }

    /// <summary>Two bids are a call's and a put's, unless a column says that some rows are calls and others puts.</summary>
    private void RequireOneMeaning(Row row)
    {
        if (_loneTypeColumn is { } column && ContractParser.Type(row.Cells.ElementAtOrDefault(column) ?? "") is { } type
            && type != (_firstType ??= type))
        {
            throw new FormatException(
                $"{name}:{row.Line}: '{_header[column]}' makes each row one option, but two columns hold a bid: keep the option's own");
        }
    }

    private int NamedColumns() => Array.FindLastIndex(_header, cell => cell.Length > 0) + 1;

    private int LastPriceColumn() =>
        _halves.Max(half => Math.Max(half[ColumnKind.Bid].FirstOrDefault(), half[ColumnKind.Ask].FirstOrDefault()));
}
