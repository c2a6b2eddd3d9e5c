using System.Text.RegularExpressions;
using static Ante.WebConsole.Tests.ConsoleFixture;

namespace Ante.WebConsole.Tests.Browser;

[Collection(nameof(Chromium))]
public sealed class TradingTests(Chromium chromium)
{
    [Needs("chromium")]
    public async Task In_the_demo_an_order_is_parked_executed_explained_and_found_in_replay()
    {
        using var demo = ChildProcess.Ante("demo", "--rate", "0");
        await using var tab = await chromium.OpenAsync((await demo.WaitForAsync(@"http\S+#key=\w{40}")).Value);
        await tab.ShowsAsync("#series-phase", "open");
        Assert.DoesNotContain("key", tab.Page.Url);

        await tab.FillAsync("#order-form", ("qty", "5000"), ("price", "205"));
        await tab.PressAsync("Enter");
        await tab.ClickAsync("#question", "Send anyway");
        await tab.ShowsAsync("#outcome", "Rejected, collar");
        await tab.Page.WaitForSelectorAsync("#order-form:not([aria-busy])");

        // A market order above the auto-match size waits wherever the quotes have moved, and no timer releases it.
        await tab.FillAsync("#order-form", ("qty", "101"), ("price", ""));
        await tab.ClickAsync("#order-form", "Buy 101 at market");
        await tab.ShowsAsync("#orders", "parked: size");

        await tab.Page.ClickAsync("#pages [value=specialist]");
        await tab.ShowsAsync("#parked", "buy 101 at market");
        await tab.FillAsync("#parked", ("qty", "10"));
        do
        {
            // The offer may move between the suggestion and the click.
            await tab.ClickAsync("#parked", "Execute");
            await tab.Page.WaitForSelectorAsync("#outcome:is(.good, .bad)");
        }
        while ((await tab.Page.InnerTextAsync("#outcome")).StartsWith("Rejected, outside", StringComparison.Ordinal));
        await tab.ShowsAsync("#outcome", "10 executed at");

        await tab.PressAsync("1");
        await tab.ClickAsync("#blotter", "Fills");
        await tab.Page.ClickAsync("#fills tbody tr");
        await tab.ShowsAsync("#explanation", "execute by=SPEC member=YOU");
        var trade = Regex.Match(await tab.Page.InnerTextAsync("#explanation-title"), @"\d+").Value;

        await tab.ClickAsync("#explanation", "Show in replay");
        await tab.ShowsAsync("#step", $"trade trade={trade} ");
        await tab.ShowsAsync("#step-input", "execute by=SPEC member=YOU");
        await tab.ShowsAsync("#waiting", "parked YOU buy 91 market");
        await tab.PressAsync(",");
        await tab.ShowsAsync("#waiting", "parked YOU buy 101 market");

        // The demo ends by checking its journal against the events that it received, among which are none of depth.
        await tab.PressAsync("3");
        await tab.Page.SelectOptionAsync("#class", "QRS");
        await tab.ShowsAsync("#settings-class", "QRS");
        await tab.FillAsync("#settings-form", ("depth", "3"));
        await tab.ClickAsync("#settings", "Apply");
        await tab.ShowsAsync("#outcome", "Accepted: class");
        await tab.ClickAsync("#start-day", "Start day");
        await tab.ShowsAsync("#outcome", "Accepted: start-day");

        demo.Signal("TERM");
        var ending = await demo.FinishAsync();
        Assert.True(ending.Status == 0, ending.Error);
    }

    [Needs("chromium")]
    public async Task A_broker_and_a_specialist_trade_by_keyboard_and_see_the_allocation()
    {
        await using var fixture = await OpenAsync(Venue + """
            order by=BRK2 id=1 side=sell qty=10 price=2.20
            order by=BRK2 id=2 side=sell qty=20 price=2.20 account=broker-dealer
            """);
        await using var broker = await chromium.SignInAsync(fixture, "BRK");
        await using var specialist = await chromium.SignInAsync(fixture, "SPEC");
        await broker.ListsAsync("#pages button", "1 Market");
        await specialist.ListsAsync("#pages button", "1 Market", "2 Specialist");

        await broker.PressAsync("b", "1", "5", "0", "Enter");
        await broker.ShowsAsync("#outcome", "150 parked for the specialist (size)");
        await specialist.PressAsync("2");
        await specialist.ShowsAsync("#parked", "BRK buy 150 at 2.20 over the auto-match size");
        Assert.InRange(int.Parse((await specialist.Page.InnerTextAsync(".countdown")).Trim().TrimEnd('s'), null), 3400, 3600);
        await specialist.PressAsync("d", "Shift+Tab", "1", "0", "0", "Enter");
        await broker.ShowsAsync("#orders tbody", "50 100 parked");
        await broker.ScreenshotAsync("broker");

        await specialist.ShowsAsync("#prints", "100 2.20");
        await specialist.PressAsync("Escape", "t", "Enter");
        await specialist.ListsAsync(".stake .number", "10 of 10", "36 of 50", "27 of 100", "14 of 30", "13 of 20");
        await specialist.ShowsAsync(".arithmetic", "54 × (50% × 1/3 + 50% × 30/150) = 14.4");
        await specialist.ScreenshotAsync("explanation");

        await broker.FillAsync("#orders", ("leaves", "40"), ("price", "1.90"));
        await broker.ClickAsync("#orders", "Replace");
        await broker.ShowsAsync("#orders tbody", "1.90 day 40 100 booked");
        await broker.ClickAsync("#orders", "Cancel");
        await broker.ShowsAsync("#orders tbody", "cancelled: requested");
    }

