using System.Globalization;
using Ante.Valuation;

namespace Ante.WebConsole;

/// <summary>Contracts of a series, negative if they are sold, and the price that gives their volatility.</summary>
internal readonly record struct Holding(Symbol Series, long Contracts, Price Mark);

/// <summary>What some options are worth, in dollars, at one price of the underlying.</summary>
internal sealed record PayoffPoint(double Spot, double AtExpiry, double? Today);

/// <summary>
/// What some options are worth by the underlying's price: at the first of their expiries, and today. Time that is left is valued at the
/// volatility that each one's mark implies. The first point is at 0 and the last far above the strikes, so that all that can happen lies
/// between them, but for the <c>CallsHeld</c> going on without limit.
/// </summary>
/// <param name="Of">The legs as the page asked for them, or <c>positions</c>.</param>
/// <param name="Expiry">YYMMDD.</param>
/// <param name="Cost">What positions cost, in dollars.</param>
/// <param name="CallsHeld">Calls bought less calls sold.</param>
/// <param name="Points">By rising price, with one at each strike.</param>
internal sealed record Payoff(string Of, string Expiry, decimal Cost, long CallsHeld, PayoffPoint[] Points)
{
    private const int Steps = 48;
    private const int SharesPerContract = 100;
    private const double UsualVolatility = 0.3;

    private static readonly Carry Usual = new(Carry.UsualRate, 0, []);

    /// <summary>Null if nothing is held. Without the underlying's price there is no value for today.</summary>
    public static Payoff? For(string of, IReadOnlyList<Holding> holdings, decimal cost, Price underlying, Timestamp now)
    {
        if (holdings.Count == 0)
            return null;

        var first = holdings.MinBy(held => held.Series.Expiry.Days).Series.Expiry;
        var volatilities = holdings.Select(held => Greeks.Of(held.Series, held.Mark, underlying, now)?.Iv).ToList();
        var (atExpiry, today) = (ValueAt(OptionTerms.CloseOf(first), first), ValueAt(now, null));
        var isMarked = !underlying.IsZero && holdings.All(held => !held.Mark.IsZero);
        var years = OptionTerms.YearsOf(OptionTerms.CloseOf(first) - now);
        var spots = SpotsFor(holdings, underlying, deviation: (volatilities.Min() ?? UsualVolatility) * Math.Sqrt(Math.Max(years, 0)));
        return new Payoff(
            of,
            first.ToDateOnly().ToString("yyMMdd", CultureInfo.InvariantCulture),
            cost,
            holdings.Where(held => !held.Series.IsPut).Sum(held => held.Contracts),
            [.. spots.Select(spot => new PayoffPoint(spot, atExpiry(spot), isMarked ? today(spot) : null))]);

        Func<double, double> ValueAt(Timestamp time, Date? expired)
        {
            var curves = holdings.Zip(volatilities, (held, iv) => CurveOf(held.Series, held.Series.Expiry == expired ? null : iv, time))
                .ToList();
            return spot => Math.Round(holdings.Zip(curves, (held, curve) => curve(spot) * held.Contracts).Sum() * SharesPerContract, 2);
        }
    }

    private static Func<double, double> CurveOf(Symbol series, double? volatility, Timestamp time)
    {
        var terms = OptionTerms.Of(series, time, ExerciseStyle.European);
        return volatility is { } known ? ValueCurve.Of(terms, Usual, known).At : terms.Payoff;
    }

    /// <summary>
    /// The range goes beyond the strikes by about the underlying's likely move, and takes in its price. It is in round steps, so that the
    /// picture holds still while the market moves a little.
    /// </summary>
    private static IEnumerable<double> SpotsFor(IReadOnlyList<Holding> holdings, Price underlying, double deviation)
    {
        var strikes = holdings.Select(held => (double)held.Series.Strike.Dollars).ToList();
        var spot = underlying.IsZero ? strikes[0] : (double)underlying.Dollars;
        var move = Math.Pow(2, Math.Ceiling(Math.Log2(Math.Max(spot * Math.Max(deviation, 0.004), 0.25))));
        var room = Math.Max((strikes.Max() - strikes.Min()) / 2, move);
        var low = Math.Max(strikes.Min() - (room * (1 + Math.Ceiling(Math.Max(0, ((strikes.Min() - spot) / room) - 0.5)))), room / Steps);
        var high = strikes.Max() + (room * (1 + Math.Ceiling(Math.Max(0, ((spot - strikes.Max()) / room) - 0.5))));
        var steps = Enumerable.Range(0, Steps + 1).Select(step => Math.Round(low + ((high - low) * step / Steps), 4));
        return steps.Concat(strikes).Concat([0, 10 * high]).Distinct().Order();
    }
}
