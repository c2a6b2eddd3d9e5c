using System.Globalization;

namespace Ante.Chains;

/// <summary>
/// An object laid out as a row. Its cells are its plain values, and those of the objects inside it that only wrap a value or describe
/// it further. Whatever may hold quotes of its own is left in <see cref="Children"/>.
/// </summary>
internal sealed class JsonRecord
{
    /// <summary>Anything longer is not part of one record.</summary>
    private const int MaxPartLength = 1 << 14;

    private readonly JsonNames _names;
    private readonly List<string> _paths = [];
    private readonly List<string> _cells = [];

    public JsonRecord(IEnumerable<JsonMember> members, JsonNames names)
    {
        _names = names;
        foreach (var member in members)
        {
            var count = _paths.Count;
            if (TryAdd(member.Key, member, isOwn: true))
                continue;

            _paths.RemoveRange(count, _paths.Count - count);
            _cells.RemoveRange(count, _cells.Count - count);
            Children.Add(member);
        }

        (Header, Cells) = ([.. _paths], [.. _cells]);
    }

    public string[] Header { get; }

    public string[] Cells { get; }

    public List<JsonMember> Children { get; } = [];

    /// <summary>The names of columns, if the object gives them for rows that are plain lists.</summary>
    public string[]? ColumnNames { get; private set; }

    private static string Join(string path, string key) => $"{path}{ColumnPath.Separator}{key}";

    /// <summary>The date in an object of just a year, a month and a day, or in a list of them.</summary>
    private static string? DateIn(JsonMember[] members)
    {
        if (members is [{ Key: "", Value.Length: 4 } first, var second, var third])
            members = [first with { Key = "y" }, second with { Key = "m" }, third with { Key = "d" }];
        return Part(members, "year", "y") is { } year && Part(members, "month", "m") is { } month && Part(members, "day", "d") is { } day
            ? ParsedDate.Day(year, month, day)?.ToString("O", CultureInfo.InvariantCulture)
            : null;
    }

    private static int? Part(JsonMember[] members, string name, string letter) =>
        Array.Find(members, member => member.Key == letter || member.Key.Equals(name, StringComparison.OrdinalIgnoreCase)) is
        { Key: not null } found && int.TryParse(found.Value.Text, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    /// <summary>False if the value may hold quotes of its own.</summary>
    private bool TryAdd(string path, JsonMember member, bool isOwn)
    {
        var value = member.Value;
        if (value.IsPlain)
        {
            // Only the record's own cells are searched for a symbol or a type that has no known name.
            if (isOwn || _names.Names[path].Kind != ColumnKind.Unknown)
                Add(path, value.Text);
            return isOwn || !_names.Names[path].IsPrice;
        }

        var key = _names.Keys[member.Key];
        if (key.IsData || value.Length > MaxPartLength)
            return false;
        if (isOwn && (key.Side is not null || _names.Names[path].IsPrice))
        {
            AddSide(path, value);
            return true;
        }

        if (key.Side is not null && _names.Names[Join(path, "price")].IsPrice)
            return false;

        var (members, name) = (value.Members.ToArray(), _names.Names[path]);
        if (name.Kind is ColumnKind.Expiry or ColumnKind.QuoteDate or ColumnKind.LastTrade && DateIn(members) is { } date)
        {
            Add(Join(path, "value"), date);
            return true;
        }

        if (value.IsList)
        {
            if (JsonColumns.NamesIn(value, _names) is not { } columns)
                return members is [] || (members is [var only] && TryAdd(path, member with { Value = only.Value }, isOwn));
            ColumnNames = columns;
            return true;
        }

        // A lone value is that of the key above it, unless its own key says what it is.
        if (members is [{ Value.IsPlain: true } lone]
            && name.Kind is not (ColumnKind.Unknown or ColumnKind.Contract or ColumnKind.Underlying)
            && _names.Names[Join(path, lone.Key)].Kind == ColumnKind.Unknown)
        {
            members = [lone with { Key = "value" }];
        }

        return Array.TrueForAll(members, inner => TryAdd(Join(path, inner.Key), inner, isOwn: false));
    }

    private void AddSide(string path, JsonValue value)
    {
        var name = _names.Names[Join(path, "value")];
        var (price, size) = JsonBookSide.Read(value, name.Kind == ColumnKind.Bid, _names);
        Add(Join(path, "value"), price);
        if (size is not null)
            Add(Join($"{name.Type}{name.Kind}Size", "value"), size);
    }

    private void Add(string path, string cell)
    {
        _paths.Add(path);
        _cells.Add(cell);
    }
}
