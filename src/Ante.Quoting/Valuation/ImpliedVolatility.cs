namespace Ante.Quoting.Valuation;

internal static class ImpliedVolatility
{
    public const double Least = 0.01;
    public const double Most = 10;

    /// <summary>A twentieth of a cent: finer than the valuation itself.</summary>
    private const double Tolerance = 0.0005;

    /// <summary>The volatility at which the option is worth <paramref name="price"/>, or null if none within the limits is.</summary>
    public static double? Of(OptionTerms terms, Carry carry, double spot, double price)
    {
        // At or under what exercising gives, every low volatility fits, and so none is implied.
        if (terms.Style == ExerciseStyle.American && price <= terms.Payoff(spot) + Tolerance)
            return null;

        // The closed form is a hundred times cheaper than a grid, and lands the search within a step or two of the answer.
        var escrowed = Math.Max(spot - carry.DividendsWithin(terms.Years).Sum(dividend => dividend.Amount), spot / 2);
        var guess = Search(volatility => new BlackScholes(terms, carry, volatility).At(escrowed) - price, 0.3);
        return Search(volatility => ValueCurve.Of(terms, carry, volatility).At(spot) - price, guess ?? Least);
    }

    /// <summary>Secant steps on a rising function. One that leaves the bracket, or makes no headway, gives way to bisection.</summary>
    private static double? Search(Func<double, double> missAt, double guess)
    {
        var (low, high) = (Least, Most);
        var (previous, previousMiss) = (double.NaN, double.NaN);
        while (high - low > 1e-7)
        {
            var miss = missAt(guess);
            if (Math.Abs(miss) <= Tolerance)
                return guess;

            (low, high) = miss < 0 ? (guess, high) : (low, guess);
            var next = double.IsNaN(previous) ? guess * (miss < 0 ? 1.02 : 0.98)
                : Math.Abs(miss) < Math.Abs(previousMiss) * 0.99 ? guess - (miss * (guess - previous) / (miss - previousMiss))
                : double.NaN;
            (previous, previousMiss) = (guess, miss);
            guess = next > low && next < high ? next : Math.Sqrt(low * high);
        }

        return low > Least && high < Most ? guess : null;
    }
}
