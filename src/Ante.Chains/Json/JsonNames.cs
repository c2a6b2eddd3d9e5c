namespace Ante.Chains;

/// <summary>What the keys of one file mean. Each is worked out once, however many records repeat it.</summary>
internal sealed class JsonNames
{
    private const int MaxShapes = 1 << 10;

    public JsonNames() => Columns = new(header => QuoteColumns.In(header, key => Names[key]), new SameKeys(), MaxShapes);

    public Memo<string, ColumnName> Names { get; } = new(ColumnName.Of);

    public Memo<string, JsonKey> Keys { get; } = new(JsonKey.Of);

    public Memo<string[], QuoteColumns[]> Columns { get; }

    private sealed class SameKeys : IEqualityComparer<string[]>
    {
        public bool Equals(string[]? x, string[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(string[] keys) => keys.Aggregate(0, (hash, key) => HashCode.Combine(hash, key));
    }
}
