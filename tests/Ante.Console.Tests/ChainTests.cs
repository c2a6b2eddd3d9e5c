using System.Text.Json.Nodes;
using Ante.Recording;
using static System.Net.HttpStatusCode;
using static Ante.WebConsole.Tests.ConsoleClient;
using static Ante.WebConsole.Tests.ConsoleFixture;
using static Ante.WebConsole.Tests.ModernVenue;

namespace Ante.WebConsole.Tests;

/// <summary>What a trader reads: greeks, change on the day, depth, payoffs and positions.</summary>
public sealed class ChainTests
{
    [Fact]
    public async Task Greeks_change_on_the_day_and_payoffs_are_those_of_the_moment_shown()
    {
        using var temp = new TempFolder();
        var folder = Record(temp, Script + $"""
            10:00:00 order by=BRK id=1 side=buy qty=1
            11:00:00 underlying class=QRS state=open price=75.40
            12:00:00 order by=BRK id=2 side=sell qty=1
            start-day date=2027-01-05
            09:30:00 underlying class=QRS state=open price=75
            quote by=SPEC bid=2.86 bid-size=50 ask=2.92 ask-size=50
            quote by=SPEC series={Call80} bid=1.10 bid-size=40 ask=1.16 ask-size=40
            quote by=SPEC series={LaterCall75} bid=3.70 bid-size=50 ask=3.80 ask-size=50
            rotate class=QRS
            16:00:00 order by=BRK id=3 side=buy qty=1
            """);
        await using var console = await ConsoleServer.StartAsync(OptionsFor(folder));
        using var client = await ByLinkAsync(console);
        static string ChangesOf(JsonNode screen) =>
            $"{screen["today"]}: {screen["class"].Cells("price", "previous")}, {screen["series"]!["row"].Cells("last", "previous")}";

        Assert.Equal("2027-01-04: 75.4 75, 2.86 2.92", ChangesOf(await client.GetAsync($"replay?series={Call75}&trade=2")));
        var screen = await client.GetAsync($"replay?series={Call75}&trade=3&payoff=ticket&legs={Vertical}");
        Assert.Equal("2027-01-05: 75 75.4, 2.92 2.86", ChangesOf(screen));

        // Black-Scholes for 45 days at 4%, worked out apart from Ante.
        var greeks = screen["greeks"]!.AsObject();
        Assert.Equal([Call75, Call80], greeks.Select(each => each.Key));
        Assert.All(
            [("iv", 0.2579), ("delta", 0.5397), ("gamma", 0.0585), ("theta", -0.0341), ("vega", 0.1045)],
            expected => Assert.Equal(expected.Item2, (double)greeks[Call75]![expected.Item1]!, 0.0002));

        var points = screen["payoff"]!["points"]!.AsArray().ToDictionary(point => (double)point!["spot"]!, point => point!);
        Assert.All(points, point => Assert.Equal(100 * Math.Clamp(point.Key - 75, 0, 5), (double)point.Value["atExpiry"]!, 0.01));
        Assert.Equal(289 - 113, (double)points[75]["today"]!, 0.2);
        Assert.Equal((0, true), (points.Keys.Min(), points.ContainsKey(80)));

        var calendar = await client.GetAsync($"replay?expiries=270319&payoff=ticket&legs={Call75}:sell:2,{LaterCall75}:buy:1");
        Assert.Equal([LaterCall75], calendar["greeks"]!.AsObject().Select(each => each.Key));
        Assert.Equal("270219 -1", calendar["payoff"].Cells("expiry", "callsHeld"));
        Assert.Equal(225.4, (double)calendar["payoff"]!["points"]!.AsArray().Single(it => (double)it!["spot"]! == 75)!["atExpiry"]!, 0.5);
        await AssertRefusedAsync(BadRequest, "a leg must be", client.Http.GetAsync($"api/replay?legs={Call75}:hold:1"));
    }

    [Fact]
    public async Task Trades_from_before_a_sessions_history_are_first_said_to_be_missing_and_then_come_from_the_journal()
    {
        await using var daemon = await TestDaemon.StartAsync(Script + """
            order by=BRK id=1 side=sell qty=3
            underlying class=QRS state=open price=76
            """);
        await using var live = await LiveMarket.ConnectAsync(daemon.OptionsOf("BRK2"), withHistory: false, default);
        using var index = new JournalIndex(new DataFolder(daemon.Folder));
        await using var backfill = new TapeBackfill(index);
        string Read()
        {
            lock (live.SyncRoot)
            {
                var screen = new MarketScreen(live.Market, live.Tape, live.Abbos).Read(new() { Series = Call75 }, null);
                return $"{screen.HistoryFrom is null} {screen.Class!.Previous} {screen.Series!.Row.Previous} {screen.Series.Row.Volume}";
            }
        }

        await daemon.SendAsync($"order by=BRK id=2 series={Call75} side=buy qty=4");
        await Eventually.TrueAsync(() => Read() == "False 0 2.92 4");
        backfill.Start(live);
        await Eventually.TrueAsync(() => Read() == "True 75.00 2.86 7");
    }

