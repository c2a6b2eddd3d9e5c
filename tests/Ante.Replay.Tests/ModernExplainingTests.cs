using System.Text.Json;

namespace Ante.Replay.Tests;

/// <summary>Explanations of today's matchings, spreads, the further order types and the corrected rules.</summary>
public sealed class ModernExplainingTests
{
    internal const string Straddle = $"legs={Recorded.Call}:buy:1,{Put}:buy:1";

    internal const string LateSpecialist = """
        quote by=SPEC bid=2.00 bid-size=200 ask=2.25 ask-size=200
        quote by=T1 bid=2.00 bid-size=200 ask=2.20 ask-size=200
        order by=BRK id=1 side=buy qty=125
        quote by=SPEC bid=2.00 bid-size=200 ask=2.20 ask-size=200
        execute by=SPEC member=BRK id=1 qty=125 price=2.20
        """;

    private const string Put = "XYZ270115P00050000";
    private const string SoldStraddle = $"legs={Put}:sell:1,{Recorded.Call}:sell:1";

    [Fact]
    public void Each_bust_says_whether_the_rules_in_force_made_it_final()
    {
        const string bust = $"bust by=OFF trade=1 series={Recorded.Call} price=2.20 fills=BRK:1:buy:5,SPEC:0:sell:5";
        using var day = Recorded.Scenario(
            $"include trading.inc\nrules version=1\norder by=BRK id=1 side=buy qty=5\n{bust}\nrules version=2\n{bust}\n{bust}");

        Assert.Collection(
            TradeExplanation.Of(day.Job, 1).Sequels,
            first => Assert.EndsWith("under rules version 1, which lets it be busted or adjusted again", first.Text),
            second => Assert.EndsWith("which is final: a further bust or adjustment is rejected as unknown-trade", second.Text));
    }

    [Fact]
    public void What_befell_an_order_on_a_later_day_has_its_date()
    {
        using var day = Recorded.Scenario("""
            include price-time.inc
            10:00 order by=BRK id=1 side=buy qty=5 price=2.05 tif=gtd expires=2027-01-08
            start-day date=2027-01-05
            09:00 cancel by=BRK id=1
            """);

        var text = Recorded.TextOf(Assert.Single(OrderExplanation.Of(day.Job, new() { Order = 1 })));

        Assert.Contains("\n10:00:00  input", text);
        Assert.Contains("\n2027-01-05 09:00:00  input", text);
    }

    [Fact]
    public void Pro_rata_gives_customers_then_the_entitlement_then_shares_by_size()
    {
        using var day = Recorded.Scenario("""
            include pro-rata.inc
            quote by=T1 bid=2.00 bid-size=10 ask=2.20 ask-size=20
            quote by=T2 bid=2.00 bid-size=10 ask=2.20 ask-size=30
            order by=BRK2 id=1 side=sell qty=4 price=2.20
            order by=BRK id=1 side=buy qty=21 directed=T1
            """);

        Assert.Equal(
            [
                "What customers show fills oldest first: 4 of 21, which leaves 17.",
                "T1's quote is entitled, by the order's direction. Its share by size: 17 x 20/100 = 3.4, rounded up: 4.",
                "Its part against 2 others: 40% of 17 = 6.8, rounded up: 7.",
                "It gets the greater, up to its size of 20: 7, which leaves 10.",
                "Share of SPEC's quote: 10 x 50/80 = 6.25, rounded up: 7.",
                "Share of T2's quote: 10 x 30/80 = 3.75, but larger and older ones have left only 3: 3.",
            ],
            Arithmetic(day, 1));
    }

    [Fact]
    public void Hidden_size_follows_what_shows_and_the_arithmetic_does_not_give_it_away()
    {
        using var day = Recorded.Scenario("""
            include price-time.inc
            order by=BRK2 id=777 side=sell qty=500 price=2.20 display=10 tif=gtd expires=2027-01-08 ref=reserve
            order by=BRK id=1 side=buy qty=75
            """);

        Assert.Equal(
            [
                "What shows fills oldest first, whoever it is: 60 of 75, which leaves 15.",
                "All that showed has filled. The hidden size of BRK2's order is next, and gets 15 of 15.",
            ],
            Arithmetic(day, 1));
        Assert.Contains("gtd, customer, until 2027-01-08, showing at most 10.", Told(day, "reserve"));
        Assert.Contains("so it shows 10 more, behind all else at 2.20.", Told(day, "reserve"));

        var book = Recorded.TextOf(BookReport.Of(day.Job, Recorded.Call, at: null));
        Assert.Contains("ABBO 2.00 x 50 - 2.20 x 10;", book);
        Assert.Matches("475  BRK2 order 777 +customer +gtd, until 2027-01-08, showing at most 10, 465 hidden, 25 filled", book);
    }

    [Fact]
    public void A_post_only_order_and_a_new_stop_price_are_told()
    {
        using var day = Recorded.Scenario("""
            include price-time.inc
            order by=BRK id=1 side=buy qty=5 price=2.20 post-only=yes ref=post
            order by=BRK id=2 side=buy qty=5 stop=2.50 ref=stop
            replace by=BRK id=2 qty=5 stop=2.60 give-up=G
            """);

        Assert.Contains("Cancelled 5 (would-cross): it is post-only, and reached the best offer, here or away.", Told(day, "post"));
        Assert.Contains("Replaced: now 5 at market, to be elected at 2.60.", Told(day, "stop"));
    }