    [Needs("chromium")]
    public async Task A_trader_quotes_joins_and_sets_risk_limits()
    {
        await using var fixture = await OpenAsync();
        await using var tab = await chromium.SignInAsync(fixture, "T1");
        await tab.ClickAsync("#blotter", "Quotes");
        await tab.ClickAsync("#ticket", "Quote");

        await tab.FillAsync("#quote-form", ("bid", "2.03"));
        await tab.ClickAsync("#quote-form", "Send quote");
        await tab.ShowsAsync("#outcome", "Rejected, off-tick");
        await tab.FillAsync("#quote-form", ("bid", "<b>2</b>"));
        await tab.ClickAsync("#quote-form", "Send quote");
        await tab.ShowsAsync("#outcome", "'<b>2</b>'");
        await tab.FillAsync("#quote-form", ("bid", "2.05"));
        await tab.ClickAsync("#quote-form", "Send quote");
        await tab.ShowsAsync("#quotes tbody", "50 C 20 2.05 2.20 20");

        await tab.FillAsync("#join-form", ("size", "33"));
        await tab.ClickAsync("#join-form", "Class");
        await tab.ShowsAsync("#quotes tbody", "50 P 33 1.00 1.20 33");
        await tab.ScreenshotAsync("trader");

        await tab.FillAsync("#risk-form", ("trades", "1"));
        await tab.Page.SelectOptionAsync("#risk-form select", "pull");
        await tab.ClickAsync("#risk-form", "Set risk limits for the class");
        await tab.ShowsAsync("#outcome", "Accepted: risk");
        await fixture.SendAsync("order by=BRK id=1 side=buy qty=60");
        await tab.ShowsAsync("#quotes", "No quotes");
        await tab.ClickAsync("#blotter", "Messages");
        await tab.ShowsAsync("#messages", "risk-tripped member=T1");
    }

    [Needs("chromium")]
    public async Task A_chain_of_3000_series_shows_that_it_is_loading_opens_on_an_expiry_with_time_left_and_draws_only_what_is_in_view()
    {
        var listings = from month in Enumerable.Range(2, 10)
                       from strike in Enumerable.Range(1, 150)
                       from right in "CP"
                       select $"series id=XYZ27{month:00}15{right}{strike * 1000:00000000}\n";
        await using var fixture = await OpenAsync($"{Venue}{string.Concat(listings)}series id=XYZ270104C00050000\nclass id=ABC");
        await using var tab = await chromium.SignInAsync(fixture, "BRK");
        await tab.Page.SelectOptionAsync("#class", "ABC");
        await tab.ShowsAsync("#chain-notice", "No series is listed");

        var held = new TaskCompletionSource();
        await tab.Page.RouteAsync("**/api/screen?*class=XYZ*", route => held.Task.ContinueWith(_ => route.ContinueAsync()).Unwrap());
        await tab.Page.SelectOptionAsync("#class", "XYZ");
        await tab.ShowsAsync("#chain-notice", "Loading the chain");
        held.SetResult();
        await tab.ShowsAsync("#chain-count", "3,003 series");
        await tab.ShowsAsync("#series-symbol", Call);
        await tab.ShowsAsync("#chain-rows", "4 Jan 27 · expires today");

        await tab.PressAsync("Escape", "End", "ArrowRight", "ArrowUp");
        await tab.ShowsAsync("#series-symbol", "XYZ271115P00149000");
        await fixture.SendAsync("""
            default series=XYZ271115P00149000
            quote by=SPEC bid=99 bid-size=10 ask=99.50 ask-size=10
            rotate series=XYZ271115P00149000
            """);
        await tab.ShowsAsync("[aria-selected=true]", "99.00 99.50");
        Assert.InRange(await tab.Page.Locator("#chain-rows > *").CountAsync(), 10, 50);

        await tab.Page.ClickAsync("[aria-selected=true] .bid");
        await tab.ShowsAsync("#send-order", "Sell 10 at 99.00");
        await tab.Page.SelectOptionAsync("#expiry", "15 Jun 27");
        await tab.ShowsAsync("#ticket-series", "XYZ 15 Jun 27 50 C");
        Assert.Equal("", await tab.Page.InputValueAsync("#order-form [name=price]"));
    }
}
