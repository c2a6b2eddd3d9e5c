using Ante.Recording;

namespace Ante.Surveillance.Tests;

public sealed class PositionTests
{
    private const string Columns = "date member account qty avg-price mark realized unrealized expired-qty";

    private const string Days = RecordTests.Open + """
        order by=BRK id=1 side=buy qty=10
        underlying class=XYZ state=open price=51
        start-day date=2027-01-05
        quote by=SPEC bid=2.50 bid-size=50 ask=2.70 ask-size=50
        09:30:00 underlying class=XYZ state=open price=52
        rotate class=XYZ
        order by=BRK id=2 side=sell qty=4
        start-day date=2027-01-19
        """;

    [Fact]
    public void It_gives_the_last_day_that_is_asked_for_or_every_day_from_a_first()
    {
        using var days = new Recorded(Days);

        Assert.Equal(
            ["2027-01-19 BRK customer 0 - 2.00 0.00 0.00 6", "2027-01-19 SPEC market-maker 0 - 2.00 0.00 0.00 -6"],
            days.Cells("positions", Columns));
        Assert.Equal(
            ["2027-01-05 BRK customer 6 2.20 2.60 120.00 240.00 -"],
            days.Cells("positions", Columns, new() { To = new(2027, 1, 10), Member = "BRK" }));
        Assert.Equal(
            ["2027-01-04 XYZ 10 51.00", "2027-01-05 XYZ 6 52.00", "2027-01-19 XYZ 0 52.00"],
            days.Cells("positions", "date class qty underlying", new() { From = new(2027, 1, 1), Member = "BRK", Class = "XYZ" }));
        var deltas = days.Rows("positions", new() { To = new(2027, 1, 5) }).ConvertAll(row => row.GetProperty("delta").GetDouble());
        Assert.InRange(deltas[0], 400, 550);
        Assert.Equal(0, deltas.Sum());
    }

    [Fact]
    public void A_folder_of_the_first_release_is_recounted_and_once_pruned_says_from_when_it_counts()
    {
        using var temp = new TempFolder();
        var fixture = Repository.PathOf("tests", "Ante.Recording.Tests", "fixtures", "format-1");
        foreach (var file in Directory.GetFiles(fixture, "*", SearchOption.AllDirectories))
        {
            var copy = temp.PathOf(Path.GetRelativePath(fixture, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        var whole = Recorded.Print(temp.Path, "positions", ReportFormat.Json);
        Assert.Contains("\"since\":null,\"seqs\":[1,1027]", whole);
        Assert.EndsWith(whole, Recorded.Print(temp.Path, "positions", ReportFormat.Json, new() { From = new(2027, 1, 1) }));

        Pruning.Plan(new DataFolder(temp.Path), keptSnapshots: 3).Remove();

        Assert.Matches("\"since\":\"2027-01-0[^\"]+\",\"seqs\":\\[591,1027]", Recorded.Print(temp.Path, "positions", ReportFormat.Json));
    }
}
