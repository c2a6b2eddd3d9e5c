namespace Ante.Market;

/// <summary>The strategies that have resting spreads.</summary>
public sealed class LiveStrategies
{
    private readonly SortedDictionary<long, StrategyState> _strategies = [];

    internal LiveStrategies()
    {
    }

    /// <summary>By number.</summary>
    public IReadOnlyCollection<StrategyState> All => _strategies.Values;

    /// <summary>Null if no spread rests in a strategy of that number.</summary>
    public StrategyState? Find(long number) => _strategies.GetValueOrDefault(number);

    internal void Apply(EventRecord record)
    {
        // A view of the market gives the rules' version and later every strategy. One that it leaves out has ended unseen.
        if (record is { Kind: EventKind.RulesChanged, N: 0 })
            _strategies.Clear();
        else if (record.Is(out StrategyLeg leg))
            (Find(leg.Strategy) ?? (_strategies[leg.Strategy] = new StrategyState(leg))).Add(leg);
        else if (record.Is(out StrategyBbo bbo) && bbo.BidSize.IsZero && bbo.AskSize.IsZero)
            _strategies.Remove(bbo.Strategy);
        else if (record.Kind == EventKind.StrategyBbo)
            Find(bbo.Strategy)?.Bbo = bbo;
    }
}
