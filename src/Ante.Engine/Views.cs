namespace Ante.Engine;

/// <summary>The state of the exchange as events with <c>n</c> 0. Reading it changes nothing.</summary>
internal sealed class Views(State state)
{
    private readonly Registry _registry = state.Registry;
    private readonly OrderList _orders = new(state.Orders);
    private readonly List<Row> _rows = [];
    private readonly List<Strategy> _strategies = [];

    /// <summary>The day, the rules, each class's settings and underlying, each series' phase, ABBO and indication; strategies.</summary>
    public void Market(EventBuffer events)
    {
        if (_registry.HasDayStarted)
            Add(events, new DayStarted(_registry.Today.Date, _registry.Today.UtcOffset));
        Add(events, new RulesChanged(state.Context.Rules.Number));

        foreach (var optionClass in _registry.Classes)
        {
            Add(events, optionClass.Settings);
            if (optionClass.Underlying is { } underlying)
                Add(events, new UnderlyingChanged(optionClass.Name, underlying, optionClass.UnderlyingPrice));
            if (optionClass.IsAssistOff)
                Add(events, new QuoteAssistChanged(optionClass.Name, Switch.Off));
        }

        foreach (var series in _registry.Series)
        {
            Add(events, new Listed(series.Symbol, series.Class.Name, series.Phase));
            if (series[Side.Buy].Published.Exists || series[Side.Sell].Published.Exists)
                Add(events, Publisher.PublishedAbbo(series));
            if (series.IsIndicated)
                Add(events, series.Indication);
        }

        AddStrategies(events);
    }

    /// <summary>A series' published depth: the bids and then the offers, best first. False if unknown.</summary>
    public bool Depth(Symbol symbol, EventBuffer events)
    {
        if (_registry.FindSeries(symbol) is not { } series)
            return false;

        AddDepth(series, events);
        return true;
    }

    /// <summary>The same for each series of a class.</summary>
    public bool Depth(Name className, EventBuffer events)
    {
        if (_registry.FindClass(className) is not { } optionClass)
            return false;

        foreach (var series in optionClass.Settings.Depth > 0 ? CollectionsMarshal.AsSpan(optionClass.Series) : [])
            AddDepth(series, events);
        return true;
    }

    /// <summary>Every member, with its assignments, presence and kill switch.</summary>
    public void Members(EventBuffer events)
    {
        foreach (var member in _registry.Members)
            Describe(member, events);
    }

    /// <summary>
    /// A <see cref="BookView"/>, then all that rests or waits in a series, its timers and its indication. False if unknown.
    /// </summary>
    public bool Series(Symbol symbol, EventBuffer events)
    {
        if (_registry.FindSeries(symbol) is not { } series)
            return false;

        Add(events, new BookView(symbol, series.Phase, series[Side.Buy].Away.Price, series[Side.Sell].Away.Price, series.Last));
        _orders.Clear();
        state.Books.Collect(series, _orders);
        state.Takes.CollectClaims(series, _orders);
        state.Takes.CollectTakersWithNothingOpen(series, state.Orders, _orders);
        foreach (ref var order in _orders)
            AddRow(order);
        foreach (var maker in series.Class.MakersBySlot)
            AddRows(series, maker);
        FlushRows(events);

        AddOrderTimers(events);
        AddTakeTimers(series, events);
        if (!series.DisengagedFor.IsEmpty)
            Add(events, new Sharing(symbol, Switch.Off, series.DisengagedFor));
        if (series.IsIndicated)
            Add(events, series.Indication);
        return true;
    }

    /// <summary>A class's Display Book: its parked and linked orders, then their timers. False if unknown.</summary>
    public bool Parked(Name className, EventBuffer events)
    {
        if (_registry.FindClass(className) is not { } optionClass)
            return false;

        _orders.Clear();
        foreach (var series in optionClass.Series)
        {
            foreach (ref var order in series.OffBook.In(state.Orders))
            {
                if (order.Place is Place.Parked or Place.Linked)
                    _orders.Add(order);
            }
        }

        foreach (ref var order in _orders)
            AddRow(order);
        FlushRows(events);
        AddOrderTimers(events);
        return true;
    }

