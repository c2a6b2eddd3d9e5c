using System.Text.Json;
using Ante.Messages;
using static Ante.Gateway.Tests.Web.WebVenue;

namespace Ante.Gateway.Tests.Web;

public sealed class RequestTests
{
    [Fact]
    public async Task An_order_is_answered_with_the_events_that_its_login_may_see_in_the_JSON_of_the_command_line()
    {
        await using var venue = await StartAsync();
        var watcher = await venue.ConnectAsync("BRK", Client.Follow.All);

        var answer = await venue.PostAsync("BRK", Order(1, "2.2", qty: 10));

        Assert.Equal(["accepted BRK", "trade", "fill BRK", "abbo"], answer.Rows.Show("event", "member"));
        var seen = await watcher.ReadThroughAsync(received => received.Kind == EventKind.Abbo);
        Assert.Equal($"[{string.Join(',', seen.Select(received => received.Record.ToJson()))}]", answer.Text);
    }

    [Fact]
    public async Task An_array_is_taken_in_order_and_a_role_decides_what_is_allowed()
    {
        await using var venue = await StartAsync();

        var answer = await venue.PostAsync("BRK", $$"""[{{Order(1)}}, {"command":"cancel","id":1}, {"command":"halt","class":"XYZ"}]""");

        Assert.Equal(["accepted", "booked", "cancelled requested", "rejected not-permitted"], answer.Rows.Show("event", "reason"));
        Assert.Equal("[]", (await venue.PostAsync("BRK", "[]")).Text);
        Assert.Equal(
            (403, "this login is BRK's, and cannot send a command by BRK2"),
            (await venue.PostAsync("BRK", """{"command":"cancel","id":1,"by":"BRK2"}""")).Refusal);
        Assert.Equal("BRK2", (await venue.PostAsync("OPS", Order(1)[..^1] + ""","by":"BRK2"}""")).Rows[0].Text("member"));
    }

    [Fact]
    public async Task The_noise_of_a_float_is_rounded_and_a_price_that_is_really_off_the_grid_is_not()
    {
        await using var venue = await StartAsync();
        string[] noisy = ["2.0999999999999996", "2.1000000000000005", "2.0999999046325684", "21e-1", "\"2.10\""];

        var orders = noisy.Select((price, index) => Order(index + 1, price)).Append(Order(9, "2.13"));
        var answer = await venue.PostAsync("BRK", $"[{string.Join(',', orders)}]".Replace("\"qty\":1,", "\"qty\":10.0,"));

        Assert.Equal(
            [.. noisy.Select(_ => "accepted 10 2.10"), "rejected off-tick"],
            answer.Rows.Only("accepted", "rejected").Show("event", "leaves", "price", "reason"));
        Assert.StartsWith("price '2.10001' is not a price", (await venue.PostAsync("BRK", Order(10, "2.10001"))).Refusal.Item2);

        var quote = $$"""{"series":"{{Call}}","bid":1.0499999999999998,"bid-size":10,"ask":3.3000000000000003,"ask-size":10}""";
        var quoted = await venue.PostAsync("MM", $$"""{"command":"mass-quote","class":"XYZ","quotes":[{{quote}}]}""");
        Assert.Equal(["quoted 1.05 3.30"], quoted.Rows.Show("event", "bid", "ask"));
    }

