using Ante.Engine;
using Ante.Messages.Scripts;
using Ante.Reference;

namespace Ante.Server.Tests;

/// <summary>The daemon adds nothing to the rules and loses nothing of them: its events are the bare engine's, to the byte.</summary>
public class RulebookTests
{
    /// <summary>Like the operator's own, an origin that no script's <c>pull</c> names.</summary>
    private const uint UnpulledOrigin = uint.MaxValue;

    [Fact]
    public async Task Random_days_give_the_engines_own_events()
    {
        // A timer that is due as it starts makes the daemon tick at once, in a race with the test's next move of the clock.
        for (var seed = 1; seed <= Setting("ANTE_DAEMON_DAYS", 4); seed++)
        {
            var day = seed % 2 == 0 ? RandomDay.Generate(seed) : RandomDay.Mixed(seed);
            await CompareAsync(Script.Parse(RandomDay.ToScript(day).Replace("quote-assist=0s", "quote-assist=1ms")));
        }
    }

    [Fact]
    public async Task Every_scenario_gives_the_engines_own_events()
    {
        var scenarios = Directory.GetFiles(Repository.PathOf("tests", "scenarios"), "*.ante", SearchOption.AllDirectories);

        Assert.NotEmpty(scenarios);
        foreach (var path in scenarios)
            await CompareAsync(Script.Load(path));
    }

    [Fact]
    public async Task A_timer_fires_in_a_silent_daemon_and_replays_exactly()
    {
        await using var venue = await TestDaemon.StartAsync(TestDaemon.SmallVenue + "class id=XYZ take-window=50ms");
        var watcher = await venue.ConnectAsync(new ClientOptions { DataFolder = venue.Folder, Follow = Follow.All, FromEvent = 1 });

        await venue.Operator.SendAsync(Bid(1, 2.10m), by: "BRK");
        var take = await venue.SendAsync($"quote by=MM series={Call} bid=2.00 bid-size=10 ask=2.10 ask-size=10");
        var seen = await watcher.ReadThroughAsync(received => received.Fields is Fill fill && fill.Member == "MM");

        var printed = take.Single(received => received.Kind == EventKind.Trade);
        Assert.Equal(printed.Record.Time + TimeSpan.FromMilliseconds(50), seen[^1].Record.Time);
        Assert.Equal(printed.Record.Seq + 1, seen[^1].Record.Seq);
        Assert.Equal(seen.Lines(), Journaled(venue.Folder).Take(seen.Count).Lines());
    }

    [Fact]
    public async Task The_clock_stands_at_zero_then_keeps_the_time_of_day_and_never_runs_backwards()
    {
        var clock = new ManualTime { Now = new DateTimeOffset(2030, 7, 1, 15, 30, 0, TimeSpan.Zero) };
        await using var venue = await TestDaemon.StartAsync("", options => options with { Time = clock });
        async Task<string> NowAsync() => (await venue.SendAsync("halt class=NONE"))[0].Record.Time.ToDateTimeOffset().ToString("u");

        Assert.Equal("1970-01-01 00:00:00Z", await NowAsync());
        await venue.SendAsync("start-day date=2016-01-05");
        Assert.Equal("2016-01-05 15:30:00Z", await NowAsync());

        clock.Now -= TimeSpan.FromMinutes(5);
        Assert.Equal("2016-01-05 15:30:00Z", await NowAsync());

        clock.Now += TimeSpan.FromMinutes(6);
        await venue.SendAsync("start-day date=2015-01-05");
        await venue.RestartAsync();
        Assert.Equal("2016-01-05 15:31:00Z", await NowAsync());
    }

    private static async Task CompareAsync(Script script)
    {
        var clock = new ManualTime();
        await using var venue = await TestDaemon.StartAsync("", options => options with { Time = clock, HistoryBytes = 1 << 20 });
        var client = await venue.ConnectAsync(new ClientOptions { DataFolder = venue.Folder, Follow = Follow.All | Follow.Depth });
        var (engine, expected, trades, one) = (new Exchange(), new EventBuffer(), new TradeLookup(), new CommandBuffer());
        foreach (var step in script.Steps)
        {
            // The wall clock counts in steps of 100 ns.
            var time = Timestamp.From(script[step].Time.ToDateTimeOffset());
            var stamp = engine.Today.Date.Days == 0 ? default : time;
            var before = expected.Bytes.Length;
            if (engine.NextDeadline <= stamp)
                engine.Apply(one.Add(default(Tick), time: stamp), expected);
            trades.Observe(expected.Bytes[before..]);

            one.Clear();
            one.Copy(trades.Complete(script[step]));
            (CommandHeader.Of(one.Memory.Span).Time, CommandHeader.Of(one.Memory.Span).Origin) = (stamp, UnpulledOrigin);
            before = expected.Bytes.Length;
            engine.ApplyAll(one.Bytes, expected);
            trades.Observe(expected.Bytes[before..]);

            clock.Now = time.ToDateTimeOffset();
            await client.SendBatchAsync(one);
        }

        var lines = new List<string>();
        foreach (var record in expected)
            lines.Add(record.ToJson());
        Assert.Equal(string.Join('\n', lines), string.Join('\n', (await client.DrainAsync()).Select(received => received.Record.ToJson())));
    }
}
