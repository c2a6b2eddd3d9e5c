using Ante.Engine;
using Ante.Messages.Scripts;

namespace Ante.Replay.Tests;

public sealed class ExperimentTests
{
    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(100, int.TryParse(Environment.GetEnvironmentVariable("ANTE_EXPORT_DAYS"), out var days) ? days : 8)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Each_class_of_a_random_day_exports_as_a_script_that_passes_with_all_its_fills(int seed)
    {
        using var day = Recorded.Day(seed, isMixed: seed % 4 != 0);
        var fields = day.Events.Select(given => given.Fields).ToList();

        Assert.Empty(Misses(day.Export(new())));
        foreach (var listed in fields.OfType<Listed>().GroupBy(listed => listed.Class))
        {
            var script = day.Export(new() { Classes = [listed.Key] });
            Assert.Empty(Misses(script));
            Assert.Equal(
                fields.OfType<Fill>().Count(fill => listed.Any(series => series.Series == fill.Series)),
                script.Split('\n').Count(line => line.StartsWith("> fill ", StringComparison.Ordinal)));
        }
    }

    [Fact]
    public void An_exported_trade_leaves_out_other_classes_and_fails_under_other_rules()
    {
        using var morning = Recorded.Incident();

        var script = morning.Export(new() { Trade = 2 });

        Assert.DoesNotContain("ABC", script);
        Assert.DoesNotContain("C-1041", script);
        Assert.Contains($"> trade trade=1 series={Recorded.Call} price=2.00 qty=5", script);
        Assert.Empty(Misses(script));
        Assert.Contains("rule=small-order", Assert.Single(Misses(script.Replace("class id=XYZ", "class id=XYZ small-order=0"))));
        Assert.Contains(
            "class QQQ was never listed", Assert.Throws<ArgumentException>(() => morning.Export(new() { Classes = ["QQQ"] })).Message);
    }

    [Fact]
    public void A_timer_that_fired_before_another_classs_input_is_exported_under_a_tick()
    {
        using var morning = Recorded.Incident();

        Assert.Matches(@"09:31:40 tick  # input \d+\n> released member=BRK id=7", morning.Export(new() { Ref = "C-1041" }));
    }

    [Fact]
    public void A_daemon_that_ran_past_midnight_exports_too()
    {
        using var night = Recorded.Incident(
            "class id=XYZ close=off\n23:59:50 order by=BRK id=9 side=buy qty=1 price=2.15\n00:00:30+1 tick");

        var script = night.Export(new() { Order = 9 });

        Assert.Contains("00:00:30+1 tick", script);
        Assert.Empty(Misses(script));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("09:30:30")]
    public void What_if_shows_the_first_difference_and_who_gains(string? from)
    {
        using var morning = Recorded.Incident("class id=XYZ small-order=9\n09:45 order by=FIRM id=9 side=sell qty=4");

        var result = WhatIf.Of(morning.Job, new() { From = from is null ? null : JournalPoint.Parse(from) }, "small-order=0");

        Assert.StartsWith("order by=FIRM id=2 ", result.First!.Input);
        Assert.Equal([("T1", 4L), ("SPEC", -4)], result.Tallies.Select(tally => ($"{tally.Member}", tally.Change)));
        Assert.Equal(result.VolumeWas, result.VolumeWouldBe);
        Assert.Null(WhatIf.Of(morning.Job, new() { Classes = ["ABC"] }, "small-order=0").First);
    }

