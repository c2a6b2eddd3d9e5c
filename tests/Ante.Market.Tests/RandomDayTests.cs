using Ante.Messages.Scripts;

namespace Ante.Market.Tests;

/// <summary>A state that is kept from events, against the engine's own views.</summary>
public sealed class RandomDayTests
{
    private const MarketParts Everything =
        MarketParts.Quotes | MarketParts.Orders | MarketParts.Trades | MarketParts.Strategies | MarketParts.Depth;

    [Fact]
    public void After_every_command_it_says_what_the_engines_views_say()
    {
        var places = new HashSet<Place>();
        RandomDays.ForEach((seed, commands) =>
        {
            var (exchange, market) = (new Exchange(), new MarketState(Everything));
            foreach (var command in commands)
            {
                Apply(command, exchange, market);
                AssertSame(exchange, market, $"day {seed}, command {exchange.Seq}: {command.ToString()}");
                places.UnionWith(market.Members.SelectMany(member => market.Orders.Of(member.Name)).Select(order => order.Place));
            }
        });

        Assert.Equal([Place.Quote], Enum.GetValues<Place>().Except(places));
    }

    [Fact]
    public void The_same_holds_through_every_scenario()
    {
        var paths = Directory.GetFiles(Repository.PathOf("tests/scenarios"), "*.ante", SearchOption.AllDirectories);
        Assert.NotEmpty(paths);
        foreach (var script in paths.Select(path => Script.Load(path)))
        {
            var (exchange, market) = (new Exchange(), new MarketState(Everything));
            var player = new ScriptPlayer(script, exchange.ApplyAll);
            foreach (var step in script.Steps)
            {
                foreach (var record in new EventReader(player.Play(step)))
                    market.Apply(record);
                AssertSame(exchange, market, $"{step.Source}");
            }
        }
    }

    [Fact]
    public void One_that_starts_from_views_at_any_moment_stays_right() => RandomDays.ForEach((seed, commands) =>
    {
        var (exchange, market) = (new Exchange(), new MarketState(Everything));
        foreach (var command in commands)
        {
            Apply(command, exchange, market);
            if (exchange.Seq % 40 != seed % 40)
                continue;

            AssertSame(exchange, market, $"day {seed}, command {exchange.Seq}: {command.ToString()}");
            market = new MarketState(Everything);
            foreach (var row in Lines.ViewsOf(exchange))
                market.Apply(row);
        }
    });

    [Fact]
    public void Depth_is_the_best_of_the_book_and_is_never_crossed_on_the_way()
    {
        var deepest = 0;
        RandomDays.ForEach((_, commands) =>
        {
            var (exchange, market) = (new Exchange(), new MarketState(MarketParts.Depth));
            foreach (var command in commands)
            {
                var events = new EventBuffer();
                exchange.Apply(command, events);
                foreach (var record in events)
                {
                    market.Apply(record);
                    if (market.FindSeries(record.Series) is { Bids: [var bid, ..], Offers: [var ask, ..] })
                        Assert.True(bid.Price < ask.Price);
                }

                foreach (var series in market.Series)
                {
                    var levels = series.Phase == Phase.Open ? series.Class.Settings.Depth : 0;
                    Assert.Equal(exchange.GetDepth(series.Symbol, Side.Buy, levels), series.Bids);
                    Assert.Equal(exchange.GetDepth(series.Symbol, Side.Sell, levels), series.Offers);
                    deepest = Math.Max(deepest, series.Bids.Count);
                }
            }
        }, oneIn: 4);

        Assert.True(deepest > 3, $"no day had more than {deepest} prices");
    }

    [Fact]
    public void A_part_that_was_not_asked_for_stays_empty() => RandomDays.ForEach((_, commands) =>
    {
        var (exchange, market) = (new Exchange(), new MarketState());
        foreach (var command in commands)
        {
            Apply(command, exchange, market);
            Assert.Empty(market.Trades.All);
            Assert.Empty(market.Strategies.All);
            Assert.Empty(market.Series.SelectMany(series => series.Quotes));
            Assert.Empty(market.Series.SelectMany(series => series.Bids.Concat(series.Offers)));
            Assert.Empty(market.Series.SelectMany(series => market.Orders.In(series.Symbol)));
        }
    }, oneIn: 20);

    private static void Apply(CommandRecord command, Exchange exchange, MarketState market)
    {
        var events = new EventBuffer();
        exchange.Apply(command, events);
        foreach (var record in events)
            market.Apply(record);
    }

    private static void AssertSame(Exchange exchange, MarketState market, string where)
    {
        var (expected, actual) = (Lines.Of(Lines.ViewsOf(exchange)), Lines.Of(market));
        if (!expected.SetEquals(actual))
            Assert.Fail(string.Join<object>('\n', [where, "views:", .. expected.Except(actual), "state:", .. actual.Except(expected)]));
    }
}
