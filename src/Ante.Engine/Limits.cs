namespace Ante.Engine;

/// <summary>How much the exchange holds, and the ranges of what it is told. Beyond these a command is rejected.</summary>
internal static class Limits
{
    public const int Orders = 4_000_000;
    public const int Series = 4_000_000;
    public const int Classes = 65_536;
    public const int Members = 65_536;
    public const int MakersInClass = 256;
    public const int AnswersToCrowdOrder = 256;
    public const int Busts = 1_000_000;
    public const int Legs = 8;
    public const int LargestRatio = 100;

    /// <summary>A strategy ends with its last resting spread, so this limits strategies too.</summary>
    public const int RestingSpreads = 1_000_000;

    /// <summary>The share of a member that has no quota.</summary>
    public const int SpreadsOfAMember = 20_000;

    /// <summary>With a leg in one series. Any new best price there may let such a strategy trade, so each is looked at then.</summary>
    public const int StrategiesCrossedByAMember = 100;

    /// <summary>In one command, by spreads that have had a step in it. Reserve orders could otherwise feed one a million times.</summary>
    public const int RepeatedSpreadSteps = 10_000;

    /// <summary>By one Quote Risk Manager. Each of a million elected stops could otherwise have it requote a whole class.</summary>
    public const int SeriesTrippedInACommand = 20_000;

    /// <summary>A further take is allocated at once.</summary>
    public const int WaitingTakesInSeries = 10_000;

    /// <summary>A deeper book gets an indication only when its rotation freezes, since each one reads the whole book.</summary>
    public const int LevelsIndicated = 1_000;

    /// <summary>Of each side of a series. They are all read again whenever one of them may have changed.</summary>
    public const int DepthLevels = 20;

    public const int Ticks = 1_000;
    public const int SmallestQuote = 10;
    public const long OrderValueDollars = 10_000_000_000_000;

    /// <summary>The start of 2200. Later times are read as this one, so that no deadline overflows.</summary>
    public static Timestamp LatestTime => new(7_258_118_400_000_000_000);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsValid(this Price price) => (uint)(price.Units - 1) < (uint)Price.Max.Units;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsValidOrZero(this Price price) => (uint)price.Units <= (uint)Price.Max.Units;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsValid(this Quantity quantity) => (ulong)(quantity.Contracts - 1) < (ulong)Quantity.Max.Contracts;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsValidOrZero(this Quantity quantity) => (ulong)quantity.Contracts <= (ulong)Quantity.Max.Contracts;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsQuoteSize(this Quantity size) =>
        (ulong)(size.Contracts - SmallestQuote) <= (ulong)Quantity.Max.Contracts - SmallestQuote;

    public static RejectReason? CheckQuoteSize(Quantity size) =>
        size.IsQuoteSize() ? null : size.IsValidOrZero() ? RejectReason.TooSmall : RejectReason.BadQuantity;
}