    [Fact]
    public void Each_execution_of_a_spread_is_explained_by_its_own_source()
    {
        using var day = Recorded.Scenario($"""
            include pro-rata.inc
            spread by=BRK2 id=1 qty=4 price=-4.31 {SoldStraddle}
            spread by=BRK id=1 qty=10 price=4.40 {Straddle} ref=straddle
            """);

        var (withSpreads, withBooks) = (TradeExplanation.Of(day.Job, 2), TradeExplanation.Of(day.Job, 3));

        Assert.Equal(
            [
                $"{Recorded.Call} is 2.00 - 2.20 here and away, and may trade from 2.00 to 2.20. Its target is 2.15, which fits.",
                $"{Put} is 2.00 - 2.20 here and away, and may trade from 2.00 to 2.20. Its target is 2.16, which fits.",
                "The net price: 1 x 2.15 + 1 x 2.16 = 4.31.",
            ],
            withSpreads.Spread!.Lines.Skip(1));
        Assert.Contains(
            "BRK order 1, a spread with a limit of 4.40, traded 4 units at 4.31 with resting spreads", Recorded.TextOf(withSpreads));
        Assert.Equal([3L, 4L], withBooks.Spread!.Legs.Select(leg => leg.Trade));
        Assert.Equal(["no-entitlement", "pro-rata"], withBooks.Allocations.Single().Lines.Select(line => line.Step));
        Assert.Equal(4.40m, JsonElement.Parse(withBooks.ToJson()).GetProperty("spread").GetProperty("net-price").GetDecimal());
        Assert.Contains($"day, customer. A unit is: buy 1 {Recorded.Call}, buy 1 {Put}.", Told(day, "straddle"));
        Assert.Contains($"Bought 4 {Put} at 2.16 in trade 2. 6 units left.", Told(day, "straddle"));
    }

    [Theory]
    [InlineData("4.30", "may trade from 2.01 to 2.20, which avoids a booked customer's price.")]
    [InlineData("4.01", $"so {Recorded.Call} must be strictly inside its ABBO.")]
    public void A_booked_customer_narrows_the_legs_ranges(string price, string text)
    {
        using var day = Recorded.Scenario($"""
            include price-time.inc
            order by=FB id=1 side=buy qty=1 price=2.00
            order by=FB id=2 series={Put} side=buy qty=1 price=2.00
            spread by=BRK2 id=1 qty=4 price=-{price} {SoldStraddle}
            spread by=BRK id=1 qty=4 price={price} {Straddle}
            """);

        Assert.Contains(text, Recorded.TextOf(TradeExplanation.Of(day.Job, 1)));
    }

    [Fact]
    public void The_book_of_each_leg_shows_a_resting_spread()
    {
        using var day = Recorded.Scenario(
            $"include price-time.inc\nspread by=BRK id=1 qty=4 price=0 legs={Recorded.Call}:buy:1,{Put}:sell:1 tif=gtc ref=even");

        foreach (var series in (string[])[Recorded.Call, Put])
        {
            var book = Recorded.TextOf(BookReport.Of(day.Job, series, at: null));
            Assert.Matches($"0.00 +4  BRK order 1  customer  buy 1 {Recorded.Call}, sell 1 {Put}  gtc", book);
            Assert.DoesNotContain("market", book);
        }

        Assert.Contains("Booked 4 units at 0.00 in its strategy's book", Told(day, "even"));
    }

    [Theory]
    [InlineData(1, "Under rules version 1")]
    [InlineData(2, "SPEC was not at this price when the order arrived, so it gets only what the others' 200 leave of 125")]
    public void A_late_specialist_is_explained_under_the_version_that_was_in_force(int version, string text)
    {
        using var day = Recorded.Scenario($"include trading.inc\nrules version={version}\n{LateSpecialist}\nrules version={3 - version}");

        Assert.Contains(text, Recorded.TextOf(TradeExplanation.Of(day.Job, 1)));
    }

    [Theory]
    [InlineData(1, 30, "one tick better")]
    [InlineData(2, 60, "at better prices")]
    public void Split_price_priority_says_how_it_was_earned(int version, long contracts, string text)
    {
        using var day = Recorded.Scenario($"""
            include trading.inc
            rules version={version}
            crowd-order by=FB id=1 side=buy qty=120 price=2.15
            crowd-answer by=T1 member=FB id=1 qty=30 price=2.05
            crowd-trade by=SPEC member=FB id=1 price=2.05
            crowd-answer by=T1 member=FB id=1 qty=30 price=2.10
            crowd-trade by=SPEC member=FB id=1 price=2.10
            crowd-answer by=T1 member=FB id=1 qty=60 price=2.15
            crowd-trade by=SPEC member=FB id=1 price=2.15
            """);

        var line = TradeExplanation.Of(day.Job, 3).Allocations[0].Lines[0];

        Assert.Equal(("split-price", contracts), (line.Step, line.Result));
        Assert.Contains(text, line.Text);
    }

    [Theory]
    [InlineData(2, "16:01:30", true)]
    [InlineData(2, "16:01:29", false)]
    [InlineData(1, "16:01:30", false)]
    public void An_order_that_quote_assist_passes_over_at_the_cut_off_says_so(int version, string time, bool isPassedOver)
    {
        using var day = Recorded.Scenario(
            $"include trading.inc\nrules version={version}\n{time} order by=BRK id=1 side=buy qty=125 price=2.20 ref=late\n16:03 tick");

        Assert.Equal(isPassedOver, Told(day, "late").Contains("Quote assist releases nothing from the cut-off", StringComparison.Ordinal));
        Assert.Equal(!isPassedOver, Told(day, "late").Contains("Released by quote assist", StringComparison.Ordinal));
    }

    private static IEnumerable<string> Arithmetic(Recorded recorded, long trade) =>
        TradeExplanation.Of(recorded.Job, trade).Allocations.Single().Lines.Select(line => line.Text);

    private static string Told(Recorded recorded, string reference) =>
        Recorded.TextOf(Assert.Single(OrderExplanation.Of(recorded.Job, new() { Ref = reference })));
}