    /// <summary>One member as <see cref="Members"/> gives it, then its orders and quotes. False if unknown.</summary>
    public bool Member(Name name, EventBuffer events)
    {
        if (_registry.FindMember(name) is not { } member)
            return false;

        Describe(member, events);
        foreach (var group in state.Orders.ByOwner.GroupsOf(member, scope: null))
        {
            foreach (var order in state.Orders.ByOwner.In(group))
                AddRow(state.Orders[order]);
        }

        foreach (var maker in member.Assignments)
        {
            foreach (var series in maker?.CountedQuotes > 0 ? CollectionsMarshal.AsSpan(maker.Class.Series) : [])
                AddRows(series, maker!);
        }

        FlushRows(events);
        return true;
    }

    /// <summary>In the order of listing, for the daemon's calendar to read.</summary>
    public IReadOnlyList<OptionClass> Classes => _registry.Classes;

    public Role? RoleOf(Name member) => _registry.FindMember(member)?.Role;

    public bool IsAssigned(Name member, Name optionClass) =>
        _registry.FindClass(optionClass) is { } found && _registry.FindMember(member)?.AssignmentIn(found) is { IsAssigned: true };

    public Matching MatchingOf(Name optionClass) => _registry.FindClass(optionClass)?.Matching ?? default;

    /// <summary>Empty if the series is not listed.</summary>
    public Name ClassOf(Symbol series) => _registry.FindSeries(series)?.Class.Name ?? default;

    /// <summary>The contracts that the Central Book shows at one price.</summary>
    public Quantity DepthAt(Symbol symbol, Side side, Price price) =>
        _registry.FindSeries(symbol) is { } series ? state.Books.ShownAt(series, side, Rank.Of(side, price)) : 0;

    /// <summary>The ABBO as it was last published; empty unless the series is open.</summary>
    public Abbo AbboOf(Symbol symbol) =>
        _registry.FindSeries(symbol) is { IsOpen: true } series ? Publisher.PublishedAbbo(series) : default;

    /// <summary>The number of the latest trade.</summary>
    public long LastTrade => state.Context.LastTrade;

    /// <summary>The best price of a side of the Central Book; 0 for none.</summary>
    public Price Best(Symbol symbol, Side side) => _registry.FindSeries(symbol)?[side].Best.Price ?? default;

    private void Describe(Member member, EventBuffer events)
    {
        Add(events, new MemberAdded(member.Name, member.Role));
        if (member.IsKilled)
            Add(events, new KillSwitch(member.Name, Switch.On));

        foreach (var maker in member.Assignments)
        {
            if (maker is not null)
                Add(events, new Assignment(member.Name, maker.Class.Name, maker.Status));
            if (maker is { IsAssigned: true })
                Add(events, new Presence(member.Name, maker.Class.Name, maker.IsAtPost));
        }
    }

    private void AddDepth(Series series, EventBuffer events)
    {
        if (!series.HasDepth)
            return;

        var depth = series.PublishedDepth;
        var left = depth[Side.Buy].Length + depth[Side.Sell].Length;
        foreach (var side in Sides.Both)
        {
            foreach (var (rank, size) in depth[side])
                Add(events, new DepthChanged(series.Symbol, side, rank.Price, size, Last: --left == 0));
        }
    }

    private void AddStrategies(EventBuffer events)
    {
        _strategies.Clear();
        foreach (var strategy in state.Strategies.All)
        {
            if (strategy.ByAge.Count > 0)
                _strategies.Add(strategy);
        }

        _strategies.Sort(StrategyPublisher.ByNumber);
        foreach (var strategy in _strategies)
        {
            foreach (var leg in strategy.Legs)
                Add(events, strategy.Describe(leg));
            Add(events, strategy.Published);
        }
    }

    private void AddOrderTimers(EventBuffer events)
    {
        foreach (ref var order in _orders)
        {
            var (series, member) = (_registry.SeriesOf(order).Symbol, _registry.MemberOf(order).Name);
            foreach (var timer in (ReadOnlySpan<Handle<Deadline>>)[order.AssistTimer, order.LinkTimer])
            {
                if (timer.Exists)
                    Add(events, new PendingTimer(series, state.Timers[timer].Kind, state.Timers[timer].Due, member, order.Id, Trade: 0));
            }
        }
    }

