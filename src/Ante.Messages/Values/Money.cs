namespace Ante.Messages;

/// <summary>
/// An amount of money in whole cents. A contract is for 100 shares, so any number of contracts at any <see cref="Price"/> is worth whole
/// cents. It has 128 bits, since 10,000 of the largest fills would overflow 64.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct Money
{
    // An Int128 field would be aligned, and messages have no padding.
    private readonly ulong _low;
    private readonly ulong _high;

    /// <summary>Makes an amount from cents.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Money(Int128 cents) => (_low, _high) = ((ulong)cents, (ulong)(cents >> 64));

    /// <summary>The amount in cents.</summary>
    public Int128 Cents => new(_high, _low);

    /// <summary>The amount in dollars.</summary>
    public decimal Dollars => decimal.CreateSaturating(Cents) * 0.01m;

    /// <summary>What so many contracts are worth at a price.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Money Of(Quantity contracts, Price price) => new(Math.BigMul(contracts.Contracts, price.Units));

    /// <summary>Adds two amounts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Money operator +(Money left, Money right) => new(left.Cents + right.Cents);

    /// <summary>Subtracts one amount from another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Money operator -(Money left, Money right) => new(left.Cents - right.Cents);

    /// <summary>The amount in dollars with two decimals, such as <c>-2100.00</c>.</summary>
    public override string ToString()
    {
        var (dollars, cents) = UInt128.DivRem((UInt128)(Cents < 0 ? -Cents : Cents), 100);
        return string.Create(CultureInfo.InvariantCulture, $"{(Cents < 0 ? "-" : "")}{dollars}.{cents:D2}");
    }

    /// <summary>Reads dollars with at most two decimals.</summary>
    internal static bool TryParse(ReadOnlySpan<char> text, out Money amount)
    {
        var point = text.IndexOf('.') is var at and >= 0 ? at : text.Length;
        var decimals = text[Math.Min(point + 1, text.Length)..];
        var cents = Int128.Zero;
        var isRead = decimals.Length <= 2 && text[..point] is [.., >= '0' and <= '9']
            && Values.TryInteger(string.Concat(text[..point], decimals, "00".AsSpan(decimals.Length)), out cents);
        amount = new Money(cents);
        return isRead;
    }
}
