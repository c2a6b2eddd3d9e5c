using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ante.Market;

/// <summary>Names one of a member's positions. With no series, it names the sum of those that expired long ago.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct HoldingKey(Symbol Series, Account Account)
{
    public bool Equals(HoldingKey other) => Series == other.Series && Account == other.Account;

    public override int GetHashCode() => Series.GetHashCode() + (int)Account;
}

/// <summary>A position by the average-cost method. Snapshots hold these bytes.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal struct Holding
{
    /// <summary>Negative if it is short.</summary>
    public Quantity Qty;

    /// <summary>What was paid for the contracts that are held; negative if they were sold.</summary>
    public Money Cost;

    /// <summary>All that was received, less all that was paid.</summary>
    public Money Cash;

    public readonly Money Realized => Cash + Cost;

    public readonly Price AveragePrice => Qty.IsZero ? default : Price.FromUnits((int)Divide<Int128>(Cost.Cents, Qty.Contracts));

    /// <summary>Buys, or sells if the quantity is negative.</summary>
    public void Trade(Quantity contracts, Price price)
    {
        Cash -= Money.Of(contracts, price);
        Move(contracts, price);
    }

    /// <summary>
    /// The part of a trade that depends on the order of the fills. Closing some contracts takes their share of the cost to the nearest
    /// cent, and leaves the remainder with the others, so no cent is lost.
    /// </summary>
    public void Move(Quantity contracts, Price price)
    {
        var (held, after) = (Qty.Contracts, Qty.Contracts + contracts.Contracts);
        if (held == 0 || (held < 0) == (contracts.Contracts < 0))
            Cost += Money.Of(contracts, price);
        else if (after == 0 || (held < 0) != (after < 0))
            Cost = Money.Of(after, price);
        else
            Cost = ShareOf(Cost, after, held);
        Qty = after;
    }

    /// <summary>Nearly every position fits 64 bits, in which a division is far faster.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Money ShareOf(Money cost, long part, long whole)
    {
        const long SmallCents = 1L << 38, FewContracts = 1L << 24;
        var cents = (long)cost.Cents;
        return cents == cost.Cents && cents is > -SmallCents and < SmallCents && whole is > -FewContracts and < FewContracts
            ? new Money(Divide(cents * part, whole))
            : new Money(Divide<Int128>(cost.Cents * part, whole));
    }

    /// <summary>To the nearest whole number, and a half away from zero.</summary>
    private static T Divide<T>(T dividend, T divisor)
        where T : IBinaryInteger<T>
    {
        var (top, bottom) = T.IsNegative(divisor) ? (-dividend, -divisor) : (dividend, divisor);
        return (T.IsNegative(top) ? top - (bottom >> 1) : top + (bottom >> 1)) / bottom;
    }
}
