using Ante.Market;

namespace Ante.Gateway;

internal enum SubjectKind
{
    Top,
    Depth,
    Strategies,
}

/// <summary>What a subscription can follow: a series or a class; and of strategies, a class's or the one with certain legs.</summary>
internal readonly record struct Subject(SubjectKind Kind, Symbol Series = default, Name Class = default, string? Legs = null)
{
    /// <summary>The same for legs in any sequence, and with every side reversed.</summary>
    public static Subject Of(IReadOnlyList<Leg> legs)
    {
        var sorted = legs.Select(leg => (Series: leg.Series.ToString(), leg.Side, leg.Ratio))
            .OrderBy(leg => leg.Series, StringComparer.Ordinal).ToList();
        var key = string.Concat(sorted.Select(leg => $"{leg.Series}{(leg.Side == sorted[0].Side ? '+' : '-')}{leg.Ratio} "));
        return new(SubjectKind.Strategies, Legs: key);
    }

    public static Subject[] Covering(SeriesState series, SubjectKind kind) =>
        [new(kind, Series: series.Symbol), new(kind, Class: series.Class.Name)];

    public static Subject[] Covering(StrategyState strategy) => [Of(strategy.Legs), new(SubjectKind.Strategies, Class: strategy.Class)];
}
