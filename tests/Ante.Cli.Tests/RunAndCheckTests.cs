using System.Text.Json;
using Ante.Messages;
using Ante.Recording;

namespace Ante.Cli.Tests;

public sealed class RunAndCheckTests : IDisposable
{
    private const string Day = """
        class id=XYZ handling=auto
        series id=XYZ270115C00050000
        member id=BRK role=broker
        member id=OFF role=official
        start-day date=2027-01-04
        underlying class=XYZ state=open
        rotate class=XYZ
        default series=XYZ270115C00050000
        order by=BRK id=1 side=sell qty=75 price=2.20
        09:31:00.250 order by=BRK id=2 side=buy qty=75

        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Run_prints_events_skips_expectations_and_takes_a_rejection_as_an_event()
    {
        var outcome = await ChildProcess.RunAnteAsync(["run", "-"], $"{Day}> no such thing\ncancel by=BRK id=9");

        Assert.Equal((0, ""), (outcome.Status, outcome.Error));
        Assert.Contains("\n09:31:00.250 trade trade=1 series=XYZ270115C00050000 price=2.20 qty=75 ", outcome.Output);
        Assert.StartsWith("09:31:00.250 rejected member=BRK reason=unknown-order ", outcome.Lines[^1]);
    }

    [Fact]
    public async Task Json_events_are_numbered_without_gaps()
    {
        var outcome = await ChildProcess.RunAnteAsync(["run", "-", "--format", "JSON"], Day);

        var events = outcome.Lines.Select(line => JsonElement.Parse(line)).ToList();
        Assert.Equal(Enumerable.Range(1, events.Count), events.Select(json => json.GetProperty("n").GetInt32()));
        var trade = Assert.Single(events, json => json.GetProperty("event").ValueEquals("trade"));
        Assert.Equal((9, 2.20m), (trade.GetProperty("seq").GetInt32(), trade.GetProperty("price").GetDecimal()));
    }

    [Fact]
    public async Task An_unreadable_line_stops_the_run_before_it_starts()
    {
        var path = _folder.Write("day.ante", $"{Day}cancle id=1");

        var outcome = await ChildProcess.RunAnteAsync(["run", path, "--journal", _folder.PathOf("data")]);

        Assert.Equal(new Outcome(2, "", $"{path}:11: 'cancle' is not a command; did you mean 'cancel'?\n"), outcome);
        Assert.False(Directory.Exists(_folder.PathOf("data")));
    }

    [Fact]
    public async Task A_recorded_run_replays_to_the_same_events_and_is_never_overwritten()
    {
        string[] run = ["run", _folder.Write("day.ante", $"{Day}bust by=OFF trade=1"), "--journal", _folder.PathOf("data")];

        var (first, second) = (await ChildProcess.RunAnteAsync(run), await ChildProcess.RunAnteAsync(run));

        Assert.Contains(" busted trade=1 series=XYZ270115C00050000 price=2.20 qty=75 ", first.Output);
        Assert.Equal(first.Lines, Replay(_folder.PathOf("data")));
        Assert.Equal((2, ""), (second.Status, second.Output));
        Assert.Contains("already has a journal", second.Error);
    }

    [Theory]
    [InlineData("> trade qty=75", 0, "2 passed, 0 failed")]
    [InlineData("> trade qty=70", 1, "  missing     trade qty=70  (line 11)\n  unexpected  trade trade=1 ")]
    [InlineData("> trade qyt=70", 2, "1 passed, 1 failed")]
    public async Task Check_goes_through_every_file_and_exits_with_the_worst_status(string line, int status, string output)
    {
        var outcome = await ChildProcess.RunAnteAsync(["check", _folder.Write("a.ante", Day + line), _folder.Write("b.ante", Day)]);

        Assert.Equal(status, outcome.Status);
        Assert.Contains(output, outcome.Output);
        Assert.Contains($"ok    {_folder.PathOf("b.ante")}", outcome.Output);
    }

    [Fact]
    public async Task A_script_with_no_commands_runs_with_a_warning_and_does_not_pass_a_check()
    {
        Assert.Equal(new Outcome(0, "", "standard input has no commands\n"), await ChildProcess.RunAnteAsync(["run", "-"]));
        Assert.Equal(
            new Outcome(2, "0 passed, 1 failed\n", "standard input has no commands\n"), await ChildProcess.RunAnteAsync(["check", "-"]));
    }

    private static List<string> Replay(string path)
    {
        var lines = new List<string>();
        using var playback = Playback.FromStart(new DataFolder(path));
        while (playback.Next())
        {
            foreach (var record in new EventReader(playback.Events))
                lines.Add(record.ToString());
        }

        return lines;
    }
}
