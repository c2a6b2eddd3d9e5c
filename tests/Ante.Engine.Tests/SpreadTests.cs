using Ante.Engine.Spreads;

namespace Ante.Engine.Tests;

public class SpreadTests
{
    private const string Straddle = $"legs={Floor.Call}:buy:1,{Floor.Put}:buy:1";

    [Fact]
    public void A_net_price_is_split_whenever_it_can_be_and_as_a_search_of_every_price_would()
    {
        var (random, splitter, prices, split) = (new Random(1), new NetPriceSplitter(), new Price[4], 0);
        for (var round = 0; round < 4000; round++)
        {
            var (smallest, widest) = (random.GetItems([1, 1, 2, 6, 33], 1)[0], random.GetItems([2, 6, 25], 1)[0]);
            var legs = new LegRange[random.Next(2, widest > 6 ? 4 : 5)];
            foreach (ref var leg in legs.AsSpan())
            {
                var (ratio, lowest) = (random.Next(smallest, (3 * smallest) + 1) * ((2 * random.Next(2)) - 1), random.Next(1, 300));
                leg = new LegRange(ratio, lowest, lowest + random.Next(widest), HasOffer: random.Next(6) > 0);
            }

            var net = legs.Sum(leg => leg.Ratio * random.NextInt64(leg.Lowest, leg.Highest + 1)) + random.Next(-1, 2);
            var isSplit = splitter.TrySplit(net, legs, prices);

            Assert.Equal(BySearch(net, legs), isSplit ? [.. prices[..legs.Length].Select(price => price.Units / 100L)] : null);
            split += isSplit ? 1 : 0;
        }

        Assert.InRange(split, 1500, 3500);
    }

    [Fact]
    public void The_sums_of_narrow_and_wide_legs_are_those_that_adding_every_price_gives()
    {
        var (random, sums) = (new Random(2), new LegSums());
        for (var round = 0; round < 1500; round++)
        {
            var (unit, smallest) = (random.GetItems([1, 1, 2, 3], 1)[0], random.GetItems([1, 2, 3, 5, 11], 1)[0]);
            var (legs, made) = (new LegRange[random.Next(5)], new HashSet<long> { 0 });
            foreach (ref var leg in legs.AsSpan())
            {
                var (ratio, steps) = (random.Next(smallest, (3 * smallest) + 1) * (random.Next(4) > 0 ? unit : 1), random.Next(3));
                steps += random.Next(3) > 0 ? 0 : random.Next(4 * smallest * unit);
                leg = new LegRange(ratio, 1, 1 + steps, HasOffer: true);
                made = [.. made.SelectMany(sum => Enumerable.Range(0, steps + 1).Select(step => sum + (step * ratio)))];
            }

            sums.Find(legs);

            Assert.Equal(made.Order(), Enumerable.Range(-2, (int)made.Max() + 200).Select(sum => (long)sum).Where(sums.Has));
        }
    }

    [Fact]
    public void The_largest_ratios_are_split_over_the_widest_ranges()
    {
        int[] ratios = [100, -99, 98, -97, 96, -95, 94, -93];
        var (legs, prices) = (ratios.Select(ratio => new LegRange(ratio, 1, 10_000_000, HasOffer: true)).ToArray(), new Price[8]);

        Assert.True(new NetPriceSplitter().TrySplit(-1234567, legs, prices));

        Assert.Equal(-1234567, ratios.Zip(prices).Sum(leg => (long)leg.First * leg.Second.Units / 100));
        Assert.All(prices, price => Assert.InRange(price.Dollars, 49_000, 51_000));
    }

    [Fact]
    public void A_member_with_no_quota_may_rest_twenty_thousand_spreads()
    {
        var (floor, commands) = (Open(), new CommandBuffer());
        for (var id = 1UL; id <= 20_001; id++)
            commands.AddWithList(new Spread(id, 1, 4.10m), [new(Floor.Call, Side.Buy, 1), new SpreadLeg(Floor.Put, Side.Buy, 1)], "BRK");

        var refused = Assert.Single(floor.Send(commands).OfType<Rejected>());

        Assert.Equal((RejectReason.OverQuota, 20_001UL), (refused.Reason, refused.Id.Value));
        Assert.Empty(floor.Send($"spread by=FB id=1 qty=1 price=4.10 {Straddle}").OfType<Rejected>());
        Assert.Empty(floor.Send($"cancel by=BRK id=7\nspread by=BRK id=7 qty=1 price=4.10 {Straddle}").OfType<Rejected>());
    }

    [Fact]
    public void A_member_crosses_at_most_a_hundred_strategies_in_a_series_and_uses_up_no_other_members_share()
    {
        var floor = Open();
        static Symbol Other(int id) => new("XYZ", new DateOnly(2029, 2, 16), false, id);
        static string Offer(string by, int id, int other) =>
            $"spread by={by} id={id} qty=1 price=-1 legs={Floor.Call}:sell:1,{Other(other)}:sell:1";
        var lines = Enumerable.Range(1, 101).Select(id => $"""
            series id={Other(id)}
            spread by=BRK id={id} qty=1 price=1 legs={Floor.Call}:buy:1,{Other(id)}:buy:1
            {Offer("FB", id, id)}
            """);

        var cancelled = Assert.Single(floor.Send(string.Join('\n', lines)).OfType<Cancelled>());

        Assert.Equal(("FB", 101UL, CancelReason.WouldCross), ($"{cancelled.Member}", cancelled.Id, cancelled.Reason));
        Assert.Single(floor.Send(Offer("BRK", 201, other: 101)).OfType<Booked>());
        Assert.Single(floor.Send(Offer("FB", 201, other: 1)).OfType<Booked>());
        Assert.Empty(floor.Send($"cancel by=FB id=1\n{Offer("FB", 101, other: 101)}").OfType<Booked>());

        var (saved, again) = (new MemoryStream(), Script.Parse(Offer("FB", 101, other: 101)).Commands);
        floor.Exchange.Save(saved);
        var events = Floor.EventsOf(buffer => Exchange.Load(new MemoryStream(saved.ToArray())).ApplyAll(again.Bytes, buffer));
        Assert.Equal(CancelReason.WouldCross, Assert.Single(events.OfType<Cancelled>()).Reason);
        Assert.Single(floor.Send($"cancel by=FB id=201\n{Offer("FB", 101, other: 101)}").OfType<Booked>());
    }

