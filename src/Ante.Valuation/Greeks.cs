using System.Text.Json;
using Ante.Messages;

namespace Ante.Valuation;

/// <summary>
/// How a value moves, by Black-Scholes at the volatility that a price implies. The exchange knows no dividends or rates, so the option is
/// taken as European, on a share that pays nothing, at <see cref="Carry.UsualRate"/>.
/// </summary>
/// <param name="Iv">The implied volatility, where 0.25 is 25%. Null if the price implies none; the option then has no time value.</param>
/// <param name="Delta">The change in value when the underlying gains a dollar.</param>
/// <param name="Gamma">The change in delta when the underlying gains a dollar.</param>
/// <param name="Theta">The change in value in a calendar day.</param>
/// <param name="Vega">The change in value when volatility gains a point.</param>
public readonly record struct Greeks(double? Iv, double Delta, double Gamma, double Theta, double Vega)
{
    private const int SharesAContract = 100;

    private static readonly Carry Usual = new(Carry.UsualRate, 0, []);

    /// <summary>For one share's worth of an option. Null if the underlying has no price.</summary>
    public static Greeks? Of(Symbol series, Price price, Price underlying, Timestamp now)
    {
        if (underlying.IsZero || series.IsEmpty)
            return null;

        var (terms, spot) = (OptionTerms.Of(series, now, ExerciseStyle.European), (double)underlying.Dollars);
        return !price.IsZero && terms.Strike > 0 && ImpliedVolatility.OfClosedForm(terms, Usual, spot, (double)price.Dollars) is { } implied
            ? new BlackScholes(terms, Usual, implied).GreeksAt(spot)
            : new Greeks(null, terms.Payoff(spot) > 0 ? terms.Sign : 0, 0, 0, 0);
    }

    /// <summary>For a whole position, so that delta is in shares and theta and vega are in dollars. Null if it is flat.</summary>
    public static Greeks? Of(in Position position, Timestamp now)
    {
        var shares = (double)position.Qty.Contracts * SharesAContract;
        return shares != 0 && Of(position.Series, position.Mark, position.Underlying, now) is { } each
            ? new Greeks(each.Iv, each.Delta * shares, each.Gamma * shares, each.Theta * shares, each.Vega * shares)
            : null;
    }

    /// <summary>To four decimals, and never a negative zero.</summary>
    public static double Rounded(double value) => Math.Round(value, 4) + 0.0;

    /// <summary>Writes them as properties of the object that is open.</summary>
    public void WriteTo(Utf8JsonWriter json)
    {
        if (Iv is { } implied)
            json.WriteNumber("iv", Rounded(implied));
        json.WriteNumber("delta", Rounded(Delta));
        json.WriteNumber("gamma", Rounded(Gamma));
        json.WriteNumber("theta", Rounded(Theta));
        json.WriteNumber("vega", Rounded(Vega));
    }
}
