using System.Runtime.InteropServices;

namespace Ante.Surveillance.Tracking;

internal static class Dictionaries
{
    public static TValue At<TKey, TValue>(this Dictionary<TKey, TValue> values, TKey key)
        where TKey : notnull
        where TValue : class, new() => CollectionsMarshal.GetValueRefOrAddDefault(values, key, out _) ??= new TValue();

    /// <summary>In the order of the keys' text, so that a report reads the same however its rows came about.</summary>
    public static IEnumerable<KeyValuePair<TKey, TValue>> Sorted<TKey, TValue>(this Dictionary<TKey, TValue> values)
        where TKey : notnull => values.OrderBy(pair => pair.Key.ToString(), StringComparer.Ordinal);
}
