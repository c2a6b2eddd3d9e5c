namespace Ante.WebConsole.Market;

internal static class Ordered
{
    /// <summary>How many items pass a test that, once it has failed, fails for all the rest.</summary>
    public static int CountWhile<T>(IReadOnlyList<T> items, Func<T, bool> passes)
    {
        var (low, high) = (0, items.Count);
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = passes(items[middle]) ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>Adds an item, and drops the oldest beyond a number.</summary>
    public static void Keep<T>(this Queue<T> recent, T item, int most)
    {
        recent.Enqueue(item);
        if (recent.Count > most)
            recent.Dequeue();
    }
}
