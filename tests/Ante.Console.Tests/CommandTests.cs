using System.Net.Http.Json;
using System.Text.Json.Nodes;
using static System.Net.HttpStatusCode;
using static Ante.WebConsole.Tests.ConsoleClient;
using static Ante.WebConsole.Tests.ConsoleFixture;
using static Ante.WebConsole.Tests.ModernVenue;

namespace Ante.WebConsole.Tests;

/// <summary>What the console asks before it sends a command, and what it says afterwards.</summary>
public sealed class CommandTests
{
    [Fact]
    public async Task A_price_far_through_the_market_or_a_large_premium_is_held_back_however_it_is_sent()
    {
        await using var fixture = await OpenAsync(Script + $"""
            order by=BRK id=1 side=buy qty=5 price=2.00
            spread by=BRK id=2 qty=5 price=1.50 legs={Vertical}
            halt series={LaterCall75}
            """);
        using var desk = await ByLinkAsync(fixture.Console);
        const string Order = $"order by=BRK id=9 series={Call75}";
        (string Command, string Reasons)[] cases =
        [
            ($"{Order} side=buy qty=5000 price=205", "205.00 is 202.08 above the offer of 2.92. At that price you pay $102,500,000."),
            ($"{Order} side=buy qty=1 price=3.25", "3.25 is 0.33 above the offer of 2.92. At that price you pay $325."),
            ($"{Order} side=sell qty=2 price=0.29", "0.29 is 2.57 below the bid of 2.86. At that price you receive $58."),
            ($"{Order} side=buy qty=500 price=2.00", "At that price you pay $100,000."),
            ($"{Order} side=buy qty=51", "The offer is for only 50, and the rest takes any price. At that price you pay $14,892."),
            ($"{Order} side=buy qty=1 stop=4 price=41", "41.00 is 37.00 above the stop price of 4.00. At that price you pay $4,100."),
            ($"{Order} side=buy qty=51 stop=0.05",
                "The offer is for only 50, and the rest takes any price. At that price you pay $14,892."),
            ($"{Order} side=sell qty=2 stop=3 price=0.29", "0.29 is 2.57 below the bid of 2.86. At that price you receive $58."),
            ($"order by=BRK id=9 series={LaterCall75} side=sell qty=1", "There is no bid now, and a market order takes any price."),
            ($"order by=BRK id=9 series={LaterCall75} side=buy qty=1 price=375",
                "375.00 is 300.00 above the underlying's price of 75.00. At that price you pay $37,500."),
            ("replace by=BRK id=1 leaves=5 price=205", "205.00 is 202.08 above the offer of 2.92. At that price you pay $102,500."),
            ("replace by=BRK id=2 leaves=5 price=15",
                "That is 13.18 worse than the legs' own prices, which come to 1.82 debit. At that price you pay $7,500."),
            ($"spread by=BRK id=9 qty=1 price=1.70 legs={Call75}:sell:1,{Call80}:buy:1",
                "That is 3.40 worse than the legs' own prices, which come to 1.70 credit. At that price you pay $170."),
            ($"quote by=T1 series={Call75} bid=28 bid-size=10 ask=30 ask-size=10", "28.00 is 25.08 above the offer of 2.92."),
        ];

        foreach (var (command, reasons) in cases)
            Assert.Equal(reasons, string.Join(' ', (await desk.SendAsync(JsonOf(command)))["question"]?["reasons"]?.AsArray() ?? []));

        Assert.Equal("BRK bought 1 at 2.92", (await desk.SendAsync(JsonOf($"{Order} side=buy qty=1 price=3.20"))).Cells("text"));
        Assert.Null((await desk.SendAsync(JsonOf("replace by=BRK id=1 leaves=4")))["question"]);
        using var sure = await desk.Http.PostAsJsonAsync("api/command?sure=yes", JsonOf($"{Order} side=buy qty=2 price=205"));
        Assert.Contains("BRK bought 2 at 2.92", await sure.Content.ReadAsStringAsync());
        await desk.UntilAsync("screen?tape=class", screen => screen["tape"].Rows("trade", "qty") is ["2 2", "1 1"]);
    }

    [Fact]
    public async Task The_specialists_own_login_sees_why_an_order_is_parked_and_is_told_when_an_execution_is_cut()
    {
        await using var fixture = await OpenAsync(Venue + """
            order by=BRK id=1 side=buy qty=500
            order by=BRK2 id=2 side=sell qty=5 price=2.15
            """);
        using var specialist = await fixture.SignInAsync("SPEC");
        async Task<string> SendAsync(string command) => (await specialist.SendAsync(JsonOf(command))).Cells("isShort", "text");

        Assert.Equal(["size", "betters-quote"], (await specialist.GetAsync("screen?page=specialist"))["desk"]!["parked"].Rows("reason"));
        Assert.Equal("false 30 executed at 2.20 for BRK", await SendAsync("execute member=BRK id=1 qty=30 price=2.20"));
        Assert.Equal(
            "true cut to size: 150 of the 470 executed at 2.20 for BRK, which was all that the ABBO showed",
            await SendAsync("execute member=BRK id=1 qty=470 price=2.20"));
        Assert.StartsWith("false ", await SendAsync("release member=BRK2 id=2"));
        Assert.StartsWith("false 5 traded at 2.15", await SendAsync("release member=BRK id=1"));
    }

