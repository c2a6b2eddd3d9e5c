using System.Runtime.InteropServices;

namespace Ante.Market;

/// <summary>What values a series, as <see cref="LastMark"/> describes it. Snapshots hold these bytes.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal record struct Mark(Price Middle, Price Trade, Date Settled, Price Underlying)
{
    private const int Cent = Price.UnitsPerDollar / 100;

    public readonly bool IsSettled => Settled != default;

    /// <summary>0 unless there is both a bid and an offer.</summary>
    public static Price MiddleOf(in Abbo abbo) =>
        abbo.Bid.IsZero || abbo.Ask.IsZero ? default : Price.FromUnits((abbo.Bid.Units + abbo.Ask.Units) / 2);

    /// <summary>The middle, or else the last middle or trade, but not below a bid or above an offer.</summary>
    public readonly Price Under(in Abbo abbo)
    {
        if (MiddleOf(abbo) is { IsZero: false } middle)
            return middle;

        var last = Trade.IsZero ? Middle : Trade;
        return last < abbo.Bid ? abbo.Bid : !abbo.Ask.IsZero && last > abbo.Ask ? abbo.Ask : last;
    }

    /// <summary>The intrinsic value if that is a cent or more. With no price for the underlying, a put lapses like a call.</summary>
    public readonly Price Settlement(Symbol series)
    {
        var intrinsic = series.IsPut ? series.Strike - Underlying : Underlying - series.Strike;
        return Underlying.IsZero || intrinsic.Units < Cent ? default : intrinsic;
    }
}
