namespace Ante.Quoting.Chains.Layout;

/// <summary>The columns that make up one quote. A table with calls and puts side by side has two such sets.</summary>
internal sealed class QuoteColumns
{
    private readonly ILookup<Meaning, int> _columns;

    private QuoteColumns(IEnumerable<Column> columns, OptionType? type)
    {
        _columns = columns.OrderBy(column => column.Name.Rank).ToLookup(column => column.Name.Meaning, column => column.Index);
        Type = type;
    }

    /// <summary>Whether these are the calls' or the puts' columns, where the header says so.</summary>
    public OptionType? Type { get; }

    /// <summary>The columns with a meaning, the likeliest first.</summary>
    public IEnumerable<int> this[Meaning meaning] => _columns[meaning];

    /// <summary>The sets of columns in a header, or none if these cells are not a chain's header.</summary>
    /// <param name="header">The cells.</param>
    /// <param name="putsFirst">Whether a title above has named the puts before the calls.</param>
    public static QuoteColumns[] In(string[] header, bool putsFirst = false)
    {
        if (!Array.Exists(header, cell => cell.Contains("bid", StringComparison.OrdinalIgnoreCase)))
            return [];

        var columns = header.Select((cell, index) => new Column(index, ColumnName.Of(cell))).ToArray();
        if (Lacking(header).Any())
            return [];

        var bids = columns.Where(column => column.Name.Meaning == Meaning.Bid).GroupBy(column => column.Name.Rank).MinBy(rank => rank.Key)!;
        if (bids.Count() == 1)
            return [new QuoteColumns(columns, bids.Single().Name.Type)];

        var left = columns.Select(column => column.Name.Type).FirstOrDefault(type => type is not null)
            ?? (putsFirst ? OptionType.Put : OptionType.Call);
        return [Half(columns, left, place: 0), Half(columns, left == OptionType.Call ? OptionType.Put : OptionType.Call, place: 1)];
    }

    /// <summary>What these cells lack to be a chain's header.</summary>
    public static IEnumerable<string> Lacking(string[] header)
    {
        var meanings = header.Select(cell => ColumnName.Of(cell).Meaning).ToHashSet();
        if (!meanings.Contains(Meaning.Bid))
            yield return "the bid";
        if (!meanings.Contains(Meaning.Ask))
            yield return "the offer";
        if (!meanings.Overlaps([Meaning.Strike, Meaning.Contract, Meaning.Root, Meaning.Underlying]))
            yield return "the strike or the option's symbol";
    }

    /// <summary>
    /// A name that comes twice belongs once to each half, in order. One that comes once is shared, unless it tells the halves apart.
    /// </summary>
    private static QuoteColumns Half(Column[] columns, OptionType type, int place) => new(
        columns.Where(column => column.Name.Meaning != Meaning.Unknown).GroupBy(column => column.Name).SelectMany(namesakes =>
            namesakes.Key.Type is { } named ? namesakes.Where(_ => named == type)
            : namesakes.Count() > 1 ? namesakes.Skip(place).Take(1)
            : namesakes.Where(column => column.Name.Meaning is not (Meaning.Contract or Meaning.Type or Meaning.Sizes))),
        type);

    private readonly record struct Column(int Index, ColumnName Name);
}
