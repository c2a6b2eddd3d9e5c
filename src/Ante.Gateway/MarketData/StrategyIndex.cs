using Ante.Market;

namespace Ante.Gateway;

/// <summary>The strategies of all partitions, by class and by legs. Each partition numbers its own, so each has its own state.</summary>
internal sealed class StrategyIndex(int partitions)
{
    private readonly MarketState[] _partitions = [.. Enumerable.Range(0, partitions).Select(_ => new MarketState(MarketParts.Strategies))];
    private readonly Dictionary<Name, SortedDictionary<long, StrategyState>> _byClass = [];
    private readonly Dictionary<Subject, StrategyState> _byLegs = [];

    public static bool Takes(EventKind kind) => kind is EventKind.StrategyLeg or EventKind.StrategyBbo;

    /// <summary>Oldest first.</summary>
    public IReadOnlyCollection<StrategyState> In(Name optionClass) => _byClass.TryGetValue(optionClass, out var all) ? all.Values : [];

    public StrategyState? Find(IReadOnlyList<Leg> legs) => _byLegs.GetValueOrDefault(Subject.Of(legs));

    /// <summary>For an event that gives a strategy's prices, returns the strategy with its prices before and after.</summary>
    public (StrategyState Strategy, Book Before, Book After)? Apply(int partition, EventRecord record)
    {
        var market = _partitions[partition];
        var strategy = record.Is(out StrategyBbo bbo) ? market.Strategies.Find(bbo.Strategy) : null;
        var before = strategy?.Bbo ?? default;
        market.Apply(record);
        if (strategy is null)
            return null;

        if (market.Strategies.Find(strategy.Number) is null)
        {
            _byClass.GetValueOrDefault(strategy.Class)?.Remove(strategy.Number);
            _byLegs.Remove(Subject.Of(strategy.Legs));
        }
        else if (before == default)
        {
            _byClass.TryAdd(strategy.Class, []);
            _byClass[strategy.Class][strategy.Number] = _byLegs[Subject.Of(strategy.Legs)] = strategy;
        }

        return (strategy, Book.Of(before), Book.Of(bbo));
    }
}
