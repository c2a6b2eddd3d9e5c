using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Ante.Messages;
using Ante.Recording;
using static System.Net.HttpStatusCode;
using static Ante.WebConsole.Tests.ConsoleClient;
using static Ante.WebConsole.Tests.ConsoleFixture;

namespace Ante.WebConsole.Tests;

public sealed class ScreenTests
{
    private const string SharedTrade = """
        order by=BRK2 id=71 side=sell qty=10 price=2.20
        order by=BRK2 id=72 side=sell qty=20 price=2.20 account=broker-dealer
        order by=BRK id=73 side=buy qty=100
        """;

    [Fact]
    public async Task A_broker_sees_the_market_and_its_own_business_only()
    {
        await using var fixture = await OpenAsync(Venue + "order by=BRK2 id=9 side=buy qty=7 price=2.10");
        using var broker = await fixture.SignInAsync("BRK");

        foreach (var page in (string[])["market", "specialist"])
        {
            var screen = await broker.GetAsync($"screen?page={page}&series={Call}");
            Assert.Equal("2 50 2.2 180", screen["series"]!["row"].Cells("bid", "bidSize", "ask", "askSize"));
            Assert.Equal((null, null), (screen["series"]!["depth"], screen["desk"]));
            Assert.DoesNotMatch("BRK2|SPEC|T1", screen.ToJsonString());
        }

        foreach (var path in (string[])["screen?page=operator", "screen?page=market&member=BRK2", "replay"])
            await AssertRefusedAsync(Forbidden, "operators and officials", broker.Http.GetAsync($"api/{path}"));
        Assert.Equal("not-permitted", (await broker.SendAsync(new { command = "halt", @class = "XYZ" })).Cells("rejected"));
        var asAnother = new { command = "cancel", by = "BRK2", id = 9 };
        await AssertRefusedAsync(BadRequest, "BRK", broker.Http.PostAsJsonAsync("api/command", asAnother));
    }

    [Fact]
    public async Task Depth_is_by_kind_of_participant_and_only_for_the_classs_makers()
    {
        await using var fixture = await OpenAsync(Venue + SharedTrade.Replace("side=buy qty=100", "side=buy qty=5 price=2.10"));
        using var trader = await fixture.SignInAsync("T1");
        using var stranger = await fixture.SignInAsync("STRANGER");

        var screen = await trader.GetAsync($"screen?page=specialist&series={Call}");

        string[] kinds = ["price", "customer", "specialist", "trader", "firm"];
        Assert.Equal(["2.2 10 50 130 20"], screen["series"]!["depth"]!["asks"].Rows(kinds));
        Assert.Equal(["2 0 50 0 0", "1.95 0 0 20 0"], screen["series"]!["depth"]!["bids"].Rows(kinds));
        Assert.Equal("buy 5 2.1", screen["desk"]!["parked"]![0]!["order"].Cells("side", "qty", "price"));
        Assert.DoesNotMatch("BRK|T2", screen.ToJsonString());
        Assert.Null((await stranger.GetAsync($"screen?page=specialist&series={Call}"))["series"]!["depth"]);
    }

    [Fact]
    public async Task A_trade_is_explained_whole_to_staff_without_names_to_its_parties_and_not_to_others()
    {
        await using var fixture = await OpenAsync(Venue + SharedTrade);
        using var official = await fixture.SignInAsync("OFF");
        using var trader = await fixture.SignInAsync("T2");
        using var taker = await fixture.SignInAsync("BRK");
        using var stranger = await fixture.SignInAsync("STRANGER");

        var whole = await official.GetAsync("explanation?trade=1");
        var traders = await trader.UntilAsync("explanation?trade=1", answer => answer["error"] is null);
        var takers = await taker.UntilAsync("explanation?trade=1", answer => answer["error"] is null);

        Assert.Equal(
            ["BRK2 71 customer 10 10", "SPEC 0 specialist 50 36", "T1 0 trader 100 27", "T2 0 trader 30 14", "BRK2 72 firm 20 13"],
            whole["divisions"]![0]!["stakes"].Rows("who", "id", "party", "size", "filled"));
        Assert.Contains("40% of 90 = 36", whole["divisions"]![0]!["arithmetic"]!.ToString());
        Assert.Contains("T2 14", traders["fills"].Rows("who", "filled"));
        Assert.DoesNotMatch("BRK|SPEC|T1|\"7[123]\"", traders.ToJsonString());
        Assert.Contains("BRK 73 100", takers["fills"].Rows("who", "id", "filled"));
        Assert.DoesNotMatch("BRK2|SPEC|T1|T2|\"7[12]\"", takers.ToJsonString());
        await AssertRefusedAsync(Forbidden, "explained to staff", stranger.Http.GetAsync("api/explanation?trade=1"));
        await AssertRefusedAsync(BadRequest, "no trade 2", official.Http.GetAsync("api/explanation?trade=2"));
    }

    [Fact]
    public async Task After_the_whole_chain_only_changed_rows_are_sent()
    {
        await using var fixture = await OpenAsync();
        using var broker = await fixture.SignInAsync("BRK");
        var whole = (await broker.GetAsync("screen"))["chain"]!;
        var since = $"screen?listing={whole["listing"]}&since={whole["version"]}";
        Assert.Equal([Call, Put], whole["rows"].Rows("series"));
        Assert.Empty((await broker.GetAsync(since))["chain"]!["rows"]!.AsArray());

        await fixture.SendAsync($"order by=BRK2 id=1 series={Put} side=buy qty=8");
        await broker.UntilAsync(since, screen =>
            screen["chain"]!["rows"].Rows("series", "askSize", "last", "volume") is [$"{Put} 42 1.2 8"]);

        await fixture.SendAsync("series id=XYZ270115C00055000");
        await broker.UntilAsync(since, screen =>
            screen["chain"]!["classes"] is not null && screen["chain"]!["rows"]!.AsArray().Count == 3);
    }

