using Ante.Messages.Scripts;

namespace Ante.Messages.Tests;

public sealed class ScriptReaderTests
{
    [Theory]
    [InlineData("ordr id=1", "'ordr' is not a command; did you mean 'order'?")]
    [InlineData("qoute bid=1", "'qoute' is not a command; did you mean 'quote'?")]
    [InlineData("start_day date=2027-01-04", "'start_day' is not a command; did you mean 'start-day'?")]
    [InlineData("inclde venue.inc", "'inclde' is not a command; did you mean 'include'?")]
    [InlineData("order prce=1", "'prce' is not a key of order; did you mean 'price'?")]
    [InlineData("order quantity=1", "'quantity' is not a key of order; did you mean 'qty'?")]
    [InlineData("quote bidsize=1", "'bidsize' is not a key of quote; did you mean 'bid-size'?")]
    [InlineData("class id=X handling=atuo", "handling 'atuo' is not manual or auto; did you mean 'auto'?")]
    [InlineData("> trad qty=1", "'trad' is not an event; did you mean 'trade'?")]
    [InlineData("> fill rule=entitelment", "rule 'entitelment' is not a known fill-rule; did you mean 'entitlement'?")]
    [InlineData("default serie=X", "'serie' is not a key of default; did you mean 'series'?")]
    [InlineData("cancel", "cancel needs id=, which is a positive whole number of at most 64 bits")]
    [InlineData("cancel id=1 ID=2", "id is given twice")]
    [InlineData("cancel 1", "'1' is not a field: write key=value")]
    [InlineData("cancel id=1 now", "'now' is not a field: write key=value")]
    [InlineData("cancel id=1 ref=\"open", "the quote that opens 'open' is not closed")]
    [InlineData("replace id=1", "replace needs either qty= or leaves=")]
    [InlineData("replace id=1 qty=1 leaves=1", "replace needs either qty= or leaves=")]
    [InlineData("replace id=1 qty=1,000", "qty '1,000' is not a whole number of contracts")]
    [InlineData("replace id=1 qty=1 price=2,05", "price '2,05' is not a price in dollars with at most four decimals, like 2.05")]
    [InlineData("replace id=1 qty=1 price=2.00001", "price '2.00001' is not a price in dollars with at most four decimals, like 2.05")]
    [InlineData("class id=X take-window=5", "take-window '5' is not a duration like 5s or 250ms")]
    [InlineData("start-day date=01/04/2027", "date '01/04/2027' is not a date like 2027-01-04, from 1970 to 2199")]
    [InlineData("25:00 tick", "'25:00' is not a time like 09:31:00.250")]
    [InlineData("09:30", "the line has no command; write one first, as in: cancel by=BRK id=1")]
    [InlineData("mass-quote class=X quotes=1:2", "'1:2' in quotes is not series:bid:bid-size:ask:ask-size")]
    [InlineData("tick\u001b[2J", "'tick\\u001b[2J' is not a command; did you mean 'tick'?")]
    public void A_line_that_cannot_be_read_is_named_with_its_cause(string line, string cause) =>
        Assert.Equal($"day.ante:3: {cause}", Scripted.ErrorOf($"tick\n\n{line}"));

    [Fact]
    public void An_expectation_needs_a_command_above_it() =>
        Assert.Equal("day.ante:1: a > line must follow the command whose events it describes", Scripted.ErrorOf("> trade"));

    [Fact]
    public void A_line_has_a_stated_limit() =>
        Assert.Equal("day.ante:1: the line is longer than 65536 characters", Scripted.ErrorOf(new string('x', 70_000)));

    [Fact]
    public void The_default_series_fills_only_what_a_command_needs()
    {
        var script = Script.Parse($"default series={Scripted.Call}\nhalt\nhalt class=XYZ\naway bid=1 ask=2\nmass-cancel");

        Assert.Equal(
            [$"halt series={Scripted.Call}", "halt class=XYZ", $"away series={Scripted.Call} bid=1.00 ask=2.00", "mass-cancel"],
            script.Lines());
    }

    [Fact]
    public void Times_are_local_to_the_day_and_never_run_backwards()
    {
        var script = Script.Parse("""
            start-day date=2027-01-04
            9:30 tick
            tick
            09:00:00 tick
            start-day date=2027-01-01
            09:30:00.5 start-day date=2027-07-06
            start-day date=2027-07-07 utc-offset=+01:00
            """);

        Assert.Equal(
            ["01-04T05:00:00.0", .. Enumerable.Repeat("01-04T14:30:00.0", 4), "07-06T13:30:00.5", "07-06T23:00:00.0"],
            script.Steps.Select(step => script[step].Time.ToString()[5..21]));
        Assert.Equal(["script:4: time never runs backwards, so this line happens at 09:30:00"], script.Warnings);
    }

    [Fact]
    public void Any_garbled_line_is_read_or_refused_with_its_place()
    {
        const string Alphabet = "=\"\\#>:,.-+ 09eEZh\0é";
        string[] lines =
        [
            $"09:31:00.250 order by=BRK id=1 series={Scripted.Call} side=buy qty=75 price=2.20 ref=\"a\\u0041\"",
            "class id=XYZ tick=0.005 legal-width=off take-window=250ms close=16:15",
            "start-day date=2027-01-04 utc-offset=-05:00",
            "> timer deadline=2027-01-04T09:30:00-05:00",
            "bust trade=1 fills=BRK:1:buy:5,T1:0:sell:5",
        ];
        var (random, refused) = (new Random(4), 0);
        for (var round = 0; round < 10_000; round++)
        {
            var (line, at) = (lines[round % lines.Length], random.Next(lines[round % lines.Length].Length));
            var garbled = line[..at] + random.GetString(Alphabet, random.Next(3)) + line[random.Next(at, Math.Min(at + 4, line.Length))..];
            if (Record.Exception(() => Script.Parse($"tick\n{garbled}")) is not { } error)
                continue;
            Assert.True(
                error is FormatException && error.Message.StartsWith("script:2: ", StringComparison.Ordinal), $"{garbled}: {error}");
            refused++;
        }

        Assert.InRange(refused, 5_000, 9_500);
    }
}
