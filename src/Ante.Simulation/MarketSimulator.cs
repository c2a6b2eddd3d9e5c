using Ante.Chains;

namespace Ante.Simulation;

/// <summary>The commands of one step. They are sent in this order, so that a rotation finds the quotes of the same step.</summary>
internal sealed class SimulationStep
{
    public CommandBuffer Orders { get; } = new();

    public CommandBuffer Quotes { get; } = new();

    public CommandBuffer Venue { get; } = new();

    public void Clear()
    {
        Orders.Clear();
        Quotes.Clear();
        Venue.Clear();
    }
}

/// <summary>
/// A simulated market: events in, commands out. The same seed, events and times give the same commands.
/// The market state must keep <see cref="MarketParts.Orders"/>, and have the events of one step's orders before the next step.
/// </summary>
internal sealed class MarketSimulator
{
    private readonly MarketMakers _makers;
    private readonly AwayMarkets _awayMarkets;
    private readonly UnderlyingFeed _underlyings;
    private readonly SeriesLister _lister;

    public MarketSimulator(MarketState market, OptionChain chain, PriceHistory history, int seed, bool ownsVenue = false)
    {
        var random = new Random(seed);
        _makers = new MarketMakers(market, chain, history);
        OrderFlow = new OrderFlow(market, _makers, new Random(random.Next()));
        _awayMarkets = new AwayMarkets(market, _makers, random);
        _underlyings = new UnderlyingFeed(market, _makers, _awayMarkets, random);
        _lister = new SeriesLister(market, chain, _makers, ownsVenue);
        Scenarios = new ScenarioPlayer(market, _makers, _underlyings);
        if (ownsVenue)
            Scenarios.TakeOver();
    }

    public OrderFlow OrderFlow { get; }

    public ScenarioPlayer Scenarios { get; }

    /// <summary>False outside the hours of the exchange's calendar, if it has one.</summary>
    public bool IsInSession { get; set; } = true;

    public void Apply(EventRecord record)
    {
        OrderFlow.Apply(record);
        _lister.Apply(record);
        _makers.Apply(record);
        _awayMarkets.Apply(record);
        _underlyings.Apply(record);
    }

    public void Step(Timestamp now, SimulationStep step)
    {
        step.Clear();
        OrderFlow.Step(now, step.Orders);
        _makers.Step(now, step.Quotes);
        _awayMarkets.FillLinkedOrders(step.Venue);
        _lister.Step(now, step.Venue);
        if (IsInSession)
            _underlyings.Step(now, step.Venue);
        else
            _underlyings.Close(step.Venue);
        Scenarios.Step(now, step.Venue);
    }

    /// <summary>Gives the commands that remove the simulation's orders, quotes and away markets.</summary>
    public void Stop(SimulationStep step)
    {
        step.Clear();
        Participants.CancelOrders(step.Orders);

        // A reopening needs the quotes, so it goes before they are pulled.
        Scenarios.Stop(step.Orders);
        _makers.PullQuotes(step.Quotes);
        _awayMarkets.PullQuotes(step.Venue);
    }
}
