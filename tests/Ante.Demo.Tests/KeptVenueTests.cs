using Ante.Messages;
using Ante.Recording;

namespace Ante.Demo.Tests;

public sealed class KeptVenueTests
{
    [Fact]
    public async Task The_next_run_has_the_same_login_and_positions_also_after_a_pruning()
    {
        using var files = new TempFolder();
        var folder = files.PathOf("mine");
        using var first = ChildProcess.Ante("demo", "--data", folder, "--scenario", "expiry");
        var login = (await first.WaitForAsync(@"Login: (user=\S+ password=\S+)\s")).Groups[1].Value;
        await first.WaitForAsync(@"(?s)Expiry: the series of .*; last \S+ \d+ at");
        first.Signal("TERM");
        Assert.Equal(0, (await first.FinishAsync()).Status);
        var before = HeldByBrokers(folder, prunes: true);

        var second = await ChildProcess.RunAnteAsync(["demo", "--data", folder, "--seconds", "1", "--rate", "0"]);

        Assert.True(second.Status == 0, second.Error);
        Assert.Contains(login, second.Output, StringComparison.Ordinal);
        Assert.EndsWith("events came out the same.", second.Lines[^1], StringComparison.Ordinal);
        Assert.NotEmpty(before);
        Assert.Equal(before, HeldByBrokers(folder, prunes: false));
    }

    [Fact]
    public async Task A_venue_that_the_demo_did_not_make_is_left_alone()
    {
        await using var venue = await TestDaemon.StartAsync();

        var outcome = await ChildProcess.RunAnteAsync(["demo", "--data", venue.Folder]);

        Assert.Equal(2, outcome.Status);
        Assert.Contains("holds a venue that ante demo did not make", outcome.Error, StringComparison.Ordinal);
        Assert.False(File.Exists(Path.Combine(venue.Folder, "demo.json")));
    }

    /// <summary>The brokers send nothing at a rate of 0.</summary>
    private static string[] HeldByBrokers(string path, bool prunes)
    {
        var folder = new DataFolder(path);
        if (prunes)
        {
            Snapshots.TakeByReplay(folder);
            Pruning.Plan(folder, keptSnapshots: 1).Remove();
        }

        using var playback = Playback.FromLatest(folder);
        playback.PlayThrough(long.MaxValue);
        return
        [
            .. playback.State.Positions.All().Where(it => it.Account != Account.MarketMaker)
                .Select(it => $"{it.Member} {it.Account} {it.Series} {it.ExpiredQty.Or(it.Qty)}"),
        ];
    }
}
