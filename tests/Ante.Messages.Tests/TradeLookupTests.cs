using Ante.Messages.Scripts;

namespace Ante.Messages.Tests;

public sealed class TradeLookupTests
{
    private readonly EventBuffer _events = new EventBuffer()
        .With(new Trade(1, Scripted.Call, 2.20m, 5, TradeCondition.Regular))
        .With(new Fill("BRK", 7, Scripted.Call, Side.Buy, 1, Account.Customer, 2.20m, 5, 0, FillRule.Taker))
        .With(new Fill("T1", 0, Scripted.Call, Side.Sell, 1, Account.MarketMaker, 2.20m, 5, 0, FillRule.Algorithm));

    [Fact]
    public void A_bust_gets_its_trades_series_price_and_fills() => Assert.Equal(
        $"bust by=OFF trade=1 series={Scripted.Call} price=2.20 origin=3 fills=BRK:7:buy:5,T1:0:sell:5 ref=error",
        Complete("bust by=OFF trade=1 origin=3 ref=error"));

    [Fact]
    public void A_second_adjustment_starts_from_the_adjusted_price()
    {
        _events.With(new Adjusted(1, Scripted.Call, 2.20m, 5, 2.10m));

        Assert.Equal(
            $"adjust trade=1 new-price=2.00 series={Scripted.Call} price=2.10 fills=BRK:7:buy:5,T1:0:sell:5",
            Complete("adjust trade=1 new-price=2"));
    }

    [Fact]
    public void A_busted_trade_is_forgotten()
    {
        _events.With(new Busted(1, Scripted.Call, 2.20m, 5));

        Assert.Equal("bust trade=1", Complete("bust trade=1"));
    }

    [Theory]
    [InlineData("bust trade=2")]
    [InlineData("bust trade=1 fills=BRK:7:buy:1")]
    [InlineData("tick")]
    public void Anything_else_is_left_as_it_is(string line) => Assert.Equal(line, Complete(line));

    private string Complete(string line)
    {
        var commands = Script.Parse(line).Commands;
        var completed = new[] { new TradeLookup(), new TradeLookup(commands.Bytes) }.Select(lookup =>
        {
            lookup.Observe(_events.Bytes);
            return lookup.Complete(new CommandRecord(commands.Bytes)).ToString();
        });
        return Assert.Single(completed.Distinct());
    }
}
