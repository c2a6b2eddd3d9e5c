namespace Ante.Chains;

/// <summary>The columns that make up one quote. A table with calls and puts side by side has two such sets.</summary>
internal sealed class QuoteColumns
{
    /// <summary>Names so short that they mean other things too. Each counts only beside its partner.</summary>
    private static readonly Dictionary<string, string> Partners = new()
    {
        ["bs"] = "as",
        ["as"] = "bs",
        ["bp"] = "ap",
        ["ap"] = "bp",
        ["t"] = "bp",
    };

    private readonly int[][] _columns;

    private QuoteColumns(IEnumerable<Column> columns, OptionType? type)
    {
        var byKind = columns.OrderBy(column => column.Name.Rank).ToLookup(column => column.Name.Kind, column => column.Index);
        _columns = Array.ConvertAll(Enum.GetValues<ColumnKind>(), kind => byKind[kind].ToArray());
        Type = type;
    }

    /// <summary>Whether these are the calls' or the puts' columns, where the header says so.</summary>
    public OptionType? Type { get; }

    public bool HasPrices => Has(ColumnKind.Bid) || Has(ColumnKind.Ask);

    /// <summary>The columns of one kind, the likeliest first.</summary>
    public int[] this[ColumnKind kind] => _columns[(int)kind];

    public bool Has(ColumnKind kind) => this[kind].Length > 0;

    /// <summary>Whether a row is a chain's header. The first test is only a quick way past the rows of quotes.</summary>
    public static bool IsHeader(string[] cells) => Array.Exists(cells, MayNameTheBid) && !Missing(cells).Any();

    /// <summary>The sets of columns in a header. A title above may have named the puts first.</summary>
    public static QuoteColumns[] In(string[] header, Func<string, ColumnName> nameOf, bool putsFirst = false)
    {
        var columns = ColumnsOf(header, nameOf);
        var bids = columns.Where(column => column.Name.Kind == ColumnKind.Bid).GroupBy(column => column.Name.Rank).MinBy(rank => rank.Key);
        var prices = Array.FindAll(columns, column => column.Name.IsPrice);
        var first = bids?.First() ?? prices.FirstOrDefault();
        var hasBothTypes = first.Name.Type is { } one && Array.Exists(prices, column => column.Name.Type is { } other && other != one);
        if (!hasBothTypes && (bids?.Count() is null or 1 || AreOneBid([.. bids!], columns)))
            return [new QuoteColumns(columns, first.Name.Type)];

        var left = columns.Select(column => column.Name.Type).FirstOrDefault(type => type is not null)
            ?? (putsFirst ? OptionType.Put : OptionType.Call);
        return [Half(columns, left, place: 0), Half(columns, left == OptionType.Call ? OptionType.Put : OptionType.Call, place: 1)];
    }

    /// <summary>What these cells lack to be a chain's header.</summary>
    public static IEnumerable<string> Missing(string[] header)
    {
        var kinds = ColumnsOf(header, ColumnName.Of).Select(column => column.Name.Kind).ToHashSet();
        if (!kinds.Contains(ColumnKind.Bid))
            yield return "the bid";
        if (!kinds.Contains(ColumnKind.Ask))
            yield return "the offer";
        if (!kinds.Overlaps([ColumnKind.Strike, ColumnKind.Contract, ColumnKind.Root, ColumnKind.Underlying]))
            yield return "the strike or the option's symbol";
    }

    private static bool MayNameTheBid(string cell) => cell.Contains("bid", StringComparison.OrdinalIgnoreCase)
        || cell.Equals("bp", StringComparison.OrdinalIgnoreCase)
        || (cell.Contains("buy", StringComparison.OrdinalIgnoreCase) && cell.Contains("price", StringComparison.OrdinalIgnoreCase));

    private static Column[] ColumnsOf(string[] header, Func<string, ColumnName> nameOf)
    {
        var words = Array.ConvertAll(header, ColumnName.WordOf);
        var columns = header.Select((cell, index) => new Column(
            index, words[index], Partners.TryGetValue(words[index], out var partner) && !words.Contains(partner) ? default : nameOf(cell)))
            .ToArray();

        // As in "Bid, Size, Ask, Size": where every price has a column of that name, they belong together in order.
        var prices = Array.FindAll(columns, column => column.Name.IsPrice);
        var sizes = Array.FindAll(columns, column => column.Word is "size" or "qty" or "quantity");
        if (sizes.Length > 1 && sizes.Length == prices.Length)
        {
            foreach (var (size, price) in sizes.Zip(prices))
            {
                var kind = price.Name.Kind == ColumnKind.Bid ? ColumnKind.BidSize : ColumnKind.AskSize;
                columns[size.Index] = size with { Name = price.Name with { Kind = kind, Rank = ColumnPath.RankOfAKey } };
            }
        }

        return columns;
    }

    /// <summary>Whether the columns are one option's bid under two names, such as <c>bid</c> and <c>bidPrice</c>.</summary>
    private static bool AreOneBid(Column[] bids, Column[] columns) => bids.DistinctBy(bid => bid.Word).Count() == bids.Length
        && Array.TrueForAll(bids, bid => bid.Name.Type is null)
        && (bids[0].Name.Rank >= ColumnPath.RankOfAKey
            || (!Array.Exists(columns, column => column.Name.Type is not null)
                && (columns.Count(column => column.Name.Kind == ColumnKind.Type) == 1
                    || columns.Count(column => column.Name.Kind == ColumnKind.Contract) == 1
                    || !Array.Exists(columns, column => column.Name.Kind == ColumnKind.Strike))));

    /// <summary>
    /// Picks the calls' or the puts' columns. Of two columns with one name, the first belongs to the left half and the second to the right.
    /// A single column serves both halves, unless it holds what differs between them: the symbol, the type or the sizes.
    /// </summary>
    private static QuoteColumns Half(Column[] columns, OptionType type, int place) => new(
        columns.Where(column => column.Name.Kind != ColumnKind.Unknown).GroupBy(column => column.Name).SelectMany(sameName =>
            sameName.Key.Type is { } named ? sameName.Where(_ => named == type)
            : sameName.Count() > 1 ? sameName.Skip(place).Take(1)
            : sameName.Where(column => column.Name.Kind is not (ColumnKind.Contract or ColumnKind.Type or ColumnKind.Sizes))),
        type);

    private readonly record struct Column(int Index, string Word, ColumnName Name);
}
