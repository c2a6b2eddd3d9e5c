using System.Text.Json;
using static Ante.Gateway.Tests.Web.WebVenue;

namespace Ante.Gateway.Tests.Web;

public sealed class TailTests
{
    [Fact]
    public async Task Tail_with_a_snapshot_starts_with_the_market_its_depth_and_the_orders_and_goes_on_with_the_next_event()
    {
        await using var venue = await StartAsync();
        var last = (await venue.PostAsync("BRK", Order(1))).Rows[^1].Number("n");
        using var tail = ChildProcess.Ante("tail", "--data", venue.Daemon.Folder, "--snapshot", "--depth", "--format", "json");
        await tail.WaitForAsync($"following from event {last + 1}\n");

        await venue.PostAsync("BRK", """{"command":"cancel","id":1}""");
        await tail.WaitForAsync("\"cancelled\".*\n");

        var rows = tail.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line)).ToList();
        Assert.Equal(["listed 0", "abbo 0", "resting SPEC 0", "resting SPEC 0", "resting BRK 0", $"cancelled BRK {last + 1}"],
            rows.Where(row => row.Text("series") == Call).Show("event", "member", "n"));
        Assert.Equal(4, rows.Only("depth").Count());
        Assert.Single(rows.Only("member-added"), row => row.Text("member") == "BRK");
    }
}
