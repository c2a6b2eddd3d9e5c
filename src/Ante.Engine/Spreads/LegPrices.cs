using static Ante.Engine.Spreads.SpreadChecks;

namespace Ante.Engine.Spreads;

/// <summary>
/// Splits the net price at which two spreads trade into a price for each leg, inside or at its ABBO and its band. A leg may match a booked
/// customer's price only if another is strictly inside its ABBO.
/// </summary>
internal sealed class LegPrices(OrderBooks books, Tracer tracer)
{
    private readonly NetPriceSplitter _splitter = new();
    private readonly Price[] _found = new Price[Limits.Legs];
    private readonly LegRange[] _ranges = new LegRange[Limits.Legs];
    private readonly LegSums _sums = new();
    private long _leastNet;
    private int _inside;

    /// <summary>What <see cref="TryFind"/> last found, in the order of the legs.</summary>
    public ReadOnlySpan<Price> Found => _found;

    /// <summary>The least and the most net price that the legs' markets allow, in units; the wrong way round if none.</summary>
    public static (long Least, long Most) BoundsOf(ReadOnlySpan<StrategyPart> legs)
    {
        var (least, width) = (0L, 0L);
        foreach (var leg in legs)
        {
            var range = RangeOf(leg, avoidsBid: false, avoidsOffer: false);
            if (range.Steps < 0)
                return (1, 0);
            (least, width) = (least + (range.Ratio * range.PriceAt(0)), width + (range.Gain * range.Steps));
        }

        return (least * UnitsPerCent, (least + width) * UnitsPerCent);
    }

    /// <summary>Readies <see cref="TryFind"/> for legs that have bounds, so that it takes a step to refuse most net prices.</summary>
    public void Begin(ReadOnlySpan<StrategyPart> legs)
    {
        _leastNet = 0;
        for (var i = 0; i < legs.Length; i++)
        {
            _ranges[i] = RangeOf(legs[i], avoidsBid: false, avoidsOffer: false);
            _leastNet += _ranges[i].Ratio * _ranges[i].PriceAt(0);
        }

        _sums.Find(_ranges.AsSpan(0, legs.Length));
    }

    public bool TryFind(ReadOnlySpan<StrategyPart> legs, Price net)
    {
        if (!_sums.Has((net.Units / UnitsPerCent) - _leastNet))
            return false;

        var ranges = _ranges.AsSpan(0, legs.Length);
        _inside = -1;
        var meetsCustomer = false;
        for (var i = 0; i < legs.Length; i++)
        {
            var (isAtBid, isAtOffer) = (HasCustomer(legs[i].Series, Side.Buy), HasCustomer(legs[i].Series, Side.Sell));
            ranges[i] = RangeOf(legs[i], avoidsBid: isAtBid, avoidsOffer: isAtOffer);
            meetsCustomer |= isAtBid || isAtOffer;
        }

        if (_splitter.TrySplit(net.Units / UnitsPerCent, ranges, _found))
            return true;

        for (_inside = 0; meetsCustomer && _inside < legs.Length; _inside++)
        {
            for (var i = 0; i < legs.Length; i++)
                ranges[i] = RangeOf(legs[i], avoidsBid: i == _inside, avoidsOffer: i == _inside);
            if (_splitter.TrySplit(net.Units / UnitsPerCent, ranges, _found))
                return true;
        }

        return false;
    }

    /// <summary>Notes how the prices last found came about, if a trace is wanted. The legs have yet to trade.</summary>
    public void Trace(ReadOnlySpan<StrategyPart> legs, long firstTrade)
    {
        if (tracer.LegPrices is not { } trace)
            return;

        var (traced, net) = (new TracedLeg[legs.Length], 0L);
        for (var i = legs.Length - 1; i >= 0; i--)
        {
            var (series, range) = (legs[i].Series, _ranges[i]);
            net += range.Ratio * (long)(_found[i].Units / UnitsPerCent);
            var target = range.PriceAt(NetPriceSplitter.TargetStepOfFirst(net, _ranges.AsSpan(i..legs.Length)));
            traced[i] = new TracedLeg(
                series.Symbol, series[Side.Buy].National.Price, series[Side.Sell].National.Price, InCents(range.Lowest),
                InCents(range.Highest), range != RangeOf(legs[i], avoidsBid: false, avoidsOffer: false), InCents(target));
        }

        trace.Add(new TracedLegPrices(firstTrade, _inside < 0 ? default : legs[_inside].Series.Symbol, traced));

        static Price InCents(long cents) => Price.FromUnits((int)cents * UnitsPerCent);
    }

    private static LegRange RangeOf(in StrategyPart leg, bool avoidsBid, bool avoidsOffer)
    {
        ref var bids = ref leg.Series[Side.Buy];
        ref var offers = ref leg.Series[Side.Sell];
        var lowest = Math.Max(Math.Max(bids.National.Price.Units, bids.Best.Price.Units + (avoidsBid ? 1 : 0)), 1);
        var highest = offers.National.Exists ? offers.National.Price.Units : Price.Max.Units;
        if (avoidsOffer && offers.Best.Exists)
            highest = Math.Min(highest, offers.Best.Price.Units - 1);
        return new LegRange(leg.SignedRatio, (lowest + UnitsPerCent - 1) / UnitsPerCent, highest / UnitsPerCent, offers.National.Exists);
    }

    private bool HasCustomer(Series series, Side side) => !books.BestLevel(series[side]).Customers.IsEmpty;
}