    [Fact]
    public void The_end_of_an_order_from_before_the_history_is_told_among_the_messages()
    {
        var (events, blotters) = (new EventBuffer(), new Blotters());
        events.Add<Cancelled>(default) = new("BRK", 7, Call, Side.Buy, 5, 0, CancelReason.Expired, 2m);

        blotters.Apply(new EventRecord(events.Bytes));

        Assert.Contains("reason=expired", Assert.Single(blotters.Of("BRK").Messages).Text);
    }

    [Fact]
    public async Task The_blotter_tells_each_orders_fate_and_keeps_every_digit_of_an_id()
    {
        await using var fixture = await OpenAsync(Venue + """
            order by=BRK id=1 side=buy qty=5
            order by=BRK id=1 side=buy qty=6 price=1.50 tif=ioc
            order by=BRK id=18446744073709551615 side=buy qty=7 price=2.10
            """);
        using var broker = await fixture.SignInAsync("BRK");
        static string[] OrdersOf(JsonNode screen) => screen["blotter"]!["orders"].Rows("id", "leaves", "filled", "status", "reason");

        await broker.UntilAsync("screen?page=market", screen =>
            OrdersOf(screen) is ["18446744073709551615 7 0 parked betters-quote", "1 0 0 cancelled ioc", "1 0 5 filled "]);
        await fixture.SendAsync("release by=SPEC member=BRK id=18446744073709551615");
        await broker.UntilAsync("screen?page=market", screen => OrdersOf(screen)[0] == "18446744073709551615 7 0 book ");

        var outcome = await broker.SendAsync(new { command = "cancel", id = "18446744073709551615" });
        Assert.Equal("7 cancelled (requested)", outcome.Cells("text"));
    }

    [Fact]
    public async Task The_blotter_shows_a_spread_with_its_legs_and_counts_it_in_units()
    {
        await using var fixture = await OpenAsync(Venue + $"""
            member id=FB role=floor-broker
            complex-order by=FB id=1 qty=10 price=-3.10 legs={Call}:sell:2,{Put}:buy:1
            crowd-answer by=T1 member=FB id=1 qty=4 price=-3.10
            complex-trade by=SPEC member=FB id=1 prices=2.10,1.10
            """);
        using var broker = await fixture.SignInAsync("FB");
        static string[] OrdersOf(JsonNode screen) => screen["blotter"]!["orders"].Rows("price", "leaves", "filled", "status");

        var live = await broker.UntilAsync("screen?page=market", screen => OrdersOf(screen) is ["-3.1 6 4 crowd"]);
        await fixture.SendAsync("crowd-answer by=T1 member=FB id=1 qty=6 price=-3.10");
        await fixture.SendAsync("complex-trade by=SPEC member=FB id=1 prices=2.10,1.10");
        var done = await broker.UntilAsync("screen?page=market", screen => OrdersOf(screen) is ["-3.1 0 10 filled"]);

        foreach (var screen in (JsonNode[])[live, done])
            Assert.Equal([$"{Call} sell 2", $"{Put} buy 1"], screen["blotter"]!["orders"]![0]!["legs"].Rows("series", "side", "ratio"));
        var fills = done["blotter"]!["fills"]!.AsArray().Select(line => line!["fill"]).ToList();
        Assert.Equal(["buy 6", "sell 12", "buy 4", "sell 8"], fills.Select(fill => fill.Cells("side", "qty")));
        Assert.All(fills, fill => Assert.Null(fill!["source"]));
    }

    [Fact]
    public async Task A_login_works_when_its_history_has_been_pruned_and_an_archive_brings_it_back()
    {
        using var temp = new TempFolder();
        var quotes = Enumerable.Range(0, 30_000).Select(i => $"quote by=T1 bid=1.95 bid-size={10 + (i % 7)} ask=2.20 ask-size=100\n");
        var folder = new DataFolder(Record(temp, Venue + string.Concat(quotes)));
        Snapshots.TakeByReplay(folder);
        var pruning = Pruning.Plan(folder, keptSnapshots: 1);
        Assert.NotEmpty(pruning.Segments);
        using var archive = new TempFolder();
        pruning.CopyTo(new DataFolder(archive.Path));
        pruning.Remove();
        await using var daemon = await Server.Daemon.StartAsync(new() { DataFolder = folder.Path, HistoryBytes = 8 << 20 });
        await using var console = await ConsoleServer.StartAsync(OptionsFor(folder.Path));
        using var client = await ByLinkAsync(console);

        await client.UntilAsync("screen", screen => screen["chain"] is not null);
        var replay = (await client.GetAsync("replay?seq=0"))["replay"]!;

        Assert.Equal(pruning.StartSeq, (long)replay["first"]!);
        Assert.Equal(pruning.StartSeq, (long)replay["seq"]!);

        await using var joined = await ConsoleServer.StartAsync(OptionsFor(folder.Path) with { Archive = archive.Path });
        using var reader = await ByLinkAsync(joined);
        Assert.Equal(5, (long)(await reader.GetAsync("replay?seq=5"))["replay"]!["seq"]!);
    }
}
