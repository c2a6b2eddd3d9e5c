using Ante.Messages;
using Ante.Quoting.Chains;
using Ante.Quoting.Markets;

namespace Ante.Quoting.Crowds;

/// <summary>What the crowd does in one step, to be sent in this order. A rotation thus finds the quotes of its own step.</summary>
internal sealed record CrowdStep(CommandBuffer Orders, CommandBuffer Quotes, CommandBuffer Venue)
{
    public CrowdStep()
        : this(new(), new(), new())
    {
    }

    public void Clear()
    {
        Orders.Clear();
        Quotes.Clear();
        Venue.Clear();
    }
}

/// <summary>A simulated market: events in, commands out. The same seed, events and times give the same commands.</summary>
internal sealed class Crowd
{
    private readonly OutsideWorld _world;

    public Crowd(Market market, OptionChain chain, int seed)
    {
        var random = new Random(seed);
        Makers = new Makers(market, chain);
        Brokers = new Brokers(market, Makers, new Random(random.Next()));
        _world = new OutsideWorld(market, Makers, random);
    }

    public Makers Makers { get; }

    public Brokers Brokers { get; }

    public void Apply(EventRecord record)
    {
        Makers.Apply(record);
        Brokers.Apply(record);
        _world.Apply(record);
    }

    public void Act(Timestamp now, CrowdStep step)
    {
        step.Clear();
        Brokers.Act(now, step.Orders);
        Makers.Act(now, step.Quotes);
        _world.Act(now, step.Venue);
    }

    public void Leave(CrowdStep step)
    {
        step.Clear();
        Cast.CancelOrders(step.Orders);
        Makers.Leave(step.Quotes);
        _world.Leave(step.Venue);
    }
}