    private void AddTakeTimers(Series series, EventBuffer events)
    {
        for (var at = series.Takes.First; at.Exists; at = state.Takes[at].Next)
        {
            ref var take = ref state.Takes[at];
            var due = state.Timers[take.Timer].Due;
            Add(
                events,
                new PendingTimer(series.Symbol, TimerKind.Take, due, take.Taker.Name, state.Orders[take.Order].Id, take.Print.Trade));
        }
    }

    private void AddRow(in LiveOrder order)
    {
        var member = _registry.MemberOf(order);
        var isReserve = order.Place == Place.Book && state.Orders.TermsOf(order).Stated.Display.HasValue;
        var resting = new Resting(
            member.Name, order.Id, _registry.SeriesOf(order).Symbol, order.Side, order.Place, order.Limit.SignedPrice(order.Side),
            order.Open, order.Leaves, order.Filled, order.Account, member.Role, order.Tif, order.Stop)
        {
            Hidden = isReserve ? new Optional<Quantity>(order.Hidden) : default,
            Reason = order.ParkedFor,
        };
        _rows.Add(new Row(order.Series, order.Place == Place.Book ? order.Limit : Rank.None, order.TimePriority, resting, order.Self));
    }

    private void AddRows(Series series, MakerAssignment maker)
    {
        var quote = series.PeekQuote(maker);
        foreach (var side in Sides.Both)
        {
            if (quote.Sides.Of(side) is not { Rank.Exists: true } shown)
                continue;

            var resting = new Resting(
                maker.Member.Name, 0, series.Symbol, side, Place.Quote, shown.Rank.Price,
                shown.Size, shown.Size, 0, Account.MarketMaker, maker.Member.Role, TimeInForce.Day, default);
            _rows.Add(new Row(series.Index, shown.Rank, shown.TimePriority, resting));
        }
    }

    private void FlushRows(EventBuffer events)
    {
        var rows = CollectionsMarshal.AsSpan(_rows);
        rows.Sort();

        // An order that waits on several takes was found once for each.
        for (var i = 0; i < rows.Length; i++)
        {
            if (i > 0 && rows[i].TimePriority == rows[i - 1].TimePriority)
                continue;
            if (state.Orders[rows[i].Order].Terms.Exists)
                AddTerms(state.Orders[rows[i].Order], events);
            Add(events, rows[i].Resting);
        }

        foreach (ref readonly var row in rows)
        {
            if (state.Orders[row.Order].Outcry is { Exists: true } outcry)
                AddLegs(row.Resting, state.Outcries[outcry].Legs, events);
        }

        _rows.Clear();
    }

    private void AddTerms(in LiveOrder order, EventBuffer events)
    {
        ref var terms = ref state.Orders.TermsOf(order);
        for (var i = 0; order.Place == Place.Spread && i < terms.Spread.LegCount; i++)
        {
            var (series, side, ratio, effect) = terms.Spread.LegAt(i);
            Add(events, new OrderLeg(terms.Stated.Member, order.Id, series, side, ratio, terms.Spread.LegCount, effect));
        }

        if (FurtherTerms.IsAnySet(terms.Stated))
            Add(events, terms.Stated);
    }

    /// <summary>A complex order's row counts units, in its first leg's series. These rows say what a unit is.</summary>
    private void AddLegs(in Resting order, List<Leg> legs, EventBuffer events)
    {
        foreach (var leg in legs)
        {
            var contracts = order.Qty.Contracts * leg.Ratio;
            Add(events, new Announced(order.Member, order.Id, leg.Series, leg.Side, contracts, order.Price, legs.Count));
        }
    }

    private void Add<T>(EventBuffer events, in T view)
        where T : unmanaged, IEvent
    {
        ref var header = ref events.Reserve<T>();
        state.Context.Stamp(ref header, number: 0);
        header.Body<T>() = view;
    }

    /// <summary>Sorts by series; then bids, offers and what is outside the book; then best and oldest first.</summary>
    private readonly record struct Row(int Series, Rank Rank, long TimePriority, Resting Resting, Handle<LiveOrder> Order = default)
        : IComparable<Row>
    {
        private (int, int, int, long) Key => (Series, Rank.IsNone ? 2 : Resting.Side == Side.Buy ? 0 : 1, -Rank.Value, TimePriority);

        public int CompareTo(Row other) => Key.CompareTo(other.Key);
    }
}