    [Fact]
    public async Task A_broker_sees_public_depth_resting_spreads_and_its_own_marks_but_no_names_or_hidden_size()
    {
        await using var fixture = await OpenAsync(Script + $"""
            order by=BRK2 id=1 side=buy qty=500 price=2.86 display=7
            spread by=BRK2 id=2 qty=9 price=1.72 legs={Vertical}
            order by=BRK id=1 side=buy qty=4
            order by=BRK id=2 side=sell qty=3 price=3.50 tif=gtd expires=2027-01-08 post-only=yes
            spread by=BRK id=3 qty=5 price=-1.80 legs={Call80}:buy:1,{Call75}:sell:1
            """);
        using var broker = await fixture.SignInAsync("BRK");

        var screen = await broker.GetAsync(
            $"screen?page=market&series={Call75}&expiries=270219&tape=spreads&legs={Call80}:buy:1,{Call75}:sell:1");

        string[] market = ["bid", "bidSize", "ask", "askSize"];
        Assert.Equal(["2.86 57", "2.8 20"], screen["series"]!["depth"]!["bids"].Rows("price", "anyone"));
        Assert.Equal(["1.72 9 1.8 5"], screen["strategies"].Rows(market));
        Assert.Equal("-1.8 5 -1.72 9", screen["strategy"].Cells(market));
        Assert.Equal("0 8 4", screen["own"]![Call75].Cells("buy", "sell", "position"));
        Assert.Equal("5 0 0", screen["own"]![Call80].Cells("buy", "sell", "position"));
        Assert.DoesNotMatch("BRK2|SPEC|T1", screen.ToJsonString());

        await fixture.Daemon.SendAsync("class id=QRS depth=0");
        await broker.UntilAsync($"screen?page=market&series={Call75}", later => later["series"]!["depth"] is null);
    }

    [Fact]
    public async Task Positions_are_each_members_own_follow_the_market_and_last_into_later_days()
    {
        await using var fixture = await OpenAsync(Script + $"""
            spread by=BRK id=1 qty=10 price=1.82 legs={Vertical}
            order by=BRK id=2 side=sell qty=4
            """);
        using var broker = await fixture.SignInAsync("BRK");
        using var other = await fixture.SignInAsync("BRK2");
        using var official = await fixture.SignInAsync("OFF");
        static string[] LinesOf(JsonNode screen) =>
            [.. screen["positions"]!["lines"]!.AsArray().Select(line => $"{line.Cells("series", "qty", "avgPrice", "mark")} "
                + $"{(decimal)line!["unrealized"]!:0.##} {(decimal)line["realized"]!:0.##}")];

        var screen = await broker.GetAsync("screen?page=market&payoff=positions");
        Assert.Equal([" 0 0 0 -48 -24", $"{Call75} 6 2.92 2.89 -18 -24", $"{Call80} -10 1.1 1.13 -30 0"], LinesOf(screen));
        Assert.Equal((652m, -4), ((decimal)screen["payoff"]!["cost"]!, (int)screen["payoff"]!["callsHeld"]!));
        Assert.Empty(LinesOf(await other.GetAsync("screen?page=market")));
        Assert.Equal($"{Call80} 10 1.1 1.13 30 0", LinesOf(await official.GetAsync("screen?page=market&member=SPEC"))[2]);

        await fixture.Daemon.SendAsync($"""
            start-day date=2027-01-05
            underlying class=QRS state=open price=78
            quote by=SPEC series={Call75} bid=4.40 bid-size=50 ask=4.50 ask-size=50
            rotate class=QRS
            """);
        await broker.UntilAsync("screen?page=market", later => LinesOf(later)[1] == $"{Call75} 6 2.92 4.45 918 -24");

        await fixture.Daemon.SendAsync("start-day date=2027-02-22");
        var expired = await broker.UntilAsync("screen?page=market&payoff=positions", later => (int)later["positions"]!["open"]! == 0);
        Assert.Equal([" 0 0 0 0 1124", $"{Call75} 0 0 3 0 24", $"{Call80} 0 0 0 0 1100"], LinesOf(expired));
        Assert.Null(expired["payoff"]);
    }
}
