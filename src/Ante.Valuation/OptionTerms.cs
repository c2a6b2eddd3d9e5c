using Ante.Messages;

namespace Ante.Valuation;

public enum ExerciseStyle
{
    American,
    European,
}

/// <summary>What a valuation needs to know of one contract.</summary>
public readonly record struct OptionTerms(bool IsCall, double Strike, double Years, ExerciseStyle Style)
{
    private const double NanosecondsAYear = 365 * 86_400e9;

    /// <summary>A class with no cut-off trades after its options expire, and valuation needs a positive time to expiry.</summary>
    private const double MinYears = 15.0 / (365 * 24 * 60);

    /// <summary>1 for a call and -1 for a put, so that each formula is written once.</summary>
    public int Sign => IsCall ? 1 : -1;

    public static OptionTerms Of(Symbol series, Timestamp now, ExerciseStyle style) =>
        new(!series.IsPut, (double)series.Strike.Dollars, Math.Max(YearsOf(CloseOf(series.Expiry) - now), MinYears), style);

    /// <summary>When an option stops trading on a day, in New York.</summary>
    public static Timestamp CloseOf(Date day) => day.Midnight(UtcOffset.NewYork(day)) + TimeSpan.FromHours(16);

    public static double YearsOf(Duration time) => time.Nanoseconds / NanosecondsAYear;

    public double Payoff(double spot) => Math.Max(Sign * (spot - Strike), 0);
}
