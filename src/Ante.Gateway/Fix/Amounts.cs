namespace Ante.Gateway;

/// <summary>Reads a decimal as a whole number without decimal arithmetic, which costs more than all the rest of a field.</summary>
internal static class Amounts
{
    private const int PriceDecimals = 4;

    private static ReadOnlySpan<int> UnitsPerDigit => [10_000, 1000, 100, 10, 1];

    /// <summary>Gives ten-thousandths of a dollar. Returns false if the amount may have more decimals than that, or is huge.</summary>
    public static bool TryGetUnits(decimal dollars, out long units)
    {
        Span<int> bits = [0, 0, 0, 0];
        decimal.GetBits(dollars, bits);
        var isPlain = dollars.Scale <= PriceDecimals && bits[2] == 0 && (uint)bits[1] <= ushort.MaxValue;
        units = isPlain ? (((long)bits[1] << 32) | (uint)bits[0]) * UnitsPerDigit[dollars.Scale] : 0;
        units = decimal.IsNegative(dollars) ? -units : units;
        return isPlain;
    }
}
