using static Ante.WebConsole.Tests.ConsoleFixture;
using static Ante.WebConsole.Tests.ModernVenue;

namespace Ante.WebConsole.Tests.Browser;

[Collection(nameof(Chromium))]
public sealed class SpreadTests(Chromium chromium)
{
    [Needs("chromium")]
    public async Task A_vertical_is_built_and_filled_its_position_and_payoff_are_shown_and_an_order_at_205_is_stopped()
    {
        await using var fixture = await OpenAsync(Script);
        await using var tab = await chromium.SignInAsync(fixture, "BRK", Call75, width: 1024);
        await tab.ShowsAsync("#chain-rows", "19 Feb 27 · 46 days");
        await tab.ShowsAsync("#depth", "2.92 50 2.98 30");

        await tab.ClickAsync("#ticket", "Spread");
        await tab.Page.ClickAsync($"#chain-{Call75} .ask");
        await tab.Page.ClickAsync($"#chain-{Call80} .bid");
        await tab.ShowsAsync("#spread-name", "QRS call vertical");
        await tab.ShowsAsync("#net-market", "Bid 1.70 40 Mid 1.76 Ask 1.82 40");
        await tab.ShowsAsync("#spread-premium", "pay $1,820");
        await tab.ListsAsync("#payoff-figures dd", "+$3,180", "-$1,820", "76.82");
        await tab.FillAsync("#spread-form", ("price", "6"));
        await tab.ListsAsync("#payoff-figures dd", "none", "-$6,000", "none");
        await tab.FillAsync("#spread-form", ("price", "1.82"));
        await tab.FitsAsync("#send-spread");
        await tab.ScreenshotAsync("spread-ticket");
        await tab.ClickAsync("#spread-form", "Send 10 at 1.82 debit");
        await tab.ShowsAsync("#outcome", "BRK bought 10 at 2.92; BRK sold 10 at 1.10");
        await tab.ShowsAsync("#orders tbody", "QRS 19 Feb 27 buy 75 C, sell 80 C vertical 1.82 debit day 10 filled");
        await tab.ListsAsync("#prints tr.leg td:nth-child(n+3)", "10", "1.10", "spread", "10", "2.92", "spread");

        await tab.ClickAsync("#spread-ticket", "Clear");
        await tab.ClickAsync("#blotter", "Positions");
        await tab.ShowsAsync("#positions", "75 C customer +10 2.92 2.89 -30.00");
        await tab.ShowsAsync("#positions", "80 C customer -10 1.10 1.13 -30.00");
        await tab.ListsAsync("#chain-rows .held", "+10", "-10");
        await tab.ListsAsync("#payoff-figures dd", "+$3,180", "-$1,820", "76.82");
        await tab.ListsAsync("#payoff-plot .shade", "", "");
        await fixture.Daemon.SendAsync($"quote by=SPEC series={Call80} bid=1.00 bid-size=40 ask=1.06 ask-size=40");
        await tab.ShowsAsync("#profit", "P&L +40.00");
        await tab.ScreenshotAsync("positions");

        await tab.ClickAsync("#ticket", "Order");
        await tab.Page.ClickAsync($"#chain-{Call75} .ask");
        await tab.FillAsync("#order-form", ("qty", "5000"), ("price", ""), ("stop", "0.05"));
        await tab.ShowsAsync("#order-premium", "pay about $1,460,000");
        await tab.FillAsync("#order-form", ("stop", ""), ("price", "205"));
        await tab.ShowsAsync("#order-premium", "pay $102,500,000");
        await tab.PressAsync("Enter");
        await tab.ShowsAsync("#question", "Buy 5,000 QRS 19 Feb 27 75 C at 205.00? 205.00 is 202.08 above the offer of 2.92.");
        await tab.ScreenshotAsync("question");
        await tab.PressAsync("Enter");
        await tab.ListsAsync("dialog");
        await tab.ShowsAsync("#outcome", "Not sent");

        // Had the order gone, the tape would have more than these three trades.
        await tab.ClickAsync("#positions tr:has-text('75 C')", "Close");
        await tab.ClickAsync("#order-form", "Sell 10 at 2.86");
        await tab.ShowsAsync("#positions", "75 C customer closed 2.89 -60.00");
        await tab.ListsAsync("#prints td:nth-child(3)", "10", "10", "10");
        await tab.ShowsAsync("#most-loss", "unlimited");

        await fixture.Daemon.SendAsync($"quote by=SPEC series={Call80} bid=4496.70 bid-size=40 ask=4497 ask-size=40");
        await tab.ShowsAsync($"#chain-{Call80}", "4497.00");
        Assert.True(await tab.Page.Locator($"#chain-{Call80} .ask").EvaluateAsync<bool>("cell => cell.scrollWidth <= cell.clientWidth"));

        await tab.Page.ClickAsync("#prints tbody tr:last-child");
        await tab.ShowsAsync("#explanation", "traded 10 of a call vertical at 1.82 debit, with the legs’ own books");
        await tab.ScreenshotAsync("spread-explanation");
    }