    [Fact]
    public async Task Only_the_operator_lists_series_and_a_form_that_cannot_be_read_lists_nothing()
    {
        await using var fixture = await OpenAsync();
        using var desk = await ByLinkAsync(fixture.Console);
        using var official = await fixture.SignInAsync("OFF");
        static Task<HttpResponseMessage> List(ConsoleClient by, string strikes, string expiry = "2027-01-15", string name = "XYZ") =>
            by.Http.PostAsJsonAsync("api/listing", new { @class = name, expiry, strikes, rights = "CP" });

        await AssertRefusedAsync(Forbidden, "only an operator", List(official, "55"));
        await AssertRefusedAsync(BadRequest, "'<b>' is not a price", List(desk, "55, <b>"));
        await AssertRefusedAsync(BadRequest, "'60-55/1' is neither", List(desk, "60-55/1"));
        await AssertRefusedAsync(BadRequest, "'55-60' is neither", List(desk, "55-60"));
        await AssertRefusedAsync(BadRequest, "'0' is not a price", List(desk, "55-60/0"));
        await AssertRefusedAsync(BadRequest, "more than 500 strikes", List(desk, "1-99999/0.001"));
        await AssertRefusedAsync(BadRequest, "before the trading day", List(desk, "55", "2027-01-03"));
        await AssertRefusedAsync(BadRequest, "1 to 6 capital", List(desk, "55", name: "TOOLONG"));
        await AssertRefusedAsync(BadRequest, "listed already", List(desk, "50"));

        using var listed = await List(desk, "42.125 45-55/5, 55");
        Assert.Contains("6 series listed in XYZ", await listed.Content.ReadAsStringAsync());
        await desk.UntilAsync("screen", screen => screen["chain"]!["rows"].Rows("series") is { Length: 8 } all
            && all.Contains("XYZ270115P00042125"));
    }

    [Fact]
    public async Task The_day_that_is_suggested_under_a_calendar_is_the_one_in_turn_even_if_it_is_a_Saturday()
    {
        await using var daemon = await TestDaemon.StartAsync(
            "start-day date=2025-05-16 ref=force", options => options with { Calendar = Server.Calendar.TradingCalendar.Always });
        await using var console = await ConsoleServer.StartAsync(OptionsFor(daemon.Folder));
        using var desk = await ByLinkAsync(console);

        await desk.UntilAsync("screen?page=operator", screen => screen["operator"]!["daemon"]?["status"].Cells("nextDay") == "2025-05-17");

        Assert.Null((await desk.SendAsync(JsonOf("start-day date=2025-05-17")))["rejected"]);
    }

    [Fact]
    public async Task A_spreads_explanation_gives_its_member_id_and_limit_only_to_that_member_and_staff()
    {
        await using var fixture = await OpenAsync(Script + $"""
            away bid=2.87 ask=2.91
            spread by=BRK2 id=71 qty=9 price=1.76 legs={Vertical}
            spread by=BRK id=72 qty=4 price=-1.71 legs={Call80}:buy:1,{Call75}:sell:1
            """);
        async Task<JsonNode> ExplainToAsync(string member)
        {
            using var client = await fixture.SignInAsync(member);
            return await client.UntilAsync("explanation?trade=2", answer => answer["error"] is null);
        }

        var (whole, takers, makers, resters) =
            (await ExplainToAsync("OFF"), await ExplainToAsync("BRK"), await ExplainToAsync("T1"), await ExplainToAsync("BRK2"));

        string[] keys = ["who", "id", "units", "limit", "netPrice"];
        Assert.All([whole, takers], story => Assert.Equal("BRK 72 4 -1.71 -1.76", story["spread"].Cells(keys)));
        Assert.All([makers, resters], story => Assert.Matches(@"^Member \d 0 4  -1.76$", story["spread"].Cells(keys)));
        Assert.DoesNotMatch("BRK|\"7[12]\"|1\\.71", makers.ToJsonString());
        Assert.DoesNotMatch("BRK\\b|\"72\"|1\\.71", resters.ToJsonString());
        Assert.All([whole, makers], story => Assert.Contains("2.87 - 2.91 here and away", story.ToJsonString()));
        Assert.All([takers, resters], story => Assert.DoesNotContain("away", story.ToJsonString()));
    }

    /// <summary>A line of a script, as the page would send it.</summary>
    private static Dictionary<string, string> JsonOf(string line) =>
        $"command={line}".Split(' ').Select(field => field.Split('=')).ToDictionary(field => field[0], field => field[1]);
}