    [Fact]
    public void Reserve_orders_feed_a_spread_only_so_often_in_one_command()
    {
        var events = Open().Send($"""
            order by=FB id=1 side=sell qty=1000000 price=2.10 display=1
            order by=FB id=2 series={Floor.Put} side=sell qty=1000000 price=2.10 display=1
            spread by=BRK id=1 qty=1000000 price=4.20 {Straddle}
            """);

        // It trades on arrival, once from rest, and ten thousand times more.
        var cancelled = Assert.Single(events.OfType<Cancelled>());
        Assert.Equal((CancelReason.StepLimit, 1_000_000 - 10_002), (cancelled.Reason, cancelled.Qty.Contracts));
    }

    [Fact]
    public void No_number_of_prices_that_the_legs_cannot_make_keeps_a_spread_from_one_that_they_can()
    {
        // The legs' books are shut, since neither shows a whole unit. They make 398.00 to 399.99, in steps of 0.99 and 1.00.
        var floor = Open();
        const string bought = $"legs={Floor.Call}:buy:100,{Floor.Put}:buy:99";
        floor.Send($"""
            class id=XYZ tick=0.01
            mass-quote by=SPEC class=XYZ quotes={Floor.Call}:2.00:1:2.01:1,{Floor.Put}:2.00:1:2.01:1
            spread by=BRK id=999 qty=1 price=399.00 {bought}
            """);
        for (var id = 1; id < 99; id++)
        {
            floor.Send($"spread by=BRK id={id} qty=1 price={399 + (id / 100m)} {bought}");
            floor.Send($"spread by=BRK id={100 + id} qty=1 price={400 + id} {bought}");
        }

        var events = floor.Send($"spread by=FB id=1 qty=2 price=-398 tif=ioc legs={Floor.Call}:sell:100,{Floor.Put}:sell:99");

        Assert.Equal([2.01m, 2.00m], events.OfType<Trade>().Select(trade => trade.Price.Dollars));
        Assert.Equal([1UL, 999UL, 1UL, 999UL], events.OfType<Fill>().Select(fill => fill.Id));
    }

    [Fact]
    public void Views_give_a_spread_after_its_legs_a_reserve_order_with_what_it_hides_and_each_strategy()
    {
        var floor = Open();
        floor.Send($"""
            order by=BRK id=1 side=buy qty=9 price=2.05 display=2
            spread by=BRK id=2 qty=3 price=-0.15 give-up=G legs={Floor.Put}:buy:1:close,{Floor.Call}:sell:1
            """);

        var rows = Floor.EventsOf(events => floor.Exchange.Views.Member("BRK", events))[1..];

        Assert.Equal(
            [EventKind.OrderTerms, EventKind.Resting, EventKind.OrderLeg, EventKind.OrderLeg, EventKind.OrderTerms, EventKind.Resting],
            rows.Select(row => row.Kind));
        Assert.True(rows[1] is Resting { Qty.Contracts: 9, Hidden.Value.Contracts: 7 });
        Assert.Equal(new OrderLeg("BRK", 2, Floor.Put, Side.Buy, 1, 2, PositionEffect.Close), rows[2]);
        Assert.True(rows[5] is Resting { Place: Place.Spread, Qty.Contracts: 3, Price.Dollars: -0.15m, Series.IsPut: true });
        Assert.Equal(new PriceLevel(2.05m, 2), floor.Exchange.GetDepth(Floor.Call, Side.Buy)[0]);
        Assert.Equal(
            [
                new StrategyLeg(1, "XYZ", Floor.Call, Side.Buy, 1, 2), new StrategyLeg(1, "XYZ", Floor.Put, Side.Sell, 1, 2),
                new StrategyBbo(1, "XYZ", default, 0, 0.15m, 3),
            ],
            Floor.EventsOf(floor.Exchange.Views.Market)[^3..]);
    }

    private static Floor Open()
    {
        var floor = new Floor("matching=price-time");
        floor.Send($"quote by=SPEC series={Floor.Put} bid=2.00 bid-size=50 ask=2.20 ask-size=50");
        return floor;
    }

    /// <summary>The rule in docs/rules.md, by trying every price.</summary>
    private static List<long>? BySearch(long net, LegRange[] legs)
    {
        if (legs is not [var first, .. var rest])
            return net == 0 ? [] : null;

        var width = legs.Sum(leg => leg.Gain * leg.Width);
        var least = legs.Sum(leg => leg.Ratio * (leg.Ratio > 0 ? leg.Lowest : leg.Lowest + leg.Width));
        var through = width == 0 ? 0 : Math.Clamp(net - least, 0, width) * first.Width / width;
        var target = first.Lowest + (first.Ratio > 0 ? through : first.Width - through);
        return Enumerable.Range((int)first.Lowest, (int)first.Steps + 1).OrderBy(price => Math.Abs(price - target))
            .Select(price => BySearch(net - (first.Ratio * price), rest)?.Prepend(price).ToList())
            .FirstOrDefault(found => found is not null);
    }
}
