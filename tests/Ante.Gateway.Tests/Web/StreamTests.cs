using System.Net.WebSockets;
using System.Text.Json;
using Ante.Client;
using Ante.Messages;
using Ante.WebApi;
using static Ante.Gateway.Tests.Web.WebVenue;

namespace Ante.Gateway.Tests.Web;

public sealed class StreamTests
{
    private const string Weekly = "QRSW260105C00075000";
    private const string Last = """{"command":"note","ref":"last"}""";

    [Fact]
    public async Task A_stream_gives_the_present_state_and_then_its_members_events_and_those_of_its_subscriptions()
    {
        await using var venue = await StartAsync();
        await venue.PostAsync("BRK", Order(1));
        using var stream = await venue.OpenAsync("BRK", $"series={Modern}&depth=true");

        Assert.Equal(
            [
                "day-started", "rules-changed", "class-settings QRS", "underlying QRS", $"listed QRS {Modern}", $"abbo {Modern}",
                $"depth {Modern}", $"depth {Modern}", "member-added", $"resting {Call}", "synced",
            ],
            (await stream.ReadThroughAsync("synced")).Show("event", "class", "series"));

        await venue.PostAsync("BRK2", $"[{Order(1, "3.05", Modern)},{Order(2, "1.05", ModernPut)},{Order(3, "2.05")}]");
        await venue.PostAsync("BRK", Order(2), key: "its note is not shown");
        await stream.SendAsync($$"""[{"command":"cancel","id":1},{{Last}}]""");
        Assert.Equal(
            [$"abbo {Modern}", $"depth {Modern}", $"accepted BRK {Call}", $"booked BRK {Call}", $"cancelled BRK {Call}", "noted BRK"],
            (await stream.ReadThroughAsync("noted")).Show("event", "member", "series"));
    }

    [Fact]
    public async Task Subscriptions_change_on_the_way_and_a_mistake_is_answered_without_ending_the_stream()
    {
        await using var venue = await StartAsync(options => options with { Subscriptions = 2 });
        using var stream = await venue.OpenAsync("BRK");
        await stream.ReadThroughAsync("synced");
        async Task<string[]> AskAsync(string message, string answer)
        {
            await stream.SendAsync(message);
            return (await stream.ReadThroughAsync(answer)).Show("event", "series", "message", "status", "error");
        }

        await AskAsync($$"""{"subscribe":["{{Modern}}"]}""", "subscribed");
        var added = await AskAsync("""{"subscribe":["qrs"]}""", "subscribed");
        Assert.Equal([$"listed {ModernPut}", $"abbo {ModernPut}", "subscribed 2"], added);
        var refused = await AskAsync("""{"subscribe":["XYZ"]}""", "error");
        Assert.Equal(["error 3 400 a stream may follow at most 2 classes and series"], refused);
        await AskAsync($$"""{"unsubscribe":["{{Modern}}"]}""", "unsubscribed");
        Assert.Equal(["error 5 404 class NOPE is not listed"], await AskAsync("""{"subscribe":["NOPE"]}""", "error"));
        Assert.Equal(["error 6 400 '7' is not a class, a series or *"], await AskAsync("""{"subscribe":[7]}""", "error"));
        Assert.StartsWith("error 7 400 cancel needs id", (await AskAsync("""{"command":"cancel"}""", "error"))[0]);

        await venue.Daemon.SendAsync($"series id={Weekly} class=QRS\nseries id=XYZ270115P00050000\nstart-day date=2026-01-06");
        var listed = (await AskAsync(Last, "noted")).Where(row => row.Contains("listed") || row.Contains("XYZ"));
        Assert.Equal([$"listed {Weekly}", $"delisted {Weekly}"], listed);
        await AskAsync("""{"unsubscribe":["QRS"]}""", "unsubscribed");
        await venue.Daemon.SendAsync("underlying class=QRS state=open");
        Assert.Equal(["noted"], await AskAsync(Last, "noted"));

        Assert.Equal(["error 413 a message may have at most 262144 bytes"], await AskAsync(new string(' ', 262_145), "error"));
        Assert.Equal(404, await WebStream.RefusalOfAsync(venue.OpenAsync("BRK", "class=NOPE")));
        Assert.Equal(410, await WebStream.RefusalOfAsync(venue.OpenAsync("BRK", "from=1000000")));
    }

