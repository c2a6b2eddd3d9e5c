using System.Globalization;
using Ante.Server.Access;

namespace Ante.Gateway.Tests;

/// <summary>Depth by price, and strategies' best prices.</summary>
public sealed class MarketDepthTests
{
    private const string Prices = "267=2|269=0|269=1";
    private const string Deep = $"{Venue.Modern}\nclass id=XYZ depth=3\n";
    private const string CallLessPut = $"legs={Call}:buy:1,{Put}:sell:1";

    [Fact]
    public async Task A_subscription_gets_its_number_of_prices_and_then_one_message_for_each_command()
    {
        await using var venue = await Venue.StartAsync($"""
            {Deep}
            order by=BRK2 id=1 series={Call} side=buy qty=50 price=2.00 display=5
            order by=BRK2 id=2 series={Call} side=buy qty=7 price=1.90
            order by=BRK2 id=3 series={Call} side=buy qty=8 price=1.80
            order by=BRK2 id=4 series={Call} side=buy qty=9 price=1.70
            """);
        var broker = venue.LogOn("BRK");
        broker.Send("V", $"262=all|263=0|264=0|{Prices}|146=1|55=XYZ");
        broker.Expect($"35=W|55={Call}|269=0,0,0,1|270=2,1.9,1.8,2.2|271=105,7,8,100|290=1,2,3,1", $"35=W|55={Put}|270=1,1.2");
        broker.Send("V", $"262=two|263=1|264=2|267=3|269=0|269=1|269=2|146=1|55={Call}");
        broker.Expect("35=W|262=two|270=2,1.9,2.2");

        await venue.RunAsync($"""
            cancel by=BRK2 id=3
            order by=BRK2 id=5 series={Call} side=buy qty=2 price=2.05
            order by=BRK2 id=6 series={Call} side=sell qty=3 price=2.00
            class id=XYZ depth=0
            order by=BRK2 id=7 series={Call} side=sell qty=4 price=2.15
            halt series={Call}
            """);
        broker.Expect(
            $"35=X|262=two|279=2,0|269=0,0|55={Call},{Call}|270=1.9,2.05|271=7,2|290=2,1",
            "279=0|269=2|278=1-1|270=2.05|290=",
            "279=0|269=2|270=2|271=1",
            "279=2,1,0|270=2.05,2,1.9|271=2,104,7|290=1,1,2",
            "279=2|270=1.9|290=2",
            "279=2,0|269=1,1|270=2.2,2.15",
            "279=2,2|269=0,1|270=2,2.15");
        broker.ExpectNothingMore();
    }

    [Fact]
    public async Task A_client_that_keeps_a_book_by_position_has_what_a_snapshot_shows()
    {
        await using var venue = await Venue.StartAsync(Deep + "class id=XYZ depth=6");
        var (broker, random) = (venue.LogOn("BRK"), new Random(1));
        broker.Send("V", $"262=x|263=1|264=4|{Prices}|146=1|55={Call}");
        broker.Send("V", $"262=w|263=1|265=0|264=4|{Prices}|146=1|55={Call}");
        broker.Expect("35=W|270=2,2.2", "35=W|270=2,2.2");
        List<string>[] book = [["2 100"], ["2.2 100"]];

        await venue.RunAsync(string.Join('\n', Enumerable.Range(1, 200).Select(id =>
        {
            var sign = (2 * random.Next(2)) - 1;
            return $"order by=BRK2 id={id} series={Call} side={(sign > 0 ? "sell" : "buy")} qty={random.Next(1, 60)} "
                + $"price={2.10m + (0.05m * sign * random.Next(-3, 9))}";
        }).Append($"halt series={Call}")));

        var updates = 0;
        for (; book[0].Count + book[1].Count > 0; updates++)
        {
            var change = broker.Expect("35=X");
            foreach (var (i, action) in change.All(279).Index())
            {
                var (side, at) = (book[change.All(269).ElementAt(i)[0] - '0'], change.All(290).ElementAt(i)[0] - '1');
                if (action != "0")
                    side.RemoveAt(at);
                if (action != "2")
                    side.Insert(at, $"{change.All(270).ElementAt(i)} {change.All(271).ElementAt(i)}");
            }

            var snapshot = broker.Expect("35=W");
            Assert.Equal(snapshot.All(270).Zip(snapshot.All(271), (price, size) => $"{price} {size}"), book[0].Concat(book[1]));
        }

        Assert.True(updates > 50, $"only {updates} updates");
    }

