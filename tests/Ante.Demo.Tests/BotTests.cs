using System.Text.RegularExpressions;

namespace Ante.Demo.Tests;

public sealed class BotTests
{
    [Needs(Python.Program, Python.WebSockets)]
    public async Task The_page_on_bots_leads_to_a_fill_and_a_position_as_written_and_both_examples_trade_in_the_demo()
    {
        var page = await File.ReadAllTextAsync(Repository.PathOf("docs", "bots.md"));
        var blocks = Regex.Matches(page, "```sh\n(.*?)```", RegexOptions.Singleline).Select(block => block.Groups[1].Value).ToList();
        Assert.Equal("dotnet run --project src/Ante.Cli -c Release -- demo\n", blocks[0]);
        Assert.InRange(blocks[1].Count('\n'), 1, 19);
        using var demo = ChildProcess.Ante("demo");
        var pasted = (await demo.WaitForAsync(@"export ANTE_URL=\S+\n")).Value;

        using var script = Python.Shell(pasted + blocks[1]);
        var first = await script.FinishAsync();
        Assert.True(first.Status == 0, first.Error);
        Assert.Matches(
            @"^(fill \d+ (XYZ\w+) [\d.]+\n)+position series=\2 qty=10 avg-price=[\d.]+ mark=[\d.]+ unrealized=\S+ delta=-?\d",
            first.Output);

        // The reader has since tried a limit order with the same id, which rests.
        var resting = blocks[1].Replace("\"qty\": 10}", "\"qty\": 10, \"price\": 0.05}", StringComparison.Ordinal);
        using var taker = Python.Shell(pasted + resting + "python3 examples/taker.py QRS");
        using var maker = Python.Shell(pasted + "exec python3 examples/market_maker.py");
        var taken = await taker.FinishAsync();
        Assert.True(taken.Status == 0, taken.Error);
        Assert.Matches(@"holding 5 QRS(\d{6})C(\d{8}), now .*\nholding 5 QRS\1P\2, now ", string.Join('\n', taken.Lines.Order()));
        await maker.WaitForAsync(@"making a market in XYZ\w+\nin step at event \d+");

        demo.Signal("TERM");
        var outcome = await demo.FinishAsync();
        Assert.True(outcome.Status == 0, outcome.Error);
    }
}