    [Fact]
    public async Task A_malformed_request_gets_400_with_the_field_named_and_none_of_it_is_sent()
    {
        await using var venue = await StartAsync();
        const string Spread = """{"command":"spread","id":1,"qty":1,"price":1,"legs":""";
        (string Body, string Cause)[] cases =
        [
            ("", "this is not JSON: see line 1, byte 1"),
            (Order(1, "NaN"), "the value of 'price' is not JSON: see line 1, byte 86"),
            (Order(1, "-Infinity"), "the value of 'price' is not JSON"),
            ("""{"command":"cancel","id":1,}""", "this is not JSON: see line 1, byte 28"),
            ("""{"command":"bust","trade":1}""", "bust needs the trade's series, price and fills"),
            ("""{"command":"adjust","trade":1,"new-price":2}""", "adjust needs the trade's series, price and fills"),
            ("7", "a command is a JSON object whose key 'command' says which it is"),
            ("""{"command":"ordr"}""", "'ordr' is not a command; did you mean 'order'?"),
            ("""{"command":"cancel"}""", "cancel needs id"),
            ("""{"command":"cancel","id":-1}""", "id '-1' is not a positive whole number"),
            ("""{"command":"cancel","id":1,"id":2}""", "id is given twice"),
            ("""{"command":"cancel","id":[1]}""", "id '[1]' is not a positive whole number"),
            ("""{"command":"cancel","id":1,"ref":{"a":1}}""", "ref '{"),
            ("""{"command":"cancel","id":1,"ref":"\ud800"}""", "a string is not valid Unicode"),
            ("""{"command":"cancel","id":1,"partition":1}""", "partition '1' is not a number from 0 to 0"),
            ($$"""{"command":"note","memo":"77656231{{new string('0', 66)}}"}""", "a memo that begins 77656231 is the gateway's own"),
            (Order(1).Replace("\"qty\":1", "\"qty\":1.5"), "qty '1.5' is not a whole number of contracts"),
            (Order(1).Replace("qty", "quantity"), "'quantity' is not a key of order; did you mean 'qty'?"),
            (Order(1, "true"), "price 'true' is not a price"),
            (Order(1, "1e400"), "price '1e400' is not a price"),
            (Order(1, side: "<b>"), "side '<b>' is not buy or sell"),
            ($"[{Order(1)},{Order(2, series: "XYZ")}]", "command [1]: series 'XYZ' is not an OSI symbol"),
            (Spread + "5}", "legs is an array of objects, each with series, side, ratio, position-effect"),
            (Spread + $$"""[{"series":"{{Modern}}","side":"buy"}]}""", "legs[0]: it needs ratio"),
            (Spread + $$"""[{"series":"{{Modern}}","side":"buy","qty":1}]}""", "legs[0]: 'qty' is not a key of an entry"),
            (Spread + $$"""[{"series":"{{Modern}}","side":"buy","ratio":"1:close"}]}""", "legs[0]: ratio '1:close' is not a whole number"),
        ];

        foreach (var (body, cause) in cases)
        {
            var answer = await venue.PostAsync("BRK", body);
            Assert.StartsWith($"(400, {cause}", answer.Refusal.ToString());
            Assert.DoesNotContain('<', answer.Text);
        }

        Assert.Empty((await venue.GetAsync("BRK", "v1/orders")).Rows);
    }

