using Ante.Messages.Scripts;
using CsCheck;

namespace Ante.Rules.Tests;

/// <summary>Random days keep to a few strategies. These rest many, and reach the limits on spreads.</summary>
public sealed class ManySpreadsTests
{
    private static readonly Symbol[] Series = [.. Enumerable.Range(1, 8).Select(strike => Symbol.Parse($"XYZ270115C0005{strike}000"))];

    [Fact]
    public void The_engine_and_the_reference_agree_while_quotes_move_under_many_strategies() => Samples.ForEach(Gen.Int.Uniform, 40, seed =>
    {
        var random = new Random(seed);
        var commands = Open(random.Next(2) == 0 ? "price-time" : "pro-rata");
        for (var id = 1UL; id <= 500; id++)
        {
            var (series, bid) = (Series[random.Next(Series.Length)], random.Next(192, 204) / 100m);
            var legs = Series.OrderBy(_ => random.Next()).Take(random.Next(2, 5))
                .Select((one, i) => new SpreadLeg(one, (Side)random.Next(2), i == 0 ? 1 : random.Next(1, 4))).ToArray();
            var net = legs.Sum(leg => leg.Ratio * (leg.Side == Side.Buy ? 2m : -2m)) + (random.Next(-20, 10) / 100m);
            _ = random.Next(20) switch
            {
                < 7 => commands.AddWithList<Spread, SpreadLeg>(new(id, random.Next(1, 9), net), legs, "BRK"),
                < 8 => commands.Add(new Cancel((ulong)random.Next(1, (int)id + 1)), "BRK"),
                < 9 => commands.Add(new Away(series, random.Next(2) * bid, default)),
                < 10 => commands.Add(new Order(id, series, (Side)random.Next(2), random.Next(1, 4), new Price(bid + 0.02m)), "BRK"),
                _ => commands.Add(new Quote(series, bid, random.Next(1, 20), bid + 0.05m, random.Next(1, 20)), "T1"),
            };
        }

        Audit.AssertSound(commands);
    });

    [Fact]
    public void They_agree_on_a_deep_crossed_book_of_prices_that_the_legs_can_seldom_make() => Samples.ForEach(Gen.Int.Uniform, 100, seed =>
    {
        var random = new Random(seed);
        var (commands, ratio) = (Open(random.Next(2) == 0 ? "price-time" : "pro-rata"), random.Next(20, 101));
        for (var id = 1UL; id <= 160; id++)
        {
            var (side, net) = ((Side)random.Next(2), 2m + (random.Next(-3 * ratio, 3 * ratio) / 100m));
            var (series, bid) = (Series[id <= 2 ? id - 1 : (ulong)random.Next(2)], random.Next(199, 201) / 100m);
            SpreadLeg[] legs = [new(Series[0], side, ratio), new(Series[1], side == Side.Buy ? Side.Sell : Side.Buy, ratio - 1)];
            _ = (id <= 2 ? 0 : random.Next(12)) switch
            {
                0 => commands.Add(new Quote(series, bid, 1, bid + (random.Next(1, 3) / 100m), 1), "T1"),
                1 => commands.Add(new Order(id, series, Side.Buy, 1, new Price(bid)), "BRK"),
                _ => commands.AddWithList<Spread, SpreadLeg>(new(id, random.Next(1, 4), side == Side.Buy ? net : -net), legs, "BRK"),
            };
        }

        Audit.AssertSound(commands);
    });

    [Fact]
    public void They_agree_on_a_spread_that_reserve_orders_would_feed_beyond_the_limit_on_steps()
    {
        var commands = Open("price-time");
        for (var leg = 0; leg < 2; leg++)
            commands.Add(new Order((ulong)leg + 1, Series[leg], Side.Sell, 11_000, new Price(2m)) { Display = new Quantity(1) }, "BRK");
        commands.AddWithList<Spread, SpreadLeg>(new(3, 11_000, 4m), [new(Series[0], Side.Buy, 1), new(Series[1], Side.Buy, 1)], "BRK");

        AssertSoundAndReaches(commands, CancelReason.StepLimit);
    }

    [Fact]
    public void They_agree_on_the_limit_on_crossed_strategies()
    {
        var (commands, id) = (Open("price-time"), 0UL);
        commands.Add(new Halt("XYZ"));
        for (var ratio = 2; ratio <= 60; ratio++)
        {
            foreach (var (leg, side) in Series[1..3].SelectMany(one => new[] { (one, Side.Buy), (one, Side.Sell) }))
                commands.AddWithList<Spread, SpreadLeg>(new(++id, 1, 0m), [new(Series[0], side, ratio), new(leg, side, ratio - 1)], "BRK");
        }

        AssertSoundAndReaches(commands, CancelReason.WouldCross);
    }

    private static void AssertSoundAndReaches(CommandBuffer commands, CancelReason limit)
    {
        var counts = new RuleCounts();
        Assert.Null(Audit.FirstFault(commands, counts));
        Assert.DoesNotContain(limit, counts.NeverSeen);
    }

    private static CommandBuffer Open(string matching) => Script.Parse($"""
        class id=XYZ matching={matching} tick=0.01
        {string.Join('\n', Series.Select(series => $"series id={series}"))}
        member id=BRK role=broker
        member id=T1 role=trader
        assign member=T1 class=XYZ
        start-day date=2027-01-04
        underlying class=XYZ state=open
        rotate class=XYZ
        """).Commands;
}
