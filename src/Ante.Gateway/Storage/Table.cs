using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Ante.Gateway.Storage;

internal interface ITable
{
    /// <summary>The rows that changed since the last call, or all of them. A row that was removed has no bytes.</summary>
    IEnumerable<(string Key, byte[] Row)> TakeChanges(bool all);

    void Load(string key, ReadOnlySpan<byte> row);
}

/// <summary>Rows that last through a restart. Whoever changes a row must <see cref="Put"/> it before the next commit.</summary>
internal sealed class Table<TRow>(JsonTypeInfo<TRow> json) : ITable
    where TRow : class
{
    private readonly Dictionary<string, TRow> _rows = [];
    private HashSet<string> _changed = [];

    public IReadOnlyCollection<TRow> Rows => _rows.Values;

    public TRow? Find(string key) => _rows.GetValueOrDefault(key);

    public TRow Put(string key, TRow row)
    {
        _changed.Add(key);
        return _rows[key] = row;
    }

    public void Remove(string key)
    {
        _rows.Remove(key);
        _changed.Add(key);
    }

    /// <summary>Removes all but the newest of the rows that have an age; those with none are still needed.</summary>
    public void Trim(int keep, Func<string, TRow, long?> timeOf)
    {
        var aged = _rows.Select(row => (row.Key, Time: timeOf(row.Key, row.Value))).Where(row => row.Time is not null).ToList();
        foreach (var (key, _) in aged.OrderBy(row => row.Time).Take(aged.Count - keep))
            Remove(key);
    }

    public IEnumerable<(string Key, byte[] Row)> TakeChanges(bool all)
    {
        if (!all && _changed.Count == 0)
            return [];

        IEnumerable<string> keys = all ? _rows.Keys : _changed;
        _changed = [];
        return keys.Select(key => (key, Find(key) is { } row ? JsonSerializer.SerializeToUtf8Bytes(row, json) : []));
    }

    public void Load(string key, ReadOnlySpan<byte> row)
    {
        if (row.IsEmpty)
            _rows.Remove(key);
        else
            _rows[key] = JsonSerializer.Deserialize(row, json)!;
    }
}
