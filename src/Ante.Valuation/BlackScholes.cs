namespace Ante.Valuation;

/// <summary>The closed form, for an option that meets no cash dividend and is never worth exercising early.</summary>
internal sealed class BlackScholes(OptionTerms terms, Carry carry, double volatility) : ValueCurve
{
    private readonly double _deviation = volatility * Math.Sqrt(terms.Years);
    private readonly double _strikeToday = terms.Strike * Math.Exp(-carry.Rate * terms.Years);
    private readonly double _yieldDiscount = Math.Exp(-carry.Yield * terms.Years);

    public override double At(double spot)
    {
        var shareToday = spot * _yieldDiscount;
        var d1 = (Math.Log(shareToday / _strikeToday) / _deviation) + (_deviation / 2);
        var sign = terms.Sign;
        return Math.Max(sign * ((shareToday * Normal(sign * d1)) - (_strikeToday * Normal(sign * (d1 - _deviation)))), 0);
    }

    public Greeks GreeksAt(double spot)
    {
        var (shareToday, sign) = (spot * _yieldDiscount, terms.Sign);
        var d1 = (Math.Log(shareToday / _strikeToday) / _deviation) + (_deviation / 2);
        var density = shareToday * Math.Exp(-d1 * d1 / 2) / Math.Sqrt(2 * Math.PI);
        var (share, cash) = (sign * shareToday * Normal(sign * d1), sign * _strikeToday * Normal(sign * (d1 - _deviation)));
        var thetaAYear = (carry.Yield * share) - (carry.Rate * cash) - (density * _deviation / (2 * terms.Years));
        return new Greeks(
            volatility, share / spot, density / (spot * spot * _deviation), thetaAYear / 365, density * Math.Sqrt(terms.Years) / 100);
    }

    /// <summary>The standard normal distribution, from the series 1/2 + density(x) (x + x^3/3 + x^5/15 + ...).</summary>
    private static double Normal(double x)
    {
        if (Math.Abs(x) > 7)
            return x < 0 ? 0 : 1;

        double sum = x, term = x;
        for (var divisor = 3; Math.Abs(term) > 1e-14 * Math.Abs(sum); divisor += 2)
        {
            term *= x * x / divisor;
            sum += term;
        }

        return 0.5 + (sum * Math.Exp(-x * x / 2) / Math.Sqrt(2 * Math.PI));
    }
}
