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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Handle<T> Choose<T>(bool condition, Handle<T> ifTrue, Handle<T> ifFalse) =>
        new(ifFalse.Index ^ ((ifTrue.Index ^ ifFalse.Index) & Mask(condition)));
}
