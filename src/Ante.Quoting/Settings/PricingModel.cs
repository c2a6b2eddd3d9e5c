using Ante.Valuation;

namespace Ante.Quoting;

public readonly record struct CashDividend(Date ExDate, double Amount);

/// <summary>The settings that an option's value depends on. A cached value curve is valid while they stay equal.</summary>
public sealed record PricingModel
{
    private static readonly Duration Opening = TimeSpan.FromHours(9.5);

    /// <summary>If null, it is implied from the chain.</summary>
    public double? Volatility { get; init; }

    public double VolatilityShift { get; init; }

    public double Rate { get; init; } = Carry.UsualRate;

    public double Yield { get; init; }

    public ExerciseStyle Style { get; init; } = ExerciseStyle.American;

    public IReadOnlyList<CashDividend> Dividends { get; init; } = [];

    /// <summary>When an option stops trading on a day, in New York.</summary>
    public static Timestamp CloseOf(Date day) => OptionTerms.CloseOf(day);

    public OptionTerms TermsOf(Symbol series, Timestamp now) => OptionTerms.Of(series, now, Style);

    /// <summary>From the start of its ex-date a dividend is out of the underlying's price, and so out of the option's value.</summary>
    public Carry CarryAt(Timestamp now, Date today) => new(Rate, Yield, [
        .. from dividend in Dividends
           where dividend.ExDate.Days > today.Days
           let opening = dividend.ExDate.Midnight(UtcOffset.NewYork(dividend.ExDate)) + Opening
           select new Dividend(OptionTerms.YearsOf(opening - now), dividend.Amount)]);

    public bool Equals(PricingModel? other) => ReferenceEquals(this, other)
        || (other is not null && Scalars() == other.Scalars() && Dividends.SequenceEqual(other.Dividends));

    public override int GetHashCode() => Scalars().GetHashCode();

    private (double?, double, double, double, ExerciseStyle) Scalars() => (Volatility, VolatilityShift, Rate, Yield, Style);
}
