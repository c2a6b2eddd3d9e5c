using Ante.Messages;

namespace Ante.Valuation.Tests;

public sealed class GreeksTests
{
    private static readonly Timestamp Now = OptionTerms.CloseOf(new DateOnly(2026, 12, 16));

    [Theory]
    [InlineData("XYZ270115C00050000", 2.10)]
    [InlineData("XYZ270115P00050000", 1.75)]
    [InlineData("XYZ270618P00040000", 0.85)]
    [InlineData("XYZ261217C00051000", 0.15)]
    public void They_are_the_slopes_of_the_value_at_the_volatility_that_gives_the_price(string series, decimal price)
    {
        var (greeks, terms) = (Greeks.Of(series, price, 50.25m, Now)!.Value, OptionTerms.Of(series, Now, ExerciseStyle.European));
        double Value(double spot = 0, double days = 0, double points = 0) => ValueCurve
            .Of(terms with { Years = terms.Years - (days / 365) }, new Carry(0.04, 0, []), greeks.Iv!.Value + (points / 100))
            .At(50.25 + spot);

        Assert.Equal((double)price, Value(), tolerance: 0.0005);
        Assert.Equal((Value(spot: 0.001) - Value(spot: -0.001)) / 0.002, greeks.Delta, tolerance: 1e-5);
        Assert.Equal((Value(spot: 0.001) - (2 * Value()) + Value(spot: -0.001)) / 1e-6, greeks.Gamma, tolerance: 1e-5);
        Assert.Equal((Value(days: 0.001) - Value(days: -0.001)) / 0.002, greeks.Theta, tolerance: 1e-5);
        Assert.Equal((Value(points: 0.001) - Value(points: -0.001)) / 0.002, greeks.Vega, tolerance: 1e-5);
    }

    [Fact]
    public void A_price_with_no_time_value_gives_only_a_delta_and_a_position_scales_it_to_shares()
    {
        var position = default(Position) with { Series = "XYZ270115P00050000", Qty = -3, Mark = 9m, Underlying = 40m };

        Assert.Equal(new Greeks(null, 300, 0, 0, 0), Greeks.Of(position, Now));
        Assert.Equal(new Greeks(null, 0, 0, 0, 0), Greeks.Of("XYZ270115C00050000", 0m, 40m, Now));
        Assert.Null(Greeks.Of(position with { Underlying = default }, Now));
        Assert.Null(Greeks.Of(position with { Qty = 0 }, Now));
    }
}
