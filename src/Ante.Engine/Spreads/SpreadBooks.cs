namespace Ante.Engine.Spreads;

/// <summary>Where resting spreads are kept. It emits no events.</summary>
internal sealed class SpreadBooks(Registry registry, OrderTable orders, StrategyTable strategies, StrategyWatch watch, SortedTrees trees)
{
    // A level's dealers are all who are not customers.
    private readonly Ladders _ladders = new();
    private readonly NumberTable<int> _ownAtLevel = new();
    private readonly CrossingShares _crossings = new();

    // A member's spreads by each leg but the first. A handle is that of the order, times the most legs, plus the leg's place.
    private readonly KeyedLists<SpreadLeg> _byLaterLeg = new();

    public int Count { get; private set; }

    public ref readonly Level this[Handle<Level> level] => ref _ladders[level];

    /// <summary>The next worse level, if there is one.</summary>
    public Handle<Level> After(Strategy strategy, Side side, Handle<Level> level) => _ladders.After(strategy.Book.Of(side), level);

    /// <summary>The best level that is no better than a rank, if there is one.</summary>
    public Handle<Level> AtOrAfter(Strategy strategy, Side side, Rank rank) => _ladders.AtOrAfter(strategy.Book.Of(side), rank);

    /// <summary>Whether a member has a spread at a level that is not a customer's.</summary>
    public bool HasOwn(Handle<Level> level, int member) => _ownAtLevel.Find(NumberKey.Of(level.Index, member)) > 0;

    /// <summary>The oldest spread at a side's best price.</summary>
    public Handle<LiveOrder> HeadOf(Strategy strategy, Side side)
    {
        ref var level = ref _ladders[strategy.Book.Of(side).Best];
        return orders.Older(level.Customers.First, level.Dealers.First);
    }

    /// <summary>Finds or begins the strategy of a new spread.</summary>
    public SpreadState StateOf(ReadOnlySpan<SpreadLeg> sent, ReadOnlySpan<StrategyPart> legs, Side side)
    {
        var spread = new SpreadState { Strategy = strategies.FindOrAdd(legs), Side = side };
        for (var i = 0; i < sent.Length; i++)
        {
            while (legs[spread.Places[i]].Series.Symbol != sent[i].Series)
                spread.Places[i]++;
            spread.Effects[i] = sent[i].PositionEffect;
        }

        return spread;
    }

    /// <summary>False if the spread would lock or cross its strategy, and its member has used up its share of those.</summary>
    public bool TryAdd(ref LiveOrder order)
    {
        ref var spread = ref orders.TermsOf(order).Spread;
        spread.HasCrossed = order.Limit.Reaches(spread.Strategy.Book.Of(spread.Side.Opposite()).BestRank);
        if (spread.HasCrossed && !_crossings.HasRoom(order.Member, spread.Strategy))
            return false;

        Add(ref order);
        return true;
    }

    public void Add(ref LiveOrder order)
    {
        ref var spread = ref orders.TermsOf(order).Spread;
        var strategy = spread.Strategy;
        (order.Place, order.Level) = (Place.Spread, _ladders.FindOrAdd(ref strategy.Book.Of(spread.Side), order.Limit, strategy.Class));
        ref var level = ref _ladders[order.Level];
        _ladders.Resize(ref level, order.Open);
        level.OffFloorQueueOf(order.Account).Append(orders, ref order);
        spread.ByAge = trees.Add(ref strategy.ByAge, order.TimePriority, tie: 0, order.Self.Index);
        for (var i = 1; i < spread.LegCount; i++)
            _byLaterLeg.Add(KeyOf(order.Member, strategy.Legs[spread.Places[i]].Series), HandleOf(order, i));
        Recount(strategy, order, 1);
    }

    /// <summary>For a spread that keeps some units open.</summary>
    public void Reduce(in LiveOrder order, Quantity units)
    {
        _ladders.Resize(ref _ladders[order.Level], -units.Contracts);
        strategies.NoteChange(orders.TermsOf(order).Spread.Strategy);
    }

    public void Remove(in LiveOrder order)
    {
        ref var spread = ref orders.TermsOf(order).Spread;
        var strategy = spread.Strategy;
        ref var level = ref _ladders[order.Level];
        level.OffFloorQueueOf(order.Account).Remove(orders, order);
        if (_ladders.Resize(ref level, -order.Open.Contracts).IsZero)
            _ladders.Remove(ref strategy.Book.Of(spread.Side), order.Level);
        trees.Remove(ref strategy.ByAge, ref spread.ByAge);
        for (var i = 1; i < spread.LegCount; i++)
            _byLaterLeg.Remove(KeyOf(order.Member, strategy.Legs[spread.Places[i]].Series), HandleOf(order, i));
        Recount(strategy, order, -1);
    }

    /// <summary>Adds the spreads that have their first leg in a series, or those that have another leg there.</summary>
    public void Collect(Series series, OrderList list, bool isFirstLeg)
    {
        if (series.StrategyCount == 0)
            return;

        foreach (var leg in strategies.LegsIn(series))
        {
            for (var node = strategies.StrategyOf(leg).ByAge.First; node.Exists; node = trees.After(node))
            {
                ref var order = ref orders[new(trees[node].Item)];
                if ((order.Series == series.Index) == isFirstLeg)
                    list.Add(order);
            }
        }
    }

    /// <summary>Adds a member's spreads that have a leg other than their first in a series.</summary>
    public void CollectByLaterLeg(Member member, Series series, OrderList list)
    {
        foreach (var leg in _byLaterLeg.Of(KeyOf(member.Index, series)))
            list.Add(orders[new(leg.Index / Limits.Legs)]);
    }

    /// <summary>What a strategy's book shows now, under a number.</summary>
    public StrategyBbo BboOf(Strategy strategy, long number)
    {
        ref var bid = ref _ladders[strategy.Book.Of(Side.Buy).Best];
        ref var offer = ref _ladders[strategy.Book.Of(Side.Sell).Best];
        return new StrategyBbo(number, strategy.Class.Name, PriceOf(bid, Side.Buy), bid.Size, PriceOf(offer, Side.Sell), offer.Size);

        static Price PriceOf(in Level level, Side side) => level.Rank.Exists ? level.Rank.SignedPrice(side) : default;
    }

    private static ulong KeyOf(int member, Series series) => NumberKey.Of(member, series.Serial);

    private static Handle<SpreadLeg> HandleOf(in LiveOrder order, int leg) => new((order.Self.Index * Limits.Legs) + leg);

    private void Recount(Strategy strategy, in LiveOrder order, int change)
    {
        Count += change;
        registry.MemberOf(order).RestingSpreads += change;
        var own = NumberKey.Of(order.Level.Index, order.Member);
        if (order.Account != Account.Customer && (_ownAtLevel.FindOrAdd(own) += change) == 0)
            _ownAtLevel.Remove(own);

        if (orders.TermsOf(order).Spread.HasCrossed)
            _crossings.Count(order.Member, strategy, change);
        strategies.NoteChange(strategy);
        watch.MakeDue(strategy);
    }
}
