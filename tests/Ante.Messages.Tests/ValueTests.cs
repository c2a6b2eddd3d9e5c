using System.Globalization;

namespace Ante.Messages.Tests;

public sealed class ValueTests
{
    [Theory]
    [InlineData("2027-03-13", -300)]
    [InlineData("2027-03-14", -240)]
    [InlineData("2027-11-06", -240)]
    [InlineData("2027-11-07", -300)]
    [InlineData("2004-04-02", -300)]
    [InlineData("2004-04-05", -240)]
    [InlineData("2004-11-01", -300)]
    public void New_York_keeps_summer_time_by_the_law_of_the_year(string date, int minutes) =>
        Assert.Equal(minutes, UtcOffset.NewYork(DateOnly.Parse(date, CultureInfo.InvariantCulture)).Minutes);

    [Theory]
    [InlineData(1.95, 0.25)]
    [InlineData(2.00, 0.40)]
    [InlineData(5.00, 0.40)]
    [InlineData(5.10, 0.50)]
    [InlineData(10.00, 0.50)]
    [InlineData(10.10, 0.80)]
    [InlineData(20.00, 0.80)]
    [InlineData(20.10, 1.00)]
    public void The_legal_width_follows_the_table(decimal bid, decimal width) => Assert.Equal(width, LegalWidth.Table.At(bid).Dollars);

    [Theory]
    [InlineData(0.05, 0, 0.10)]
    [InlineData(2.95, 2.90, 3.00)]
    [InlineData(3.00, 2.95, 3.10)]
    [InlineData(3.03, 3.00, 3.10)]
    public void The_standard_grid_widens_at_three_dollars(decimal price, decimal below, decimal above) =>
        Assert.Equal((below, above), (TickRule.Standard.Below(price).Dollars, TickRule.Standard.Above(price).Dollars));

    [Fact]
    public void A_symbol_is_its_root_expiry_right_and_strike()
    {
        var symbol = new Symbol("AMD1", new DateOnly(2027, 1, 15), isPut: true, 52.5m);

        Assert.Equal("AMD1270115P00052500", symbol.ToString());
        Assert.Equal(symbol, Symbol.Parse("amd1  270115p00052500"));
    }

    [Theory]
    [InlineData("270115C00050000")]
    [InlineData("TOOLONG270115C00050000")]
    [InlineData("XYZ270230C00050000")]
    [InlineData("XYZ270115X00050000")]
    [InlineData("XYZ270115C0005000")]
    public void What_is_not_an_OSI_symbol_is_refused(string text) => Assert.False(Symbol.TryParse(text, out _));
}
