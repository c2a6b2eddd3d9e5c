namespace Ante.Valuation;

/// <summary>A cash dividend: the underlying drops by its amount that many years from now.</summary>
public readonly record struct Dividend(double Years, double Amount);

/// <summary>What holding the underlying costs and pays. The rate and the yield are annual and compound continuously.</summary>
public sealed record Carry(double Rate, double Yield, IReadOnlyList<Dividend> Dividends)
{
    /// <summary>The interest rate where none is given.</summary>
    public const double UsualRate = 0.04;

    public IEnumerable<Dividend> DividendsWithin(double years) =>
        Dividends.Where(dividend => dividend.Years > 0 && dividend.Years < years);

    /// <summary>The underlying's price at which European put-call parity holds for this difference between a call and its put.</summary>
    public double SpotByParity(double callLessPut, double strike, double years) =>
        ((callLessPut + (strike * Math.Exp(-Rate * years))) * Math.Exp(Yield * years))
        + DividendsWithin(years).Sum(dividend => dividend.Amount * Math.Exp((Yield - Rate) * dividend.Years));
}
