using static Ante.Gateway.Tests.Web.WebVenue;

namespace Ante.Gateway.Tests.Web;

public sealed class MarketMakerTests
{
    [Needs(Python.Program, Python.WebSockets)]
    public async Task The_Python_market_maker_follows_the_market_and_counts_once_a_fill_that_came_while_its_gateway_was_down()
    {
        await using var venue = await StartAsync(options => options with { Port = FreePort.Next() });
        var url = $"http://BRK:{venue.LoginOf("BRK").Password}@{venue.Server.Url.Authority}";
        using var bot = Python.Shell($"ANTE_URL={url} exec env --default-signal=INT python3 examples/market_maker.py {Call}");
        Task OrdersBecomeAsync(params string[] expected) => Eventually.TrueAsync(async () => bot.HasExited && expected.Length > 0
            ? throw new IOException(bot.Error)
            : (await venue.GetAsync("BRK", "v1/orders")).Rows.Show("side", "qty", "price").SequenceEqual(expected));

        await OrdersBecomeAsync("buy 10 2.00", "sell 10 2.20");
        await venue.Daemon.SendAsync($"order by=BRK2 id=1 series={Call} side=buy qty=3 price=2.20");
        await bot.WaitForAsync("fill: sell 3 at 2.20; inventory -3");

        await venue.RestartGatewayAsync(meanwhile: () => venue.Daemon.SendAsync($"""
            order by=BRK2 id=2 series={Call} side=sell qty=10 price=2.00
            quote by=SPEC series={Call} bid=1.90 bid-size=100 ask=2.30 ask-size=100
            """));

        await bot.WaitForAsync(@"fill: buy 10 at 2.00; inventory 7\nin step at event \d+, with an inventory of 7");
        await OrdersBecomeAsync("buy 10 1.90", "sell 10 2.30");
        bot.Signal("INT");
        Assert.Equal(0, (await bot.FinishAsync()).Status);
        await OrdersBecomeAsync();
    }
}
