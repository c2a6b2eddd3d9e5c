namespace Ante.Engine.Spreads;

/// <summary>
/// Limits the strategies that each member keeps locked or crossed. Every such strategy has a spread that reached its other side when it
/// was booked. Only those spreads count, so no member can use up another's share.
/// </summary>
internal sealed class CrossingShares
{
    private readonly NumberTable<int> _spreadsInStrategy = new();
    private readonly NumberTable<int> _strategiesInSeries = new();

    public bool HasRoom(int member, Strategy strategy)
    {
        if (_spreadsInStrategy.Find(NumberKey.Of(member, strategy.Index)) > 0)
            return true;

        foreach (var leg in strategy.Legs)
        {
            if (_strategiesInSeries.Find(NumberKey.Of(member, leg.Series.Serial)) >= Limits.StrategiesCrossedByAMember)
                return false;
        }

        return true;
    }

    /// <summary>The change is 1 for such a spread that comes, and -1 for one that leaves.</summary>
    public void Count(int member, Strategy strategy, int change)
    {
        var spreads = Add(_spreadsInStrategy, NumberKey.Of(member, strategy.Index), change);
        if (spreads != 0 && spreads != change)
            return;

        foreach (var leg in strategy.Legs)
            Add(_strategiesInSeries, NumberKey.Of(member, leg.Series.Serial), change);
    }

    private static int Add(NumberTable<int> counts, ulong key, int change)
    {
        var count = counts.FindOrAdd(key) += change;
        if (count == 0)
            counts.Remove(key);
        return count;
    }
}
