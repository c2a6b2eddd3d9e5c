using System.Numerics;
using Ante.Market;
using QuickFix;

namespace Ante.Gateway;

/// <summary>A strategy in FIX's instrument fields.</summary>
internal static class StrategyFields
{
    private const string Multileg = "MLEG";

    public static bool NamesStrategies(this FieldMap instrument) =>
        instrument.Find(Tags.SecurityType) == Multileg || instrument.GroupCount(Tags.NoLegs) > 0;

    /// <exception cref="RejectException">It is not listed.</exception>
    public static ClassState ClassNamedBy(this MarketState market, FieldMap instrument) =>
        market.FindClass(instrument.ReadClass(Tags.Symbol))
            ?? throw new RejectException(RejectReason.UnknownClass, $"{instrument.ReadClass(Tags.Symbol)} is not listed");

    /// <exception cref="RejectException">The exchange would refuse a spread with these legs, so they could never have a price.</exception>
    public static (Name Class, Leg[] Legs) LegsNamedBy(this MarketState market, FieldMap instrument)
    {
        if (instrument.GroupCount(Tags.NoLegs) is < 2 or > 8)
            throw BadLegs("a strategy has 2 to 8 legs");

        Leg[] legs = [.. instrument.Entries(Tags.NoLegs).Select(entry => ReadLeg(FixFields.ToFields(entry)))];
        var classes = legs.Select(leg => market.FindSeries(leg.Series)?.Class
            ?? throw new RejectException(RejectReason.UnknownSeries, $"{leg.Series} is not listed")).ToHashSet();
        if (classes.Count > 1 || legs.DistinctBy(leg => leg.Series).Count() < legs.Length)
            throw BadLegs("a strategy's legs are different series of one class");

        var ratios = Array.ConvertAll(legs, leg => leg.Ratio);
        var divisor = ratios.Aggregate(BigInteger.Zero, (common, ratio) => BigInteger.GreatestCommonDivisor(common, ratio));
        return divisor.IsOne && ratios.Max() <= Math.Min(100, 3 * ratios.Min())
            ? (classes.First().Name, legs)
            : throw BadLegs("the ratios must be from 1 to 100, in lowest terms, with none over three times another");
    }

    /// <summary><paramref name="newLeg"/> makes an entry of the message's own NoLegs (555), which knows the order of its fields.</summary>
    public static TMap SetStrategy<TMap>(this TMap map, Name optionClass, IEnumerable<Leg> legs, Func<Group> newLeg)
        where TMap : FieldMap =>
        map.Set(Tags.Symbol, optionClass.ToString()).Set(Tags.SecurityType, Multileg)
            .Add(legs.Select(leg => newLeg().SetLegSeries(leg.Series).Set(Tags.LegRatioQty, (long)leg.Ratio).Set(Tags.LegSide, leg.Side)));

    private static Leg ReadLeg(Fields entry) =>
        new(entry.ReadLegSeries(), entry.ReadSide(Tags.LegSide), (int)entry.ReadQuantity(Tags.LegRatioQty).Contracts);

    private static RejectException BadLegs(string cause) => new(RejectReason.BadLegs, cause);
}
