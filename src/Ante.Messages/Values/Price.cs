namespace Ante.Messages;

/// <summary>A price in whole ten-thousandths of a dollar. Only the net price of a spread or complex order may be negative.</summary>
public readonly record struct Price : IComparable<Price>
{
    internal const int UnitsPerDollar = 10_000;

    /// <summary>Makes a price from dollars, which may have at most four decimals.</summary>
    public Price(decimal dollars)
    {
        var units = dollars * UnitsPerDollar;
        if (units != decimal.Truncate(units) || Math.Abs(units) > int.MaxValue)
            throw new ArgumentOutOfRangeException(nameof(dollars), dollars, "a price has at most four decimals and is at most 100000");
        Units = (int)units;
    }

    /// <summary>The highest price that the exchange takes: $100,000.</summary>
    public static Price Max => FromUnits(100_000 * UnitsPerDollar);

    /// <summary>Ten-thousandths of a dollar.</summary>
    public int Units { get; private init; }

    /// <summary>The price in dollars.</summary>
    public decimal Dollars
    {
        get
        {
            // This is what a decimal division gives, with no trailing zeros, in a tenth of the time.
            var (digits, scale) = ((uint)Math.Abs((long)Units), (byte)4);
            for (; scale > 0 && digits % 10 == 0; scale--)
                digits /= 10;
            return new decimal((int)digits, 0, 0, isNegative: Units < 0, scale);
        }
    }

    /// <summary>Whether this is zero, which stands for "none" in quotes and markets.</summary>
    public bool IsZero => Units == 0;

    /// <summary>Makes a price from ten-thousandths of a dollar.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Price FromUnits(int units) => new() { Units = units };

    /// <summary>Makes a price from dollars.</summary>
    public static implicit operator Price(decimal dollars) => new(dollars);

    /// <summary>Adds two prices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Price operator +(Price left, Price right) => FromUnits(left.Units + right.Units);

    /// <summary>Subtracts one price from another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Price operator -(Price left, Price right) => FromUnits(left.Units - right.Units);

    /// <summary>Compares two prices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool operator <(Price left, Price right) => left.Units < right.Units;

    /// <summary>Compares two prices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool operator >(Price left, Price right) => left.Units > right.Units;

    /// <summary>Compares two prices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool operator <=(Price left, Price right) => left.Units <= right.Units;

    /// <summary>Compares two prices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool operator >=(Price left, Price right) => left.Units >= right.Units;

    /// <inheritdoc/>
    public int CompareTo(Price other) => Units.CompareTo(other.Units);

    /// <summary>The price as scripts write it: <c>2.20</c>, <c>147.005</c> or <c>0</c>.</summary>
    public override string ToString() => IsZero ? "0" : Dollars.ToString("0.00##", CultureInfo.InvariantCulture);
}
