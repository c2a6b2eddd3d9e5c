using Ante.Market;

namespace Ante.Server.Tests;

public class PositionTests
{
    [Fact]
    public async Task A_member_sees_only_its_own_positions_and_an_official_sees_all_also_after_a_restart()
    {
        await using var venue = await TestDaemon.StartAsync(configure: options => options with { SnapshotInterval = 1 });
        var broker = await venue.ConnectAsync("BRK");
        await broker.SendAsync(Bid(1, 2.20m));
        await venue.RestartAsync();
        var (official, other) = (await venue.ConnectAsync("OFF"), await venue.ConnectAsync("BRK2"));

        var own = (await broker.ViewAsync(View.Positions())).Rows;

        Assert.Equal(["positions-view", "position"], own.Kinds());
        Assert.EndsWith(
            $$"""
            "member":"BRK","account":"customer","series":"{{Call}}","qty":10,"avg-price":2.20,"cost":2200.00,"mark":2.10,
            "realized":0.00,"unrealized":-100.00,"underlying":50.00}
            """.ReplaceLineEndings(""),
            own[1].Record.ToJson());
        Assert.Equal(["BRK 10", "SPEC -10"], await HeldAsync(official, View.Positions()));
        Assert.Equal(["SPEC -10"], await HeldAsync(official, View.Positions("SPEC")));
        Assert.Empty(await HeldAsync(other, View.Positions()));
        Assert.Equal("BRK2 sees only its own positions", await RefusalAsync(other, View.Positions("BRK")));
        Assert.Equal("NOBODY is not a member", await RefusalAsync(official, View.Positions("NOBODY")));
    }

    [Fact]
    public async Task A_view_shows_every_command_before_it_and_a_copy_that_is_loaded_meanwhile_keeps_up()
    {
        var script = TestDaemon.SmallVenue.Replace("size=100", "size=100000", StringComparison.Ordinal);
        await using var venue = await TestDaemon.StartAsync(script);
        var (broker, official) = (await venue.ConnectAsync("BRK"), await venue.ConnectAsync("OFF", Follow.All));
        var (id, loading) = (0UL, default(Task<MarketState>));
        for (var round = 0; round < 6; round++)
        {
            for (var count = 0; count < 500; count++)
                await broker.PostAsync(Bid(++id, 2.20m, qty: 1));
            Assert.Equal([$"BRK {id}"], await HeldAsync(broker, View.Positions()));
            loading ??= official.LoadMarketAsync(MarketParts.Positions);
        }

        var market = await loading!;
        await venue.SendAsync($"adjust by=OFF trade=1 new-price=2.00 series={Call} price=2.20 fills=BRK:1:buy:1,SPEC:0:sell:1");
        (await official.DrainAsync()).ForEach(received => market.Apply(received.Record));

        var positions = (await official.ViewAsync(View.Positions())).Rows.All<Position>();
        Assert.Equal(positions.OrderBy(it => it.Qty), market.Positions.All().OrderBy(it => it.Qty));
        Assert.Equal(659_980m, market.Positions.Of("BRK").Single().Cost.Dollars);
    }

    private static async Task<string[]> HeldAsync(ExchangeClient client, View view) =>
        [.. (await client.ViewAsync(view)).Rows.All<Position>().Select(it => $"{it.Member} {it.Qty}").Order()];

    private static async Task<string> RefusalAsync(ExchangeClient client, View view) =>
        (await Assert.ThrowsAsync<ArgumentException>(() => client.ViewAsync(view))).Message;
}
