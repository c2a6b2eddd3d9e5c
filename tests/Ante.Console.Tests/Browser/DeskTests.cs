using static Ante.WebConsole.Tests.ConsoleFixture;

namespace Ante.WebConsole.Tests.Browser;

[Collection(nameof(Chromium))]
public sealed class DeskTests(Chromium chromium)
{
    [Needs("chromium")]
    public async Task The_specialist_releases_links_and_prices_a_frozen_rotation()
    {
        await using var fixture = await OpenAsync(Venue + $"""
            away bid=1.95 ask=2.15
            order by=BRK id=1 side=buy qty=7 price=2.05
            order by=BRK2 id=2 side=buy qty=8 price=2.20
            default series={Put}
            halt series={Put}
            order by=BRK id=3 side=buy qty=80
            """);
        await using var tab = await chromium.SignInAsync(fixture, "SPEC", width: 1024);
        await tab.PressAsync("2");

        await tab.ShowsAsync("#rotating tbody", "50 P halted 1.20 50 30 to buy");
        await tab.ClickAsync("#rotating", "Rotate");
        await tab.ShowsAsync("#rotating tbody", "waits for a price");
        await tab.FitsAsync("#rotating button:text('Set price')");
        await tab.ScreenshotAsync("specialist");
        await tab.FillAsync("#rotating", ("price", "130"));
        await tab.ClickAsync("#rotating", "Set price");
        await tab.ShowsAsync("#question", "130.00 is 128.80 above the suggested price of 1.20");
        await tab.ClickAsync("#question", "Do not send");
        await tab.FillAsync("#rotating", ("price", "1.30"));
        await tab.ClickAsync("#rotating", "Set price");
        await tab.ShowsAsync("#prints", "50 P 80 1.30 rotation");

        await tab.ShowsAsync("#parked tr:has-text('BRK2')", "2.00 × 2.20 1.95 × 2.15");
        await fixture.SendAsync("away bid=1.95 ask=2.10");
        await tab.ShowsAsync("#parked tr:has-text('BRK2')", "1.95 × 2.10");
        await tab.ClickAsync("#parked tr:has-text('BRK2')", "Link");
        await tab.ShowsAsync("#parked tr:has-text('BRK2')", "linked");
        await tab.ClickAsync("#parked", "Release");
        await tab.ShowsAsync("#series-bid", "2.05");
    }

    [Needs("chromium")]
    public async Task The_operator_halts_changes_settings_kills_and_approves()
    {
        await using var fixture = await OpenAsync();
        await using var tab = await chromium.OpenAsync(fixture.Console.SignInLink!);
        await fixture.Daemon.ConnectAsync("BRK2");
        await tab.Page.ClickAsync("#pages [value=operator]");
        await tab.ShowsAsync("#connection-list", "BRK2 broker 127.0.0.1");
        await tab.Page.WaitForSelectorAsync("#rate-plot .line", new() { State = Microsoft.Playwright.WaitForSelectorState.Attached });

        await tab.FillAsync("#settings-form", ("auto-match", "3"));
        await tab.ClickAsync("#settings", "Apply");
        await tab.ShowsAsync("#outcome", "Accepted: class");
        Assert.Contains(await fixture.SendAsync("order by=BRK id=1 side=buy qty=4"), caused => caused.Fields is Messages.Parked);

        await fixture.SendAsync("quote-assist by=SPEC class=XYZ state=off");
        await tab.ClickAsync("#alert-list", "Approve");
        await tab.ShowsAsync("#alert-list", "OFF approved that quote assist is off in XYZ");
        await tab.ListsAsync("#alert-list button");

        await tab.ClickAsync("#member-list tr:has-text('T1')", "Kill");
        await tab.ShowsAsync("#member-list tr:has-text('T1')", "killed");
        await tab.ClickAsync("#class-list", "Halt");
        await tab.ShowsAsync("#class-list", "2 halted");
        await tab.ScreenshotAsync("operator");
        await tab.ClickAsync("#class-list", "Rotate");
        await tab.ShowsAsync("#class-list", "2 open");

        await tab.FillAsync("#add-member", ("id", "NEWCO"));
        await tab.ClickAsync("#add-member", "Add");
        await tab.ShowsAsync("#member-list", "NEWCO broker");
    }