    [Fact]
    public async Task A_snapshot_of_a_moving_market_joins_its_events_with_no_gap_and_no_overlap()
    {
        await using var venue = await StartAsync();
        using var stop = new CancellationTokenSource();
        var moving = Task.Run(async () =>
        {
            for (var size = 101; !stop.IsCancellationRequested; size++)
                await venue.Daemon.SendAsync($"quote by=SPEC series={Modern} bid=3.00 bid-size={size} ask=3.20 ask-size=100");
        });

        for (var round = 0; round < 10; round++)
        {
            using var stream = await venue.OpenAsync("BRK", round % 2 == 0 ? $"series={Modern}" : "");
            if (round % 2 == 1)
                await stream.SendAsync($$"""{"subscribe":["{{Modern}}"]}""");
            var seen = 0;
            var abbos = (await stream.ReadThroughAsync(row => row.Text("event") == "abbo" && ++seen == 20)).Only("abbo").ToList();

            Assert.Equal(0, abbos[0].Number("n"));
            Assert.Equal(Enumerable.Range((int)abbos[0].Number("bid-size"), 20), abbos.Select(abbo => (int)abbo.Number("bid-size")));
        }

        await stop.CancelAsync();
        await moving;
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_bot_that_is_killed_and_resumed_misses_and_repeats_nothing_through_restarts_and_a_new_day(bool isSplit)
    {
        await using var venue = await StartAsync(isSplit: isSplit);
        var (random, got, next) = (new Random(17), new List<JsonElement>(), new long[venue.Daemons.Length]);
        using (var first = await venue.OpenAsync("BRK", "class=QRS"))
        {
            foreach (var partition in venue.Daemons.Index())
                next[partition.Index] = (await first.ReadThroughAsync("synced"))[^1].Number("next");
        }

        var starts = next.ToArray();
        for (var round = 1; round <= 12; round++)
        {
            if (round == 4)
                await venue.RestartGatewayAsync();
            if (round == 9)
                await Task.WhenAll(venue.Daemons.Select(daemon => daemon.SendAsync("start-day date=2026-01-06")));

            using var bot = await venue.OpenAsync("BRK", $"class=QRS&from={string.Join(',', next)}");
            if (round == 6)
                await venue.Daemons[^1].RestartAsync();
            var trading = Task.WhenAll(venue.PostAsync("BRK2", Orders(round, "sell")), venue.PostAsync("BRK", Orders(round, "buy")));
            var left = random.Next(1, 60);
            await bot.ReadThroughAsync(row => Take(row) && --left == 0);
            bot.Socket.Abort();
            await trading;
        }

        using var last = await venue.OpenAsync("BRK", $"class=QRS&from={string.Join(',', next)}");
        await last.SendAsync(Last);
        var notes = 0;
        await last.ReadThroughAsync(row => Take(row) && row.Text("ref") == "last" && ++notes == next.Length);

        for (var partition = 0; partition < starts.Length; partition++)
        {
            var witness = await venue.ConnectAsync("BRK", Follow.All, partition, starts[partition]);
            var expected = (await witness.ReadThroughAsync(received => received.Kind == EventKind.Noted))
                .Where(it => it.Record.Member == "BRK" || (it.Record.Series.Root != "XYZ" && it.Record.Class != "XYZ")).ToList();
            Assert.True(expected.Count > 200);
            Assert.Equal(expected.Select(it => it.N), got.Where(row => PartitionOf(row) == partition).Select(row => row.Number("n")));
        }

        static int PartitionOf(JsonElement row) => row.TryGetProperty("partition", out var index) ? index.GetInt32() : 0;

        static string Orders(int round, string side) => "[" + string.Join(',', Enumerable.Range(100 * round, 30)
            .Select(id => id % 2 == 0 ? Order(id, "3.1", Modern, side) : Order(id, "2.1", Call, side))) + "]";

        // What the manual tells a bot to do. True for an event, and false for a notice.
        bool Take(JsonElement row)
        {
            var isEvent = !row.TryGetProperty("next", out var stated);
            next[PartitionOf(row)] = isEvent ? row.Number("n") + 1 : stated.GetInt64();
            got.AddRange(isEvent ? [row] : []);
            return isEvent;
        }
    }

    [Fact]
    public async Task A_stream_resumes_through_the_expiry_of_a_series_whose_root_is_not_its_class()
    {
        await using var venue = await StartAsync();
        var from = (await venue.Daemon.SendAsync($"series id={Weekly} class=QRS"))[^1].N + 1;
        await venue.Daemon.SendAsync("start-day date=2026-01-06");

        foreach (var subscription in (string[])["class=QRS", $"series={Weekly}"])
        {
            using var stream = await venue.OpenAsync("BRK", $"{subscription}&from={from}");
            var rows = await stream.ReadThroughAsync("synced");
            Assert.Equal(["day-started", $"delisted {Weekly}"], rows.Only("delisted", "day-started").Show("event", "series"));
        }
    }

    [Fact]
    public async Task The_end_of_a_stream_pulls_its_quotes_and_if_the_login_asks_its_orders_but_not_those_of_another()
    {
        await using var venue = await StartAsync();
        venue.LoginOf("MM", cancelOnDisconnect: true);
        using WebStream killed = await venue.OpenAsync("MM"), closed = await venue.OpenAsync("MM"), staying = await venue.OpenAsync("MM");
        await staying.SendAsync(Order(1));
        await closed.SendAsync(Order(2));
        await killed.SendAsync($$"""[{"command":"quote","series":"{{Call}}","bid":1,"bid-size":10,"ask":3,"ask-size":10},{{Order(3)}}]""");
        var booked = 0;
        await staying.ReadThroughAsync(row => row.Text("event") == "booked" && ++booked == 3);

        killed.Socket.Abort();
        Assert.Equal("disconnected", (await staying.ReadThroughAsync("quote-pulled"))[^1].Text("cause"));
        await closed.Socket.CloseAsync(WebSocketCloseStatus.NormalClosure, null, default);
        await staying.ReadThroughAsync(row => row.Text("event") == "cancelled" && row.Number("id") == 2);

        Assert.Equal(["1"], (await venue.GetAsync("MM", "v1/orders")).Rows.Show("id"));
    }

    [Fact]
    public async Task A_reader_that_stops_is_not_queued_for_holds_up_nobody_and_loses_nothing()
    {
        const int Events = 200_000;
        await using var venue = await StartAsync(daemon: options => options with { HistoryBytes = 64 << 20 });
        using var slow = await venue.OpenAsync("BRK", "class=XYZ");
        await slow.ReadThroughAsync("synced");
        using var other = await venue.OpenAsync("BRK2", "class=QRS");

        await FloodAsync(venue, Events);
        await slow.SendAsync(Last);
        await other.SendAsync(Last);
        await other.ReadThroughAsync("noted");

        // The rest, well over what sockets can hold, is still with the daemon.
        Assert.InRange(venue.Options.Metrics[WebApiCounter.EventsSent], 0, Events / 2);
        var count = 0;
        await slow.ReadThroughAsync(row => (count += row.Text("event") == "underlying" ? 1 : 0) > 0 && row.Text("event") == "noted");
        Assert.Equal(Events, count);
    }

    [Fact]
    public async Task A_reader_that_stays_stopped_is_dropped()
    {
        await using var venue = await StartAsync(options => options with { SilenceLimit = TimeSpan.FromMilliseconds(200) });
        using var slow = await venue.OpenAsync("BRK", "class=XYZ");

        await FloodAsync(venue, 100_000);

        await Eventually.TrueAsync(() => venue.Options.Metrics[WebApiCounter.Streams] == 0);
    }

    private static async Task FloodAsync(WebVenue venue, int events)
    {
        for (var count = 1; count <= events; count++)
            await venue.Daemon.Operator.PostAsync(new Underlying("XYZ", UnderlyingState.Open, Price.FromUnits(100 * count)));
        await venue.Daemon.Operator.FlushAsync();
    }
}