    [Fact]
    public async Task A_session_does_not_wait_for_depth_that_it_has_not_asked_for()
    {
        // At a row a second, the view of this market leaves none for ten minutes.
        var chain = string.Concat(Enumerable.Range(100, 600).Select(strike => $"series id=XYZ270115C00{strike}000\n"));
        await using var venue = await Venue.StartAsync(Deep + chain, configureDaemon: options => options with { ViewRate = 1 });
        var broker = venue.LogOn("BRK");

        broker.Send("V", $"262=top|263=1|264=1|{Prices}|146=1|55={Call}");
        broker.Expect("35=W|270=2,2.2");
        await venue.RunAsync("class id=ABC matching=price-time depth=2\nseries id=ABC270115C00050000\n"
            + $"order by=BRK2 id=1 series={Call} side=buy qty=2 price=2.05");
        broker.Expect("35=X|270=2.05");
        broker.Send("V", $"262=other|263=1|264=0|{Prices}|146=1|55=ABC");
        broker.Expect("35=W|262=other|268=0");
    }

    [Fact]
    public async Task Depth_that_is_first_asked_for_later_and_while_it_changes_is_whole()
    {
        await using var venue = await Venue.StartAsync($"{Deep}order by=BRK2 id=1 series={Call} side=buy qty=7 price=1.90");
        var broker = venue.LogOn("BRK");
        broker.Send("x", $"320=a|559=0|55={Call}");
        broker.Expect("35=y");
        await venue.RunAsync($"order by=BRK2 id=2 series={Call} side=buy qty=1 price=1.80");

        var trading = venue.RunAsync(
            string.Join('\n', Enumerable.Range(3, 2000).Select(id => $"order by=BRK2 id={id} series={Call} side=buy qty=1 price=1.80")));
        broker.Send("V", $"262=d|263=1|264=0|{Prices}|146=1|55={Call}");

        var size = int.Parse(broker.Expect("35=W|270=2,1.9,1.8,2.2").All(271).ElementAt(2), CultureInfo.InvariantCulture);
        while (++size <= 2001)
            broker.Expect($"35=X|279=1|270=1.8|271={size}|290=3");
        await trading;
        broker.ExpectNothingMore();
    }

    [Fact]
    public async Task Strategies_are_followed_by_class_or_by_legs_as_the_client_turned_them()
    {
        await using var venue = await Venue.StartAsync($"{Deep}spread by=BRK2 id=1 qty=3 price=0.90 {CallLessPut}");
        var broker = venue.LogOn("BRK");
        broker.Send("V", $"262=class|263=1|264=1|{Prices}|146=1|55=XYZ|167=MLEG");
        broker.Send("V", $"262=turned|263=1|264=1|{Prices}|146=1|55=XYZ|{Legs((Put, 1, 1), (Call, 1, 2))}");
        broker.Send("V", $"262=later|263=1|265=0|264=1|{Prices}|146=1|55=XYZ|167=MLEG|{Legs((Call, 1, 1), (Put, 2, 1))}");
        broker.Send("x", "320=a|559=0|55=XYZ|167=MLEG");
        broker.Expect(
            $"35=W|262=class|55=XYZ|167=MLEG|600={Call},{Put}|623=1,1|624=1,2|269=0|270=0.9|271=3",
            $"35=W|262=turned|600={Put},{Call}|624=1,2|269=1|270=-0.9|271=3",
            "35=W|262=later|623=1,2|268=0",
            $"35=y|393=1|893=Y|55=XYZ|167=MLEG|600={Call},{Put}|624=1,2");

        await venue.RunAsync($"""
            replace by=BRK2 id=1 qty=3 price=0
            cancel by=BRK2 id=1
            spread by=BRK2 id=2 qty=4 price=-4.50 legs={Put}:sell:2,{Call}:sell:1
            spread by=BRK2 id=3 qty=5 price=0.85 {CallLessPut}
            cancel by=BRK2 id=2
            """);
        broker.Expect("35=X|262=turned|279=1|269=1|270=0|271=3");
        Assert.Matches(@"\|167=MLEG\|555=2\|600=.*\|624=2\|270=0\|271=3\|10=", $"{broker.Expect("262=class|279=1|269=0")}");
        broker.Expect(
            "262=turned|279=2|269=1",
            $"262=class|279=2|269=0|600={Call},{Put}",
            "35=W|262=later|269=1|270=4.5|271=4",
            "35=X|262=class|279=0|269=1|623=1,2|624=1,1|270=4.5",
            "262=turned|279=0|269=1|270=-0.85|271=5",
            "262=class|279=0|270=0.85",
            "35=W|262=later|268=0",
            "262=class|279=2|623=1,2");
    }

