namespace Ante.Valuation;

public static class ImpliedVolatility
{
    public const double Min = 0.01;
    public const double Max = 10;

    /// <summary>A twentieth of a cent: finer than the valuation itself.</summary>
    private const double Tolerance = 0.0005;

    /// <summary>The volatility at which the option is worth <paramref name="price"/>, or null if none within the limits is.</summary>
    public static double? Of(OptionTerms terms, Carry carry, double spot, double price)
    {
        // A price at or below intrinsic value fits every low volatility, so it implies none.
        if (terms.Style == ExerciseStyle.American && price <= terms.Payoff(spot) + Tolerance)
            return null;

        // The closed form is a hundred times cheaper than a grid, and gives a first guess within a step or two of the answer.
        var escrowed = Math.Max(spot - carry.DividendsWithin(terms.Years).Sum(dividend => dividend.Amount), spot / 2);
        var guess = OfClosedForm(terms, carry, escrowed, price);
        return Search(volatility => ValueCurve.Of(terms, carry, volatility).At(spot) - price, guess ?? Min);
    }

    internal static double? OfClosedForm(OptionTerms terms, Carry carry, double spot, double price) =>
        Search(volatility => new BlackScholes(terms, carry, volatility).At(spot) - price, 0.3);

    /// <summary>Finds the root of a rising function by secant steps. Bisects if a step leaves the bracket or gains little.</summary>
    private static double? Search(Func<double, double> errorAt, double guess)
    {
        var (low, high) = (Min, Max);
        var (previous, previousError) = (double.NaN, double.NaN);
        while (high - low > 1e-7)
        {
            var error = errorAt(guess);
            if (Math.Abs(error) <= Tolerance)
                return guess;

            (low, high) = error < 0 ? (guess, high) : (low, guess);
            var next = double.IsNaN(previous) ? guess * (error < 0 ? 1.02 : 0.98)
                : Math.Abs(error) < Math.Abs(previousError) * 0.99 ? guess - (error * (guess - previous) / (error - previousError))
                : double.NaN;
            (previous, previousError) = (guess, error);
            guess = next > low && next < high ? next : Math.Sqrt(low * high);
        }

        return low > Min && high < Max ? guess : null;
    }
}
