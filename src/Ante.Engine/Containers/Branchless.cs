namespace Ante.Engine.Containers;

/// <summary>Choices that follow the market cannot be predicted, and a missed branch costs as much as the rest of a quote.</summary>
internal static class Branchless
{
    /// <summary>All ones or all zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Mask(bool condition) => -(condition ? 1 : 0);

    /// <summary>
    /// Of two numbers that are not negative. Inside a loop the compiler would branch for <see cref="Math.Max(int, int)"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Max(int left, int right) => right + ((left - right) & ~((left - right) >> 31));
}