    [Needs("chromium")]
    public async Task The_operator_starts_days_is_asked_before_a_long_jump_lists_and_opens_series_and_moves_the_rules()
    {
        await using var fixture = await OpenAsync($"{Venue}rules version=1");
        await using var tab = await chromium.OpenAsync(fixture.Console.SignInLink!, width: 1024);
        var asked = new List<string>();
        tab.Agrees = question =>
        {
            asked.Add(question);
            return !question.StartsWith("2052", StringComparison.Ordinal);
        };
        await tab.Page.ClickAsync("#pages [value=operator]");

        foreach (var (date, then) in ((string, string)[])[("2052-01-05", "01-04"), ("2027-01-05", "01-05"), ("2027-01-14", "01-14")])
        {
            await tab.FillAsync("#start-day", ("date", date));
            await tab.ClickAsync("#start-day", "Start day");
            await tab.Page.WaitForSelectorAsync("#start-day:not([aria-busy])");
            await tab.ShowsAsync("#trading-day", $"2027-{then}");
        }

        Assert.Equal(2, asked.Count);
        Assert.Contains("9,132 days after the trading day 2027-01-04. It delists 2 of 2 series", asked[0]);
        Assert.Contains("9 days after the trading day 2027-01-05. It delists no series", asked[1]);

        await tab.ClickAsync("#start-day", "Start day");
        await tab.ShowsAsync("#trading-day", "2027-01-15");
        Assert.StartsWith("The next day is 2027-01-15.", asked[2]);

        await tab.Page.SelectOptionAsync("#settings [name=matching]", "pro-rata");
        await tab.ClickAsync("#settings", "Apply");
        await tab.ClickAsync("#classes", "List series…");
        await tab.FillAsync("#listing", ("class", "new"), ("expiry", "2027-02-19"), ("strikes", "<i>9</i>"));
        await tab.ClickAsync("#listing", "List");
        await tab.ShowsAsync("#listing-problem", "'<i>9</i>' is neither a strike");
        await tab.FillAsync("#listing", ("strikes", "9, 10-20/5"));
        await tab.ScreenshotAsync("listing");
        await tab.ClickAsync("#listing", "List");
        await tab.ShowsAsync("#class-list", "XYZ pro-rata not reported 2 pre-open");
        await tab.FitsAsync("#move-rules");
        await tab.ScreenshotAsync("second-day");
        await tab.FillAsync("#class-list tr:has-text('NEW')", ("price", "14"));
        await tab.ClickAsync("#class-list tr:has-text('NEW')", "Open");
        await tab.ShowsAsync("#class-list", "NEW price-time 14.00 8 open");

        await tab.ShowsAsync("#rules-version", "1");
        await tab.ClickAsync("#day", "Move to version 2");
        await tab.ShowsAsync("#rules-version", "2");
    }

    [Needs("chromium")]
    public async Task A_data_folder_is_replayed_with_no_daemon()
    {
        using var temp = new TempFolder();
        var folder = Record(temp, Venue + """
            10:00:00 order by=BRK id=1 side=buy qty=3
            10:00:01 order by=BRK id=2 side=sell qty=4 ref="<i>mine</i>"
            11:00:00 quote by=T1 bid=2.10 bid-size=10 ask=2.15 ask-size=10
            """);
        using var console = ChildProcess.Ante("console", "--data", folder, "--http-port", "0");
        await using var tab = await chromium.OpenAsync((await console.WaitForAsync(@"http\S+#key=\w{40}")).Value, width: 1024);
        await tab.ShowsAsync("#replay-place", "input 23 of 23");
        await tab.ShowsAsync("#series-ask", "2.15");

        await tab.PressAsync("[");
        await tab.ShowsAsync("#step-events", "ref=\"<i>mine</i>\"");
        await tab.ShowsAsync("#series-ask", "2.20");
        await tab.FitsAsync("#go-trade");
        await tab.ScreenshotAsync("replay");
        await tab.Page.ClickAsync("#prints tbody tr:last-child");
        await tab.ShowsAsync("#explanation", "SPEC: 3, small order");
        await tab.ClickAsync("#explanation", "Close");

        var track = (await tab.Page.Locator("#slider").BoundingBoxAsync())!;
        await tab.Page.Mouse.MoveAsync(track.X + (track.Width * 0.9f), track.Y + 5);
        await tab.Page.Mouse.DownAsync();
        await tab.Page.Mouse.MoveAsync(0, track.Y + 5, new() { Steps = 4 });
        await tab.Page.Mouse.UpAsync();
        await tab.ShowsAsync("#replay-place", "input 0 of 23");
        await tab.PressAsync(".", ".");
        await tab.ShowsAsync("#step-input", "class id=XYZ");

        await tab.Page.FillAsync("#go-time input", "10:00:00.500");
        await tab.PressAsync("Enter");
        await tab.ShowsAsync("#step-input", "order by=BRK id=1");
        await tab.ClickAsync("#transport", "Play");
        await tab.ShowsAsync("#replay-place", "input 23 of 23");

        console.Signal("TERM");
        Assert.Equal(0, (await console.FinishAsync()).Status);
    }
}
