using Ante.Market;
using Ante.Messages;

namespace Ante.Simulation.Tests;

public sealed class ScenarioTests
{
    private const string Call = "XYZ270219C00100000";
    private static readonly TimeSpan Length = TimeSpan.FromSeconds(5);

    private readonly LocalExchange _exchange = new();
    private readonly MarketState _books = new(MarketParts.Positions);
    private readonly SimulationStep _step = new();
    private readonly List<string> _told = [];
    private MarketSimulator _simulator = null!;

    public ScenarioTests()
    {
        _exchange.Received += record =>
        {
            _books.Apply(record);
            _simulator?.Apply(record);
        };
        Start(new DateOnly(2027, 1, 4));
    }

    private decimal Spot => _exchange.Market.FindClass("XYZ")!.UnderlyingPrice.Dollars;

    [Fact]
    public void A_gap_takes_the_underlyings_and_the_quotes_down_and_in_the_next_round_back_up()
    {
        var before = AbboOf(Call);
        Play(Scenario.Gap, until: 0.4);
        Assert.InRange(Spot, 91, 93);
        Assert.True(AbboOf(Call).Ask.Dollars < before.Bid.Dollars / 2);

        Trade(1);
        Assert.InRange(Spot, 99, 101);
        Assert.Equal(["Gap: the underlyings drop 8%", "Gap: the underlyings jump back up"], _told);
    }

    [Fact]
    public void A_spike_makes_options_dearer_and_their_quotes_wider_and_subsides()
    {
        _simulator.OrderFlow.Rate = 0;
        var calm = AbboOf(Call);
        Play(Scenario.VolatilitySpike, until: 0.4);
        var spiked = AbboOf(Call);
        Trade(0.5);

        Assert.True(spiked.Bid.Dollars > 1.7m * calm.Ask.Dollars && (spiked.Ask - spiked.Bid).Units > 2 * (calm.Ask - calm.Bid).Units);
        Assert.InRange(AbboOf(Call).Bid.Dollars, 0.85m * calm.Bid.Dollars, 1.15m * calm.Ask.Dollars);
    }

    [Fact]
    public void A_halt_reopens_at_another_price_and_a_simulation_that_stops_in_one_ends_it()
    {
        Play(Scenario.Halt, until: 0.4);
        Assert.Equal([Phase.Halted], Phases());
        Trade(0.2);
        Assert.Equal([Phase.Open], Phases());
        Assert.InRange(Spot, 95, 97);

        Trade(0.8);
        Assert.Equal([Phase.Halted], Phases());
        _simulator.Stop(_step);
        Send();
        Assert.Equal([Phase.Open], Phases());
    }

    [Fact]
    public void In_an_expiry_afternoon_time_value_melts_and_positions_settle_on_the_next_day()
    {
        const string Today = "XYZ270104C00100000", InTheMoney = "XYZ270104C00098000";
        Play(Scenario.Expiry, until: 0.1);
        Assert.InRange(TimeValue(), 0.1m, 0.3m);
        _exchange.Send($"order by=YOU id=1 series={InTheMoney} side=buy qty=2");
        _simulator.OrderFlow.Rate = 0;
        Trade(0.61);
        Assert.InRange(TimeValue(), -0.03m, 0.05m);
        Trade(0.06);
        Assert.Equal([Phase.Closed], Phases());
        var last = Spot;

        // The first stretch ends when the clock jumps to the next day.
        Trade(0.1);
        Trade(0.05);

        Assert.Equal(new DateOnly(2027, 1, 5), _exchange.Market.Day!.Value.Date.ToDateOnly());
        Assert.Equal([Phase.Open], Phases());
        var settled = Assert.Single(_books.Positions.Of("YOU"));
        Assert.Equal((2, last - 98), (settled.ExpiredQty.Value.Contracts, settled.Mark.Dollars));

        decimal TimeValue() => ((AbboOf(Today).Bid + AbboOf(Today).Ask).Dollars / 2) - Math.Max(Spot - 100, 0);
    }

    [Theory]
    [InlineData(Scenario.Halt, 0.4, Phase.Halted)]
    [InlineData(Scenario.Expiry, 0.77, Phase.Closed)]
    public void A_kept_venue_opens_although_its_last_run_was_killed_in_a_scenario(Scenario scenario, double until, Phase left)
    {
        Play(scenario, until);
        Assert.Equal([left], Phases());
        _simulator = null!;

        Start(new DateOnly(2027, 1, 4), ownsVenue: true);
        Trade(0.1);

        Assert.Equal([Phase.Open], Phases());
    }

    [Fact]
    public void A_venue_that_is_taken_up_months_later_gets_back_its_size()
    {
        var sizes = _exchange.Market.Classes.Select(listed => listed.Series.Count).ToList();
        _simulator.Stop(_step);
        Send();
        _simulator = null!;
        _exchange.Send("start-day date=2027-04-12");

        Start(new DateOnly(2027, 4, 12), ownsVenue: true);

        Assert.Equal(sizes, _exchange.Market.Classes.Select(listed => listed.Series.Count));
    }

    [Fact]
    public void The_collar_stops_a_slip_in_every_class()
    {
        foreach (var listed in _exchange.Market.Classes)
            _exchange.Send($"order by=YOU id=1 series={listed.Series[0].Symbol} side=buy qty=5000 price=205");

        Assert.Equal([RejectReason.Collar, RejectReason.Collar, RejectReason.Collar], _exchange.Rejections.Select(it => it.Reason));
    }

    private Abbo AbboOf(Symbol series) => _exchange.Market.FindSeries(series)!.Abbo;

    private IEnumerable<Phase> Phases() => _exchange.Market.Series.Select(series => series.Phase).Distinct();

    private void Start(DateOnly day, bool ownsVenue = false)
    {
        var chain = BuiltInChain.WithCollars(BuiltInChain.On(day));
        _exchange.Send(commands => Participants.AddListings(_exchange.Market, chain, commands));
        _exchange.Send(commands => Participants.Register(_exchange.Market, commands));
        _simulator = new MarketSimulator(_exchange.Market, chain, new PriceHistory(), seed: 1, ownsVenue);
        _simulator.Scenarios.Told += _told.Add;
        Trade(0.02);
        _simulator.OrderFlow.Rate = 50;
    }

    private void Play(Scenario scenario, double until)
    {
        _simulator.Scenarios.Play(scenario, Length);
        Trade(until);
    }

    private void Trade(double lengths)
    {
        for (var end = _exchange.Now + (Length * lengths); _exchange.Now < end; _exchange.Wait(TimeSpan.FromMilliseconds(50)))
        {
            _simulator.Step(_exchange.Now, _step);
            Send();
        }
    }

    private void Send()
    {
        _exchange.Send(_step.Orders);
        _exchange.Send(_step.Quotes);
        _exchange.Send(_step.Venue);
    }
}
