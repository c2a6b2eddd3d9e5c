using System.Text.Json;
using System.Text.RegularExpressions;

namespace Ante.Replay.Tests;

public sealed class ExplainingTests
{
    private const string Spread = $"""
        member id=FB role=floor-broker
        series id=XYZ270115C00055000
        quote by=SPEC series=XYZ270115C00055000 bid=0.90 bid-size=10 ask=1.10 ask-size=10
        rotate series=XYZ270115C00055000
        complex-order by=FB id=1 qty=10 price=-0.20 legs={Recorded.Call}:sell:1,XYZ270115C00055000:buy:2 ref=spread
        crowd-answer by=T1 member=FB id=1 qty=4 price=-0.20
        crowd-answer by=T2 member=FB id=1 qty=2 price=-0.20
        complex-trade by=SPEC member=FB id=1 prices=2.20,1.00
        """;

    [Fact]
    public void The_book_at_a_time_has_the_timers_fired_that_were_due()
    {
        using var morning = Recorded.Incident();

        var waiting = BookReport.Of(morning.Job, Recorded.Call, JournalPoint.Parse("09:31:35.249"));
        var released = BookReport.Of(morning.Job, Recorded.Call, JournalPoint.Parse("09:31:35.250"));

        Assert.Equal("09:31:35.250", Assert.Single(waiting.Timers).Deadline.ToString());
        Assert.Equal(20, Assert.Single(waiting.Resting, each => each.Place == Place.Parked).Qty);
        Assert.Empty(released.Timers);
        Assert.DoesNotContain(released.Resting, each => each.Place == Place.Parked);
        Assert.Equal(waiting.Resting, BookReport.Of(morning.Job, Recorded.Call, JournalPoint.Parse($"{waiting.Seq}")).Resting);
        Assert.Contains("not listed after input 2", Refusal(() => BookReport.Of(morning.Job, Recorded.Call, JournalPoint.Parse("2"))));
        Assert.Contains("there is no input 99", Refusal(() => BookReport.Of(morning.Job, Recorded.Call, JournalPoint.Parse("99"))));
    }

    [Fact]
    public void A_trade_is_explained_with_the_rulebooks_arithmetic()
    {
        using var morning = Recorded.Incident();

        var allocation = Assert.Single(TradeExplanation.Of(morning.Job, 3, member => $"<{member}>").Allocations);

        Assert.Equal(
            [("FIRM", 4L, 4L), ("SPEC", 20, 14), ("T1", 40, 13), ("T2", 15, 8)],
            allocation.Contenders.Select(it => ($"{it.Member}", it.Size.Contracts, it.Filled.Contracts)));
        Assert.Contains(allocation.Lines, line => line.Text.Contains("<SPEC>: 35 x (50% x 1/3 + 50% x 20/75) = 10.5, to the nearest: 11"));
        Assert.Contains(allocation.Lines, line => line.Text.Contains("40% of 35 = 14"));
        Assert.Contains(allocation.Lines, line => line.Text.Contains("<T1>: 21 x (50% x 1/2 + 50% x 40/55) = 12.886..., rounded down: 12"));
        Assert.Contains("there is no trade 99", Refusal(() => TradeExplanation.Of(morning.Job, 99)));
    }

    [Fact]
    public void A_shared_take_is_followed_to_its_allocation_and_its_bust()
    {
        using var morning = Recorded.Incident("""
            member id=OFF role=official
            unquote by=T1 class=XYZ
            unquote by=SPEC class=XYZ
            quote by=T2 bid=2.05 bid-size=10 ask=2.30 ask-size=10
            09:40:00 order by=FIRM id=20 side=sell qty=50 price=2.30
            order by=T1 id=1 side=buy qty=50 price=2.30
            09:40:02 order by=T2 id=1 side=buy qty=30 price=2.30
            09:41:00 tick
            bust by=OFF trade=7
            """);

        var take = TradeExplanation.Of(morning.Job, 7);

        Assert.Equal([("FIRM", 50L), ("T1", 20), ("T2", 30)], take.Fills.Select(fill => ($"{fill.Member}", fill.Qty.Contracts)).Order());
        Assert.Equal(
            ["T2 claimed 30", "an official busted the trade, which is final: a further bust or adjustment is rejected as unknown-trade"],
            take.Sequels.Select(sequel => sequel.Text));
        Assert.StartsWith("The taker keeps 10 of 50, by the class's take size.", take.Allocations[^1].Lines[0].Text);
    }