    [Needs("chromium")]
    public async Task A_second_member_takes_a_resting_spread_sends_the_further_order_types_and_chooses_columns()
    {
        await using var fixture = await OpenAsync(Script + $"spread by=BRK id=1 qty=6 price=1.75 legs={Vertical}");
        await using var tab = await chromium.SignInAsync(fixture, "BRK2", Call75);

        await tab.ClickAsync("#tape", "Spreads");
        await tab.Page.ClickAsync("#strategies tbody tr");
        await tab.ClickAsync("#spread-ticket", "Reverse");
        await tab.ShowsAsync("#resting", "bid none, ask 6 at -1.75");
        await tab.FillAsync("#spread-form", ("price", "1.75"));
        await tab.ClickAsync("#spread-form", "Send 10 at 1.75 credit");
        await tab.ShowsAsync("#orders tbody", "1.75 credit day 4 6 booked");
        await tab.ListsAsync("#chain-rows .working", "2.92", "1.10");

        await tab.PressAsync("Escape", "o");
        await tab.Page.SelectOptionAsync("#order-form [name=tif]", "gtd");
        await tab.FillAsync("#order-form", ("qty", "90"), ("price", "2.87"), ("expires", "2027-01-08"));
        await tab.FillAsync("#order-form", ("display", "9"), ("directed", "T1"));
        await tab.Page.GetByLabel("Post-only").CheckAsync();
        await tab.Page.ClickAsync("#send-order");
        await tab.ShowsAsync("#orders tbody", "2.87 gtd 2027-01-08, post-only, shows 9, to T1 90 booked");
        await tab.ShowsAsync("#series-bid-size", "9");

        await tab.Page.SelectOptionAsync("#order-form [name=tif]", "ioc");
        await tab.Page.GetByLabel("Intermarket sweep").CheckAsync();
        await tab.FillAsync("#order-form", ("qty", "2"), ("price", "2.92"), ("directed", ""));
        await tab.Page.ClickAsync("#send-order");
        await tab.ShowsAsync("#orders tbody", "2.92 ioc, intermarket sweep 2 filled");

        await fixture.Daemon.SendAsync($"order by=BRK2 id=5 series={Call75} side=buy qty=1 stop=4.00");
        await tab.FillAsync("#orders tr:has-text('stop waiting')", ("stop", "4.50"));
        await tab.ClickAsync("#orders tr:has-text('stop waiting')", "Replace");
        await tab.ShowsAsync("#orders tbody", "market stop 4.50 day");
        await tab.ScreenshotAsync("order-types");

        await tab.ClickAsync("#chart", "Smile");
        await tab.ListsAsync("#smile-plot circle", "", "", "");
        await tab.Page.ClickAsync("#column-menu summary");
        await tab.Page.UncheckAsync("#column-list [name=iv]");
        await tab.Page.CheckAsync("#column-list [name=vega]");
        await tab.ScreenshotAsync("columns");
        await tab.Page.ReloadAsync();
        await tab.ShowsAsync("#puts-head", "Delta Vega");
        await tab.ListsAsync("#chain-rows .iv");
        await tab.ShowsAsync($"#chain-{Call75}", "0.54");
        await AssertStrategiesAreNamedAsync(tab);
    }

    private static async Task AssertStrategiesAreNamedAsync(Tab tab)
    {
        (string Legs, string Kind)[] strategies =
        [
            ("2P80 -1, 2P75 1", "put vertical"), ("2C75 1, 2C80 -2", "call ratio spread"), ("2C75 -1, 3C75 1", "call calendar"),
            ("2P75 -1, 3P70 1", "put diagonal"), ("2C75 1, 2P75 1", "straddle"), ("2C80 -1, 2P70 -1", "strangle"),
            ("2C75 1, 2P75 -1", "synthetic"), ("2C80 1, 2P70 -1", "risk reversal"), ("2C70 1, 2C80 1, 2C75 -2", "call butterfly"),
            ("2P65 1, 2P70 -1, 2C80 -1, 2C85 1", "iron condor"), ("2P70 1, 2C75 -1, 2P75 -1, 2C80 1", "iron butterfly"),
            ("2C75 1, 3P75 1", "spread"),
        ];

        // A leg is its month, its type and its strike, and then its ratio with a sign.
        var kinds = await tab.Page.EvaluateAsync<string[]>(
            """
            async all => {
              const { kindOf } = await import('/market/strategy.js');
              const legOf = ([name, ratio]) => ({
                series: `QRS270${name[0]}19${name[1]}000${name.slice(2)}000`, side: ratio > 0 ? 'buy' : 'sell', ratio: Math.abs(ratio) });
              return all.map(legs => kindOf(legs.split(', ').map(leg => legOf(leg.split(' ')))));
            }
            """,
            strategies.Select(each => each.Legs).ToArray());
        Assert.Equal(strategies.Select(each => each.Kind), kinds);
    }
}
