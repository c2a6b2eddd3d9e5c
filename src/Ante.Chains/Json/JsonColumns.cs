namespace Ante.Chains;

/// <summary>Reads the tables in JSON that are not lists of records: a list or an object for each column, or a list for each row.</summary>
internal static class JsonColumns
{
    private const int MaxLengthOfNames = 1 << 16;

    private static readonly string[] KeysOfAName = ["name", "field", "key", "id", "title", "label"];

    /// <summary>The names in a list such as <c>["strike", "bid", "ask"]</c>, or null if they are not those of a chain's columns.</summary>
    public static string[]? NamesIn(JsonValue list, JsonNames names)
    {
        if (!list.IsList || list.Length > MaxLengthOfNames || !list.Mentions("bid"))
            return null;

        var header = list.Members.Select(column => NameOf(column.Value)).ToArray();
        return header.Any(name => names.Names[name].Kind == ColumnKind.Bid) && header.Any(name => names.Names[name].Kind == ColumnKind.Ask)
            ? header
            : null;
    }

    /// <summary>The members that are the columns of a table, or none if the object is no table.</summary>
    public static List<JsonMember> In(List<JsonMember> members, JsonScope scope, JsonNames names)
    {
        var prices = members.Find(member => !member.Value.IsPlain && names.Names[member.Key].IsPrice).Value;
        if (prices.Members.FirstOrDefault() is not { Key: not null, Value.IsList: false } first)
            return [];

        var columns = members.FindAll(member => !member.Value.IsPlain && member.Value.IsList == prices.IsList);
        var labels = columns.FindAll(column => Labels(names.Names[column.Key].Kind));
        if (prices.IsList)
            return labels.Count > 0 ? columns : scope.Strikes is { } beside ? [beside, .. columns] : [];

        // Under a strike, numbers as keys are the prices of a book.
        var key = names.Keys[first.Key];
        var isIndex = key.Number is null
            ? key.IsData
            : !scope.Cells.NamesAContract && !members.Exists(member => member.Value.IsPlain
                && (names.Names[member.Key].Kind == ColumnKind.Strike || ContractParser.Contract(member.Value.Text) is not null));
        var isShared = names.Names[$"bid{ColumnPath.Separator}{first.Key}"].Kind == ColumnKind.Unknown
            && !prices.Members.Take(10).Any(member => ColumnPath.IsWrapper(ColumnName.WordOf(member.Key)))
            && labels.Exists(column => column.Value.Members.FirstOrDefault().Key == first.Key);
        return isIndex || isShared
            ? columns.FindAll(column => names.Names[column.Key].IsPrice || (KeysOf(column).FirstOrDefault() is { } label
                && (names.Keys[label].IsData || prices.Members.Any(cell => cell.Key == label))))
            : [];
    }

    /// <summary>Each row's key and members.</summary>
    /// <exception cref="FormatException">The lists differ in length, so their rows cannot be matched.</exception>
    public static IEnumerable<(string Key, List<JsonMember> Members)> Rows(List<JsonMember> columns, JsonNames names, string file)
    {
        var prices = columns.Find(column => names.Names[column.Key].IsPrice);
        if (prices.Value.IsObject)
        {
            return columns.TrueForAll(column => KeysOf(column).SequenceEqual(KeysOf(prices)))
                ? Zip(columns)
                : Join(columns.FindAll(column => names.Names[column.Key].Kind != ColumnKind.Unknown));
        }

        var count = prices.Value.Members.Count();
        var counted = columns.ConvertAll(column => (Column: column, Count: column.Value.Members.Count()));
        var (odd, oddCount) =
            counted.Find(it => it.Count != count && it.Count > 1 && names.Names[it.Column.Key].Kind != ColumnKind.Unknown);
        if (odd.Key is not null)
            throw new FormatException($"{file}: '{prices.Key}' has {count} values but '{odd.Key}' has {oddCount}: they must pair up");

        // A list of one value holds for every row, as R writes a plain value so.
        var constants = counted.Where(it => it.Count == 1 && count != 1).Select(it => it.Column).ToList();
        return Zip([.. counted.Where(it => it.Count == count).Select(it => it.Column)])
            .Select(row => (row.Key, (List<JsonMember>)[.. row.Members, .. constants]));
    }

    private static bool Labels(ColumnKind kind) =>
        kind is ColumnKind.Strike or ColumnKind.Contract or ColumnKind.Root or ColumnKind.Underlying or ColumnKind.QuoteDate;

    private static IEnumerable<string> KeysOf(JsonMember column) => column.Value.Members.Select(cell => cell.Key);

    private static string NameOf(JsonValue column) => column.IsPlain
        ? column.Text
        : KeysOfAName.SelectMany(key => column.Members.Where(member => member.Key == key)).FirstOrDefault().Value.Text;

    private static IEnumerable<(string Key, List<JsonMember> Members)> Zip(List<JsonMember> columns)
    {
        var cursors = columns.ConvertAll(column => (column.Key, Cells: column.Value.Members.GetEnumerator()));
        while (cursors.TrueForAll(cursor => cursor.Cells.MoveNext()))
            yield return (cursors[0].Cells.Current.Key, cursors.ConvertAll(cursor => cursor.Cells.Current with { Key = cursor.Key }));
    }

    /// <summary>For columns that lack some keys, or have them in another order. It holds the whole table, which zipping does not.</summary>
    private static IEnumerable<(string Key, List<JsonMember> Members)> Join(List<JsonMember> columns) =>
        from column in columns
        from cell in column.Value.Members
        group cell with { Key = column.Key } by cell.Key into row
        select (row.Key, row.ToList());
}
