using Ante.Market;

namespace Ante.Server.Tests;

public sealed class DepthTests
{
    private static readonly Symbol Other = "ABC270115C00050000";

    private static readonly string Venue = TestDaemon.SmallVenue + $"""
        halt class=XYZ
        class id=XYZ matching=price-time depth=3
        rotate class=XYZ
        class id=ABC matching=pro-rata depth=5 close=off
        series id={Other}
        underlying class=ABC state=open
        order by=BRK2 id=1 series={Other} side=sell qty=50 price=3.00 display=4
        rotate class=ABC
        """;

    [Fact]
    public async Task Only_a_session_that_asks_gets_depth_whether_live_or_catching_up()
    {
        await using var venue = await TestDaemon.StartAsync(Venue);
        var sender = await venue.ConnectAsync("BRK", Follow.All);
        var staff = await venue.ConnectAsync("OPS", Follow.All);
        var asker = await venue.ConnectAsync("BRK2", Follow.Depth);

        var replies = await sender.SendAsync(Bid(1, 1.90m));
        var late = await venue.ConnectAsync(venue.OptionsOf("BRK2") with { Follow = Follow.Depth, FromEvent = replies[0].N });
        var lateStaff = await venue.ConnectAsync(venue.OptionsOf("OPS") with { Follow = Follow.All, FromEvent = replies[0].N });

        Assert.Equal(["accepted", "booked"], replies.Kinds());
        foreach (var client in (ExchangeClient[])[sender, staff, lateStaff])
            Assert.Equal(["accepted", "booked"], (await client.DrainAsync()).Kinds());
        foreach (var client in (ExchangeClient[])[asker, late])
            Assert.Equal(new DepthChanged(Call, Side.Buy, 1.90m, 10, Last: true), Assert.Single(await client.DrainAsync()).Fields);
        Assert.DoesNotContain("depth", (await asker.ViewAsync(View.Market)).Rows.Kinds());

        var refusal = await Assert.ThrowsAsync<InvalidOperationException>(() => sender.LoadMarketAsync(MarketParts.Depth));
        Assert.Contains("Follow.Depth", refusal.Message);
        Assert.Equal([new(Other, Side.Sell, 3m, 4, Last: true)], (await sender.ViewAsync(View.Depth(Other))).Rows.All<DepthChanged>());
        var unlisted = await Assert.ThrowsAnyAsync<Exception>(() => sender.ViewAsync(View.DepthOfClass("QQQ")));
        Assert.Contains("QQQ is not listed", unlisted.Message);
    }

    [Fact]
    public async Task Clients_that_join_while_the_book_changes_end_with_its_depth_even_across_a_restart()
    {
        await using var venue = await TestDaemon.StartAsync(Venue, options => options with { SnapshotInterval = 200 });
        var (random, joined) = (new Random(1), new List<(ExchangeClient Client, MarketState Market)>());
        var ids = Enumerable.Range(2, 2_000).Select(id => (ulong)id).GetEnumerator();
        async Task TradeAsync()
        {
            for (var orders = 0; orders < 100 && ids.MoveNext(); orders++)
            {
                var (series, side) = (random.Next(2) == 0 ? Call : Other, (Side)random.Next(2));
                var price = 2.10m + (0.05m * random.Next(-2, 9) * (side == Side.Buy ? -1 : 1));
                await venue.Operator.SendAsync(new Order(ids.Current, series, side, random.Next(1, 30), new Price(price)), by: "BRK");
            }
        }

        for (var round = 0; round < 4; round++)
        {
            if (round == 2)
                await venue.RestartAsync();
            var client = await venue.ConnectAsync("BRK2", Follow.Market | Follow.Depth);
            var trading = TradeAsync();
            joined.Add((client, await client.LoadMarketAsync(MarketParts.Depth)));
            await trading;
        }

        foreach (var (client, market) in joined)
        {
            (await client.DrainAsync()).ForEach(received => market.Apply(received.Record));
            foreach (var series in market.Series)
            {
                var book = (await venue.Operator.ViewAsync(View.CentralBook(series.Symbol))).Rows.All<Resting>();
                IEnumerable<PriceLevel> Counted(Side side) => book.Where(row => row.Side == side).GroupBy(row => row.Price)
                    .Select(rows => new PriceLevel(rows.Key, rows.Sum(row => row.Qty.Contracts - row.Hidden.Or(0).Contracts)))
                    .Take(series.Class.Settings.Depth);

                Assert.Equal(Counted(Side.Buy), series.Bids);
                Assert.Equal(Counted(Side.Sell), series.Offers);
                Assert.Equal(series.Class.Settings.Depth, series.Bids.Count);
            }
        }
    }
}