    [Fact]
    public async Task A_request_that_is_too_large_or_has_a_wrong_address_is_told_so()
    {
        await using var venue = await StartAsync();
        var notes = $"[{string.Join(',', Enumerable.Repeat("""{"command":"note"}""", 1001))}]";

        Assert.Equal((413, "the array has 1001 commands; send at most 1000 at once"), (await venue.PostAsync("BRK", notes)).Refusal);
        var tooLong = await venue.SendAsync(
            "v1/commands", new string(' ', 300_000), ("Authorization", venue.AuthorizationOf("BRK")), ("Expect", "100-continue"));
        Assert.Matches(@"^\(413, .*262144", tooLong.Refusal.ToString());
        Assert.Equal((405, "this address takes only POST"), (await venue.GetAsync("BRK", "v1/commands")).Refusal);
        Assert.StartsWith("(404, the addresses are /v1/commands, /v1/market", (await venue.GetAsync("BRK", "")).Refusal.ToString());
        Assert.Equal(
            (400, "'clas' is not a parameter of this address; did you mean 'class'?"),
            (await venue.GetAsync("BRK", "v1/market?clas=XYZ")).Refusal);
        Assert.Equal((404, "class NOPE is not listed"), (await venue.GetAsync("BRK", "v1/market?class=XYZ,nope")).Refusal);
        Assert.Equal((400, "depth '7' is not true or false"), (await venue.GetAsync("BRK", "v1/market?depth=7")).Refusal);
        Assert.Equal((400, "from '0' is not an event's number, 1 or more"), (await venue.GetAsync("BRK", "v1/fills?from=0")).Refusal);
        Assert.StartsWith("(400, this address is a WebSocket", (await venue.GetAsync("BRK", "v1/stream")).Refusal.ToString());
    }

    [Fact]
    public async Task The_market_is_given_whole_or_by_class_series_and_kind_with_depth_where_it_is_public()
    {
        await using var venue = await StartAsync();
        async Task<string[]> ShowAsync(string query, params string[] keys) =>
            (await venue.GetAsync("BRK", $"v1/market?{query}")).Rows.Show(keys);

        Assert.Equal([$"{Call} 2.00", $"{Modern} 3.00", $"{ModernPut} 1.00"], await ShowAsync("event=abbo", "series", "bid"));
        Assert.Equal(
            ["day-started", "rules-changed", "class-settings XYZ", "underlying XYZ", "listed XYZ", "abbo", "member-added BRK"],
            await ShowAsync("class=xyz&depth=true", "event", "class", "member"));
        Assert.Equal(
            ["underlying 75.00", $"depth {ModernPut} 1.00", $"depth {ModernPut} 1.20"],
            await ShowAsync($"series={ModernPut}&event=underlying&event=depth", "event", "series", "price"));
        Assert.DoesNotContain("depth", await ShowAsync("", "event"));
    }

    [Fact]
    public async Task Orders_have_their_terms_and_legs_and_only_staff_see_another_members()
    {
        await using var venue = await StartAsync();
        await venue.PostAsync("BRK2", Order(7));
        await venue.PostAsync("BRK", $$"""
            [{{Order(1)}},
             {"command":"order","id":2,"series":"{{Modern}}","side":"buy","qty":50,"price":2.5,"display":10,"post-only":true,"stop":null},
             {"command":"spread","id":3,"qty":2,"price":0.5,"legs":[{"series":"{{Modern}}","side":"buy","ratio":1},"{{ModernPut}}:sell:2"]}]
            """);

        var orders = (await venue.GetAsync("BRK", "v1/orders")).Rows.OrderBy(row => row.Number("id")).ToArray();

        Assert.Equal(["1 book 1", "2 book 50", "3 spread 2"], orders.Show("id", "place", "qty"));
        Assert.Equal("10", orders[1].GetProperty("terms").Text("display"));
        Assert.Equal(["buy 1", "sell 2"], orders[2].GetProperty("legs").EnumerateArray().Show("side", "ratio"));
        Assert.Equal((403, "this login is BRK's, and cannot see BRK2's"), (await venue.GetAsync("BRK", "v1/orders?member=BRK2")).Refusal);
        Assert.Equal(["BRK2 7"], (await venue.GetAsync("OFF", "v1/orders?member=BRK2")).Rows.Show("member", "id"));
        Assert.Equal((404, "NOPE is not a member"), (await venue.GetAsync("OFF", "v1/orders?member=NOPE")).Refusal);
    }

    [Fact]
    public async Task Fills_go_back_to_the_start_of_the_day_or_as_far_as_is_asked_across_restarts_and_have_the_latest_at_once()
    {
        await using var venue = await StartAsync(options => options with { FewestEventsBack = 4 });
        async Task<string[]> FillsAsync(string user, string query = "") =>
            (await venue.GetAsync(user, $"v1/fills?{query}")).Rows.Show("event", "member", "id");
        await venue.PostAsync("BRK", Order(1, "2.2"));
        await venue.Daemon.SendAsync(string.Concat(Enumerable.Repeat("underlying class=XYZ state=open price=51\n", 300)));
        await venue.Daemon.SendAsync($"""
            start-day date=2026-01-06
            underlying class=XYZ state=open price=50
            quote by=SPEC series={Call} bid=2.00 bid-size=100 ask=2.20 ask-size=100
            rotate class=XYZ
            order by=BRK id=2 series={Call} side=buy qty=1
            order by=BRK2 id=9 series={Call} side=buy qty=1
            {string.Concat(Enumerable.Repeat("underlying class=XYZ state=open price=51\n", 100))}
            """);
        await venue.Daemon.RestartAsync();

        Assert.Equal(["fill BRK 2"], await FillsAsync("BRK"));
        var fill = (await venue.PostAsync("BRK", Order(3, "2.2"))).Rows.Only("fill").Single();
        await venue.Daemon.SendAsync($"bust by=OFF trade={fill.Text("trade")} series={Call} price=2.20 fills=BRK:3:buy:1,SPEC:0:sell:1");

        Assert.Equal(["fill BRK 2", "fill BRK 3", "fill-busted BRK 3"], await FillsAsync("BRK"));
        Assert.Equal(["fill-busted BRK 3"], await FillsAsync("BRK", $"from={fill.Number("n") + 1}"));
        Assert.Equal(["fill BRK2 9"], await FillsAsync("BRK2"));
        Assert.Equal(["fill BRK2 9"], await FillsAsync("OFF", "member=BRK2"));

        // A bot that last asked yesterday misses none.
        Assert.Equal(["fill BRK 1", "fill BRK 2", "fill BRK 3", "fill-busted BRK 3"], await FillsAsync("BRK", "from=1"));
    }

    [Fact]
    public async Task Positions_have_profit_and_greeks_and_are_gathered_from_every_partition()
    {
        await using var venue = await StartAsync(isSplit: true);
        Assert.Empty((await venue.GetAsync("BRK", "v1/positions")).Rows);
        await venue.PostAsync("BRK", $"[{Order(1, "2.2", qty: 10)},{Order(2, "2", side: "sell", qty: 4)},{Order(3, "3", Modern, "sell")}]");

        var positions = (await venue.GetAsync("BRK", "v1/positions")).Rows;

        Assert.Equal(
            [$"0 {Call} 6 2.20 2.10 -80.00 -60.00", $"1 {Modern} -1 3.00 3.10 0.00 -10.00"],
            positions.Show("partition", "series", "qty", "avg-price", "mark", "realized", "unrealized"));

        // A call at the money moves as between half and all of its 100 shares.
        Assert.InRange(positions[0].GetProperty("delta").GetDouble(), 300, 600);
        Assert.InRange(positions[1].GetProperty("delta").GetDouble(), -100, -50);
        Assert.Empty((await venue.GetAsync("BRK2", "v1/positions")).Rows);
        Assert.Equal(403, (await venue.GetAsync("BRK2", "v1/positions?member=BRK")).Refusal.Item1);
        Assert.Equal(["SPEC -6", "SPEC 1"], (await venue.GetAsync("OFF", "v1/positions?member=SPEC")).Rows.Show("member", "qty"));
    }

    [Fact]
    public async Task The_OpenAPI_document_needs_no_login_and_describes_what_is_sent_and_answered()
    {
        await using var venue = await StartAsync();
        var document = JsonElement.Parse((await venue.SendAsync("v1/openapi.json", null)).Text);
        var schemas = document.GetProperty("components").GetProperty("schemas");
        JsonElement PropertyOf(string schema, string key) => schemas.GetProperty(schema).GetProperty("properties").GetProperty(key);

        Assert.Equal(Enum.GetValues<CommandKind>().Length, schemas.GetProperty("command").GetProperty("oneOf").GetArrayLength());
        Assert.Equal("""["command","id","series","side","qty"]""", schemas.GetProperty("order-command").Text("required"));
        Assert.Equal("""["buy","sell"]""", PropertyOf("order-command", "side").Text("enum"));
        Assert.Equal("number", PropertyOf("order-command", "price").Text("type"));
        Assert.Equal("integer", PropertyOf("order-command", "qty").Text("type"));
        foreach (var target in System.Text.RegularExpressions.Regex.Matches(document.ToString(), "#/components/schemas/([^\"]+)").ToList())
            Assert.True(schemas.TryGetProperty(target.Groups[1].Value, out _), target.Value);

        var sent = await venue.PostAsync("OPS", $$"""[{{Order(1, "2.2")[..^1]}},"by":"BRK","ref":"x"},{"command":"cancel","id":1}]""");
        foreach (var row in sent.Rows.Concat((await venue.GetAsync("OPS", "v1/market?depth=true")).Rows))
        {
            var name = $"{row.Text("event")}-event";
            Assert.All(schemas.GetProperty(name).GetProperty("required").EnumerateArray(), key => row.GetProperty(key.GetString()!));
            Assert.All(row.EnumerateObject(), property => Assert.Contains(
                PropertyOf(name, property.Name).Text("type"),
                property.Value.ValueKind switch
                {
                    JsonValueKind.String => ["string"],
                    JsonValueKind.Number => property.Value.TryGetInt64(out _) ? ["integer", "number"] : ["number"],
                    _ => (string[])["boolean"],
                }));
        }
    }
}