    [Theory]
    [InlineData(4, false)]
    [InlineData(5, false)]
    [InlineData(6, false)]
    [InlineData(1, true)]
    [InlineData(2, true)]
    [InlineData(3, true)]
    public void Every_trade_of_a_random_day_is_explained_and_its_arithmetic_adds_up(int seed, bool isMixed)
    {
        using var day = Recorded.Day(seed, isMixed);
        var fills = day.Events.Select(given => given.Fields).OfType<Fill>().ToLookup(fill => fill.Trade);
        var trades = day.Events.Select(given => given.Fields).OfType<Trade>().ToList();
        Assert.NotEmpty(trades);

        foreach (var trade in trades)
        {
            var story = TradeExplanation.Of(day.Job, trade.Number);
            Assert.Equal(fills[trade.Number], story.Fills);
            Assert.Equal(trade.Number, JsonElement.Parse(story.ToJson()).GetProperty("trade").GetProperty("number").GetInt64());
            var given = story.Allocations.Where(it => !it.IsTrial).SelectMany(it => it.Contenders.Select(one => (it.Side, one)));
            foreach (var side in given.GroupBy(it => (it.Side, it.one.Member)))
            {
                var filled = story.Fills.Where(fill => (fill.Side, fill.Member) == side.Key).Sum(fill => fill.Qty.Contracts);
                Assert.True(side.Sum(it => it.one.Filled.Contracts) <= filled, Recorded.TextOf(story));
            }

            var text = Recorded.TextOf(story);
            foreach (Match line in Regex.Matches(text, @"= (\d+)[.\d]*, rounded down: (\d+)"))
                Assert.Equal(line.Groups[1].Value, line.Groups[2].Value);
            foreach (Match line in Regex.Matches(text, @"= ([.\d]+?)(\.\.\.)?, rounded up: (\d+)"))
            {
                var exact = decimal.Parse(line.Groups[1].Value, null) + (line.Groups[2].Success ? 0.0001m : 0);
                Assert.Equal(Math.Ceiling(exact), decimal.Parse(line.Groups[3].Value, null));
            }

            if (story.Spread is { } spread)
                Assert.True(spread.NetPrice <= spread.Limit && spread.Legs.Any(leg => leg.Trade == trade.Number), text);
            if (story.Fills.Any(fill => fill.Rule is FillRule.Algorithm or FillRule.Entitlement or FillRule.Customer
                or FillRule.Time or FillRule.ProRata or FillRule.Directed))
            {
                Assert.Contains("  1. ", text);
            }
        }
    }

    [Fact]
    public void An_order_is_told_with_the_reason_for_each_turn()
    {
        using var morning = Recorded.Incident("order by=BRK id=8 side=buy qty=101 ref=big\norder by=BRK id=8 side=buy qty=1 ref=again");

        var order = Assert.Single(OrderExplanation.Of(morning.Job, new() { Ref = "C-1041" }));

        Assert.Equal((60, 0), (order.Filled.Contracts, order.Leaves?.Contracts));
        Assert.Equal(["09:31:05.250", "09:31:35.250"], order.Episodes.Select(episode => $"{episode.Time}"));
        Assert.Contains("larger than the 100 that is matched automatically", Told(morning, "big"));
        Assert.Contains("rejected as duplicate-id", Told(morning, "again"));
        Assert.DoesNotContain("Accepted", Told(morning, "again"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_order_of_a_random_day_is_told_with_all_of_its_fills(bool isMixed)
    {
        using var day = Recorded.Day(7, isMixed);
        var fields = day.Events.Select(given => given.Fields).ToList();

        foreach (var (member, id) in fields.OfType<Accepted>().Select(order => (order.Member, order.Id)).Distinct().Take(60))
        {
            var lives = OrderExplanation.Of(day.Job, new() { Members = [member], Order = id });
            Assert.Equal(
                fields.OfType<Fill>().Where(fill => (fill.Member, fill.Id) == (member, id)).Sum(fill => fill.Qty.Contracts),
                lives.Sum(life => life.Filled.Contracts));
            Assert.Contains(lives, life => Recorded.TextOf(life).Contains("Accepted: "));
        }
    }

    [Fact]
    public void Each_leg_of_a_spread_is_explained_by_the_one_sharing_of_its_units()
    {
        using var morning = Recorded.Incident(Spread);
        var trades = morning.Events.Select(given => given.Fields).OfType<Trade>().Where(it => it.Condition == TradeCondition.Complex);

        var legs = trades.Select(trade => Assert.Single(TradeExplanation.Of(morning.Job, trade.Number).Allocations)).ToList();

        Assert.Equal(["Buy 2.20", "Sell 1.00"], legs.Select(leg => $"{leg.Side} {leg.Price}"));
        Assert.All(legs, leg => Assert.Equal(["T1 4", "T2 2"], leg.Contenders.Select(it => $"{it.Member} {it.Filled}")));
        Assert.EndsWith("A unit has 1 contract of this leg.", legs[0].Lines[0].Text);
        Assert.EndsWith("A unit has 2 contracts of this leg.", legs[1].Lines[0].Text);
    }

    [Fact]
    public void A_spread_is_told_in_units_with_the_side_and_series_of_each_leg()
    {
        using var morning = Recorded.Incident(Spread);

        var text = Told(morning, "spread");

        Assert.Contains("Accepted: 10 units of a complex order at a net price of -0.20, customer.", text);
        Assert.Matches($@"Sold 6 {Recorded.Call} at 2.20 in trade \d+. 4 units left.", text);
        Assert.Matches(@"Bought 12 XYZ270115C00055000 at 1.00 in trade \d+. 4 units left.", text);
        Assert.Contains("with 18 contracts filled across its legs and 4 units left.", text);
        Assert.Contains(
            $"FB order 1 is a complex order, in units at a net price: sell 4 {Recorded.Call}, buy 8 XYZ270115C00055000",
            Recorded.TextOf(BookReport.Of(morning.Job, Recorded.Call, at: null)));
    }

    [Fact]
    public void A_fills_source_is_in_an_explanations_json_only_if_it_has_one()
    {
        using var morning = Recorded.Incident(Spread);
        var last = morning.Events.Select(given => given.Fields).OfType<Trade>().Last();

        var fills = JsonElement.Parse(TradeExplanation.Of(morning.Job, last.Number).ToJson()).GetProperty("fills").EnumerateArray();

        Assert.Equal([null, "answer", "answer"], fills.Select(fill => fill.TryGetProperty("source", out var it) ? it.GetString() : null));
    }

    private static string Told(Recorded recorded, string reference) =>
        Recorded.TextOf(Assert.Single(OrderExplanation.Of(recorded.Job, new() { Ref = reference })));

    private static string Refusal(Func<object> ask) => Assert.Throws<ArgumentException>(ask).Message;
}
