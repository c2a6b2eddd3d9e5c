namespace Ante.Chains;

/// <summary>Remembers what a function gave. A large file repeats its keys, tickers and prices, which are slow to read.</summary>
internal sealed class Memo<TKey, TValue>(Func<TKey, TValue> compute, IEqualityComparer<TKey>? comparer = null, int capacity = 1 << 15)
    where TKey : notnull
{
    private readonly Dictionary<TKey, TValue> _known = new(comparer);

    public TValue this[TKey key]
    {
        get
        {
            if (_known.TryGetValue(key, out var value))
                return value;
            if (_known.Count == capacity)
                _known.Clear();
            return _known[key] = compute(key);
        }
    }
}