    [Fact]
    public async Task Each_partition_has_its_own_strategies_and_depth()
    {
        var script = $"{Deep}spread by=BRK2 id=1 qty=3 price=0.90 {CallLessPut}\n";
        await using var second = await TestDaemon.StartAsync($"{TestDaemon.SmallVenue}series id={Put}\n{script}".Replace("XYZ", "ABC"));
        await using var venue = await Venue.StartAsync(script, options =>
            options with { Partitions = [.. options.Partitions, options.Partitions[0] with { DataFolder = second.Folder }] });
        var broker = venue.ClientOf("BRK");
        second.Daemon.Logins.Update(_ => LoginFile.In(venue.Daemon.Folder).Read());
        await second.SendAsync("order by=BRK2 id=2 series=ABC270115C00050000 side=buy qty=1 price=1.50");
        venue.LogOn(broker);

        broker.Send("V", $"262=d|263=0|264=0|{Prices}|146=2|55={Call}|55=ABC270115C00050000");
        broker.Send("V", $"262=s|263=1|264=1|{Prices}|146=2|55=XYZ|167=MLEG|55=ABC|167=MLEG");
        broker.Expect("270=2,2.2", "270=2,1.5,2.2", "35=W|55=XYZ|271=3", "35=W|55=ABC|271=3");
        await second.SendAsync("cancel by=BRK2 id=1");
        broker.Expect("35=X|279=2|55=ABC");

        broker.Send("x", "320=a|559=1|167=MLEG");
        broker.Send("V", $"262=e|263=0|264=1|{Prices}|146=1|55=ABC|167=MLEG");
        broker.Expect("35=y|393=1|55=XYZ", "35=W|55=ABC|167=MLEG|555=|268=0");
    }

    [Fact]
    public async Task A_request_that_cannot_be_met_says_why()
    {
        await using var venue = await Venue.StartAsync(Deep + "class id=ABC\nseries id=ABC270115C00050000");
        var broker = venue.LogOn("BRK");
        (string Request, string Answer)[] cases =
        [
            ($"264=0|{Prices}|146=2|55=XYZ|55=ABC", "281=5|58=ABC publishes only its ABBO*"),
            ($"264=-1|{Prices}|146=1|55=XYZ", "281=5"),
            ($"264=0|266=N|{Prices}|146=1|55=XYZ", "281=7"),
            ($"264=2|{Prices}|146=1|55=XYZ|167=MLEG", "281=5|58=a strategy has only*"),
            ($"264=1|{Prices}|146=1|55=QQQ|167=MLEG", "281=0|58=unknown-class: QQQ is not listed"),
            ($"264=1|{Prices}|146=1|55=XYZ|{Legs((Call, 1, 1))}", "281=0|58=bad-legs: a strategy has 2 to 8 legs"),
            ($"264=1|{Prices}|146=1|55=XYZ|{Legs((Call, 1, 1), (Call, 1, 2))}", "281=0|58=bad-legs: a strategy's legs*"),
            ($"264=1|{Prices}|146=1|55=XYZ|{Legs((Call, 1, 1), ("ABC270115C00050000", 1, 2))}", "58=bad-legs: a strategy's legs*"),
            ($"264=1|{Prices}|146=1|55=XYZ|{Legs((Call, 1, 1), ("XYZ270115C00099000", 1, 2))}", "58=unknown-series: XYZ270115C00099*"),
            ($"264=1|{Prices}|146=1|55=XYZ|{Legs((Call, 2, 1), (Put, 2, 2))}", "281=0|58=bad-legs: the ratios*"),
            ($"264=1|{Prices}|146=1|55=XYZ|{Legs((Call, 1, 1), (Put, 0, 2))}", "281=0|58=bad-legs: the ratios*"),
            ($"264=1|{Prices}|146=1|55=XYZ|555=2|600={Call}|600={Put}", "281=0"),
        ];
        broker.SendAll("V", cases.Select(one => $"262=r|263=1|{one.Request}"));
        broker.Expect([.. cases.Select(one => $"35=Y|{one.Answer}")]);

        broker.SendAll("V", Enumerable.Range(1, 9).Select(id => $"262={id}|263=1|264=0|{Prices}|146=1|55={Call}"));
        broker.Send("V", $"262=1|263=2|264=0|{Prices}|146=1|55={Call}");
        broker.Send("V", $"262=9|263=1|264=0|{Prices}|146=1|55={Call}");
        broker.Expect([.. Enumerable.Repeat("35=W", 8), "35=Y|262=9|281=2", "35=W|262=9"]);
    }

    private static string Legs(params (string Series, int Ratio, int Side)[] legs) =>
        $"555={legs.Length}|" + string.Join('|', legs.Select(leg => $"600={leg.Series}|623={leg.Ratio}|624={leg.Side}"));
}