    [Theory]
    [InlineData("smal-order=0", "did you mean 'small-order'")]
    [InlineData("small-order", "key=value")]
    [InlineData("id=XYZ", "not a class setting")]
    [InlineData("small-order=x", "small-order 'x' is not")]
    [InlineData("rules=3", "'3' is not a version of the rules")]
    [InlineData("rules=1,rules=2", "given twice")]
    [InlineData("matching=pro-rata,handling=manual", "as bad-setting")]
    [InlineData("parity-weight=101", "as bad-setting")]
    public void A_bad_setting_is_refused_with_its_cause(string settings, string cause)
    {
        using var morning = Recorded.Incident();

        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => WhatIf.Of(morning.Job, new(), settings)).Message);
    }

    [Theory]
    [InlineData(1, 2, "SPEC -75, T1 75")]
    [InlineData(2, 1, "SPEC 75, T1 -75")]
    [InlineData(1, 1, "")]
    public void What_if_holds_a_version_of_the_rules_whatever_the_journal_says(int ran, int tried, string changes)
    {
        using var morning = Recorded.Scenario($"include trading.inc\nrules version={ran}\n{ModernExplainingTests.LateSpecialist}");

        var result = WhatIf.Of(morning.Job, new(), $"rules={tried}");

        Assert.Equal(changes, string.Join(", ", result.Tallies.Select(tally => $"{tally.Member} {tally.Change}").Order()));
        Assert.Equal(ran == tried ? null : "execute", result.First?.Input.Split(' ')[0]);
        Assert.Contains("leave out --class", Assert.Throws<ArgumentException>(
            () => WhatIf.Of(morning.Job, new() { Classes = ["XYZ"] }, "rules=1")).Message);
    }

    [Theory]
    [InlineData("handling=manual", "price-time", "SPEC 12, T1 -12")]
    [InlineData("matching=price-time", "pro-rata", "SPEC -12, T1 12")]
    [InlineData("matching=price-time auto-match=1 depth=5", "ante", "SPEC -12, T1 12")]
    public void What_if_tries_another_matching_from_before_the_open(string ran, string tried, string changes)
    {
        using var morning = Recorded.Scenario($"""
            include floor.inc
            class id=XYZ {ran} ref=kept
            include open.inc
            quote by=T1 bid=2.00 bid-size=50 ask=2.20 ask-size=50
            09:31 order by=BRK id=1 side=buy qty=30
            """);

        var result = WhatIf.Of(morning.Job, new(), $"matching={tried}");

        Assert.Equal(changes, string.Join(", ", result.Tallies.Select(tally => $"{tally.Member} {tally.Change}").Order()));
        Assert.Equal((0, "order"), (result.NewlyRejected, result.First?.Input.Split(' ')[0]));
        Assert.Contains("give a --from before its opening", Assert.Throws<ArgumentException>(
            () => WhatIf.Of(morning.Job, new() { From = JournalPoint.Parse("09:31") }, $"matching={tried}")).Message);
    }

    [Fact]
    public void A_class_with_spreads_is_exported_with_its_strategies_numbered_afresh()
    {
        using var morning = Recorded.Scenario($"""
            include pro-rata.inc
            class id=ABC matching=price-time
            series id=ABC270115C00050000
            series id=ABC270115P00050000
            spread by=BRK id=1 qty=5 price=1.00 legs=ABC270115C00050000:buy:1,ABC270115P00050000:sell:1
            spread by=BRK id=2 qty=5 price=1.00 legs={Recorded.Call}:buy:1,ABC270115P00050000:sell:1
            spread by=BRK id=3 qty=5 price=4.30 {ModernExplainingTests.Straddle} sub-account="A 7"
            spread by=BRK id=4 qty=5 price=4.301 {ModernExplainingTests.Straddle}
            cancel by=BRK id=1
            cancel by=BRK id=3
            """);

        var script = morning.Export(new() { Classes = ["XYZ"] });

        Assert.DoesNotContain("ABC2", script);
        Assert.Contains("> strategy-bbo strategy=1 class=XYZ bid=4.30", script);
        Assert.Contains("reason=off-tick", script);
        Assert.Empty(Misses(script));
    }

    private static List<string> Misses(string script) => [.. new ScriptPlayer(Script.Parse(script), new Exchange().ApplyAll).Misses()];
}
