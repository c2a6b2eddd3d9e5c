namespace Ante.Engine.Spreads;

/// <summary>The prices that a leg may have, in cents. <c>Ratio</c> is negative for a leg that is sold.</summary>
internal readonly record struct LegRange(int Ratio, long Lowest, long Highest, bool HasOffer)
{
    public long Steps => Highest - Lowest;

    /// <summary>What the net price gains with each step, which is a cent up for a bought leg and a cent down for a sold one.</summary>
    public int Gain => Math.Abs(Ratio);

    /// <summary>The steps that count for its target: a leg with no offer aims at its lowest price.</summary>
    public long Width => HasOffer ? Steps : 0;

    public long PriceAt(long step) => Ratio > 0 ? Lowest + step : Highest - step;
}

/// <summary>
/// Finds prices in whole cents that add up to a net price, whenever there are any. Each leg in turn takes the price nearest its target
/// that leaves a solution for the others, the lower of two. The targets lie equally far through each leg's range.
/// </summary>
/// <remarks>
/// If there is a solution, the nearest lies fewer than twice the largest ratio steps in all from a point that misses the net price by
/// less than that ratio: among more steps some cancel out. So the search never depends on how wide the ranges are.
/// </remarks>
internal sealed class NetPriceSplitter
{
    private readonly LegSums _later = new();

    public bool TrySplit(long net, ReadOnlySpan<LegRange> legs, Span<Price> prices)
    {
        var reach = 0;
        foreach (var leg in legs)
        {
            if (leg.Steps < 0)
                return false;
            reach = Math.Max(reach, 2 * leg.Gain);
        }

        for (var i = 0; i < legs.Length; i++)
        {
            if (PriceOfFirst(net, legs[i..], reach) is not { } cents)
                return false;
            prices[i] = Price.FromUnits((int)cents * SpreadChecks.UnitsPerCent);
            net -= legs[i].Ratio * cents;
        }

        return true;
    }

    public static long TargetStepOfFirst(long net, ReadOnlySpan<LegRange> legs)
    {
        var width = 0L;
        foreach (var leg in legs)
        {
            width += leg.Gain * leg.Width;
            net -= leg.Ratio * (leg.Ratio > 0 ? leg.Lowest : leg.Lowest + leg.Width);
        }

        var first = legs[0];
        var through = width == 0 ? 0 : Math.Clamp(net, 0, width) * first.Width / width;
        return first.Ratio > 0 ? through : through + first.Steps - first.Width;
    }

    private long? PriceOfFirst(long net, ReadOnlySpan<LegRange> legs, int reach)
    {
        var (first, needed, room) = (legs[0], net, 0L);
        foreach (var leg in legs)
            needed -= leg.Ratio * leg.PriceAt(0);
        foreach (var leg in legs[1..])
            room += leg.Gain * leg.Steps;

        var (fewest, most) = ((Math.Max(needed - room, 0) + first.Gain - 1) / first.Gain, Math.Min(first.Steps, needed / first.Gain));
        if (needed < 0 || fewest > most)
            return null;

        var target = Math.Clamp(TargetStepOfFirst(net, legs), fewest, most);
        _later.Find(legs[1..]);
        for (var away = 0; away <= reach; away++)
        {
            var lower = first.Ratio > 0 ? -away : away;
            foreach (var step in (ReadOnlySpan<long>)[target + lower, target - lower])
            {
                if (step >= fewest && step <= most && _later.Has(needed - (first.Gain * step)))
                    return first.PriceAt(step);
            }
        }

        return null;
    }
}
