using Ante.Surveillance;

namespace Ante.Cli.Tests;

public sealed class ReportTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Its_help_and_the_manual_list_every_kind()
    {
        var help = await ChildProcess.RunAnteAsync(["report", "--help"]);
        var manual = File.ReadAllText(Repository.PathOf("docs", "surveillance.md"));

        Assert.All(ReportKind.All, kind => Assert.Contains($"\n  {kind.Name}  ", help.Output));
        Assert.All(ReportKind.All, kind => Assert.Contains($"\n| `{kind.Name}` |", manual));
    }

    [Fact]
    public async Task It_reports_on_a_recorded_run()
    {
        await ChildProcess.RunAnteAsync(["run", "-", "--journal", _folder.Path], """
            class id=XYZ
            member id=T1 role=trader
            start-day date=2027-01-04
            apply by=T1 class=XYZ
            09:00 refuse member=T1 class=XYZ
            """);

        var outcome = await ChildProcess.RunAnteAsync(
            ["report", "assignments", _folder.Path, "--standing", "t1:xyz", "--findings", "--to", "2027-01-04", "--format", "csv"]);

        Assert.Equal(
            new Outcome(0, "date,time,class,member,status,finding,seqs\r\n2027-01-04,09:00:00,XYZ,T1,refused,guarantee-broken,4 5\r\n", ""),
            outcome);
    }

    [Theory]
    [InlineData("trade", "'trade' is not a report; did you mean 'trades'?")]
    [InlineData("trades", "has no journal")]
    [InlineData("trades --from 01/04/2027", "'01/04/2027' is not a date like 2027-01-04")]
    [InlineData("assignments --standing T1", "'T1' is not a member and a class, like T1:XYZ")]
    [InlineData("trader-quotes --grace 10", "'10' is not a duration from 0s to 24h")]
    public async Task A_bad_request_exits_with_2_and_says_why(string arguments, string message)
    {
        var outcome = await ChildProcess.RunAnteAsync(["report", .. arguments.Split(' '), _folder.Path]);

        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Contains(message, outcome.Error);
    }
}
