namespace Ante.Rules.Tests;

/// <summary>What must hold after every command, worked out from the engine's own events and views, without the reference.</summary>
internal sealed class Invariants(Exchange exchange)
{
    private readonly Dictionary<(Name Member, ulong Id), LiveOrder> _orders = [];
    private readonly Dictionary<(Name Member, Symbol Series, Side Side), (Price Price, Quantity Size)> _quotes = [];
    private readonly Dictionary<long, OpenTrade> _trades = [];
    private readonly Dictionary<Symbol, Abbo> _abbos = [];
    private readonly Dictionary<Symbol, AwayChanged> _away = [];
    private readonly Dictionary<Symbol, SeriesView> _views = [];
    private readonly List<Symbol> _series = [];
    private readonly EventBuffer _view = new(4096);
    private readonly List<OrderLeg> _nextLegs = [];
    private OrderTerms _lastTerms;
    private string? _broken;

    /// <summary>Takes a command's events, and names an invariant that no longer holds, or returns null.</summary>
    public string? Broken(List<IEvent> events)
    {
        events.ForEach(Watch);
        var views = _series.ConvertAll(View);
        views.ForEach(CheckAbbo);
        CheckOrders([.. views.SelectMany(view => view.Resting).Where(one => one.Place != Place.Quote)]);
        CheckTrades([.. views.SelectMany(view => view.Timers).Select(timer => timer.Trade)]);
        CheckSpreads([.. views.SelectMany(view => view.Resting).Where(one => one.Place == Place.Spread)]);
        return _broken;
    }

    private static bool IsWithin(Side side, Price limit, Price price) =>
        limit.IsZero || (side == Side.Buy ? price <= limit : price >= limit);

    private void Hold<T>(bool holds, string invariant, T subject) => _broken ??= holds ? null : $"Broken: {invariant}. {subject}";

    private void Watch(IEvent happened)
    {
        switch (happened)
        {
            case Listed listed:
                _series.Add(listed.Series);
                break;
            case Delisted delisted:
                _series.Remove(delisted.Series);
                break;
            case DayStarted:
                _away.Clear();
                break;
            case AwayChanged away:
                _away[away.Series] = away;
                break;
            case PhaseChanged phase:
                _abbos.Remove(phase.Series);
                break;
            case Abbo abbo:
                _abbos[abbo.Series] = abbo;
                break;
            case Quoted quote:
                _quotes[(quote.Member, quote.Series, Side.Buy)] = (quote.Bid, quote.BidSize);
                _quotes[(quote.Member, quote.Series, Side.Sell)] = (quote.Ask, quote.AskSize);
                break;
            case QuotePlaced side:
                _quotes[(side.Member, side.Series, side.Side)] = (side.Price, side.Size);
                break;
            case QuotePulled pulled:
                _quotes.Remove((pulled.Member, pulled.Series, Side.Buy));
                _quotes.Remove((pulled.Member, pulled.Series, Side.Sell));
                break;
            case Trade trade:
                Watch(trade);
                break;
            case Fill fill:
                Watch(fill);
                break;
            default:
                WatchOrders(happened);
                break;
        }
    }

    private void WatchOrders(IEvent happened)
    {
        switch (happened)
        {
            case OrderLeg leg:
                _nextLegs.Add(leg);
                break;
            case OrderTerms terms:
                _lastTerms = terms;
                break;
            case Accepted order:
                Hold(_orders.TryAdd((order.Member, order.Id), new(order, _lastTerms, [.. _nextLegs])), "a live id is unique", order);
                _nextLegs.Clear();
                _lastTerms = default;
                break;
            case Announced { Legs: > 1 } leg:
                _orders[(leg.Member, leg.Id)].IsComplex = true;
                break;
            case Booked booked when _orders[(booked.Member, booked.Id)] is { IsComplex: false } order:
                order.Booked = booked.Qty.Contracts;
                order.Shown = Math.Min(order.Booked, order.Terms.Display.Or(booked.Qty).Contracts);
                break;
            case Refilled refilled:
                _orders[(refilled.Member, refilled.Id)].Shown = refilled.Qty.Contracts;
                break;
            case Replaced replaced:
                var live = _orders[(replaced.Member, replaced.Id)];
                var keepsItsPlace = live.Booked > 0 && live.Limit == replaced.Price && replaced.Leaves <= live.Leaves;
                live.Booked = keepsItsPlace ? live.Booked - (live.Leaves - replaced.Leaves).Contracts : 0;
                (live.Shown, _lastTerms) = (Math.Min(live.Shown, live.Booked), default);
                foreach (var waiting in _trades.Keys)
                    live.LimitAtTrade.TryAdd(waiting, live.Limit);
                (live.Limit, live.Leaves) = (replaced.Price, replaced.Leaves);
                break;
            case Cancelled cancelled:
                if (cancelled.Reason != CancelReason.Shared && _orders.TryGetValue((cancelled.Member, cancelled.Id), out var gone))
                    gone.Booked = gone.Shown = 0;
                Reduce((cancelled.Member, cancelled.Id), cancelled.Qty, cancelled.Leaves, cancelled);
                break;
        }
    }

    private void Watch(Trade trade)
    {
        var away = _away.GetValueOrDefault(trade.Series);
        var isInBand = IsWithin(Side.Buy, away.Ask, trade.Price) && IsWithin(Side.Sell, away.Bid, trade.Price);
        _trades.Add(trade.Number, new OpenTrade(trade) { NeedsSweep = !isInBand && trade.Condition != TradeCondition.Rotation });
        if (trade.Condition == TradeCondition.Complex)
        {
            var isInside = PricesOn(trade.Series, Side.Buy).All(bid => bid <= trade.Price)
                && PricesOn(trade.Series, Side.Sell).All(offer => offer >= trade.Price);
            Hold(isInside, "no leg trades outside its ABBO", trade);
        }
    }

    /// <summary>The book at this point of a command, which no view or <c>abbo</c> shows.</summary>
    private IEnumerable<Price> PricesOn(Symbol series, Side side) =>
        _quotes.Where(quote => quote.Key.Series == series && quote.Key.Side == side && quote.Value.Size > 0)
            .Select(quote => quote.Value.Price).Concat(BookedOn(series, side).Select(order => order.Limit)).Where(price => !price.IsZero);

    private IEnumerable<LiveOrder> BookedOn(Symbol series, Side side) =>
        _orders.Values.Where(order => order.Booked > 0 && order.Entry.Series == series && order.Entry.Side == side);

    private void Watch(Fill fill)
    {
        Hold(fill.Qty > 0, "no fill is for zero", fill);
        var order = _orders.GetValueOrDefault((fill.Member, fill.Id));
        if (order is not null)
        {
            var isTakers = fill.Rule is FillRule.TakeSize or FillRule.Allocated && order.LimitAtTrade.ContainsKey(fill.Trade);
            var wasWithin = isTakers && IsWithin(fill.Side, order.LimitAtTrade[fill.Trade], fill.Price);
            Hold(order.IsComplex || wasWithin || IsWithin(fill.Side, order.Limit, fill.Price), "no fill is beyond its limit", fill);

            // A complex order's leaves are in units, and its fills in contracts.
            if (order.Legs.Length > 0)
                WatchLeg(order, fill);
            else if (order.IsComplex)
                order.Leaves = fill.Leaves;
            else
                Reduce((fill.Member, fill.Id), fill.Qty, fill.Leaves, fill);
            if (order.Booked > 0 && fill.Rule is not (FillRule.TakeSize or FillRule.Allocated))
                (order.Booked, order.Shown) = (order.Booked - fill.Qty.Contracts, Math.Max(0, order.Shown - fill.Qty.Contracts));
        }

        Hold(fill.Id == 0 || order is not null, "only a live order fills", fill);
        if (fill.Rule == FillRule.Linkage)
            return;
        var trade = _trades[fill.Trade];
        var isSweep = fill.Rule == FillRule.Taker && order is { Terms.Iso: true };
        Hold(!trade.NeedsSweep || isSweep, "no trade prints outside the band", trade.Print);
        trade.NeedsSweep = false;
        trade.Filled[(int)fill.Side] += fill.Qty;
        Hold(fill.Price == trade.Print.Price && fill.Series == trade.Print.Series, "a fill is at its trade's price", fill);
        CheckPriority(fill, trade.Print.Condition, order?.Limit ?? CheckQuote(fill, trade.Print.Condition));
    }

    private void WatchLeg(LiveOrder spread, Fill fill)
    {
        var (fills, units) = (spread.LegFills, (spread.Leaves - fill.Leaves).Contracts);
        fills.Add(fill);
        if (fills.Count < spread.Legs.Length)
            return;
        var isInRatio = spread.Legs.All(leg => fills.Exists(one =>
            (one.Series, one.Side, one.Qty.Contracts, one.Leaves) == (leg.Series, leg.Side, units * leg.Ratio, fill.Leaves)));
        Hold(isInRatio, "a spread's legs fill in ratio", fill);
        var paid = fills.Sum(one => one.Price.Dollars * one.Qty.Contracts * (one.Side == Side.Buy ? 1 : -1));
        Hold(paid <= spread.Limit.Dollars * units, "a spread's net price is within its limit", fill);
        Reduce((fill.Member, fill.Id), units, fill.Leaves, fill);
        fills.Clear();
    }

    /// <summary>Returns the price at which the filled quote rested.</summary>
    private Price CheckQuote(Fill fill, TradeCondition condition)
    {
        // Principal fills and crowd answers also have no id, and a quote that trades on arrival is reported only afterwards.
        if (fill.Rule is FillRule.Principal or FillRule.Taker || fill.Source == FillSource.Answer || condition == TradeCondition.Take)
            return fill.Price;
        var (price, size) = _quotes.GetValueOrDefault((fill.Member, fill.Series, fill.Side));
        var stepsUp = condition is TradeCondition.PriceMatch or TradeCondition.PriceImprovement;
        Hold(fill.Qty + fill.Leaves <= size, "no fill is beyond its quote's size", fill);
        Hold(stepsUp || IsWithin(fill.Side, price, fill.Price), "no fill is beyond its quote's price", fill);
        _quotes[(fill.Member, fill.Series, fill.Side)] = (price, fill.Leaves);
        return price;
    }

    /// <summary>Customers' fills come first in a trade, so none may be left in the book when another's arrives.</summary>
    private void CheckPriority(Fill fill, TradeCondition condition, Price restedAt)
    {
        var isExcused = fill.Account == Account.Customer || fill.Rule is FillRule.Taker or FillRule.SplitPrice or FillRule.Time
            || (condition == TradeCondition.Complex && fill.Rule != FillRule.ProRata)
            || (condition == TradeCondition.Take && fill.Rule != FillRule.Taken);
        var hasMoved = condition is TradeCondition.Rotation or TradeCondition.PriceMatch or TradeCondition.PriceImprovement;
        var price = hasMoved ? restedAt : fill.Price;
        var customers = BookedOn(fill.Series, fill.Side).Where(order => order is { Shown: > 0, Entry.Account: Account.Customer });
        Hold(isExcused || customers.All(order => order.Limit != price), "no one trades ahead of a booked customer", fill);
    }

    private void Reduce((Name, ulong) key, Quantity qty, Quantity leaves, IEvent report)
    {
        Hold(qty > 0 && leaves >= 0 && _orders.GetValueOrDefault(key)?.Leaves == qty + leaves, "an order's reports add up", report);
        _orders.GetValueOrDefault(key)?.Leaves = leaves;
        if (leaves.IsZero)
            _orders.Remove(key);
    }

    /// <summary>Most commands leave most series as they were, so a view is taken apart only when its bytes have changed.</summary>
    private SeriesView View(Symbol series)
    {
        _view.Clear();
        exchange.Views.Series(series, _view);
        var bodies = new List<byte>();
        foreach (var record in _view)
            bodies.AddRange(record.Bytes[EventHeader.Size..]);
        if (_views.TryGetValue(series, out var known) && known.Bodies.SequenceEqual(bodies))
            return known;
        var all = new List<IEvent>();
        foreach (var record in _view)
            all.Add(record.ToObject()!);
        return _views[series] = new(bodies, AbboOf(all), [.. all.OfType<Resting>()], [.. all.OfType<PendingTimer>()]);
    }

    private static Abbo? AbboOf(List<IEvent> view)
    {
        if (view[0] is not BookView { Phase: Phase.Open, Series: var series })
            return null;
        var book = view.OfType<Resting>().Where(one => one.Place is Place.Book or Place.Quote).ToLookup(one => one.Side);
        var bid = book[Side.Buy].Select(one => one.Price).DefaultIfEmpty().Max();
        var ask = book[Side.Sell].Select(one => one.Price).DefaultIfEmpty().Min();
        return new Abbo(series, bid, SizeAt(Side.Buy, bid), ask, SizeAt(Side.Sell, ask));

        long SizeAt(Side side, Price price) =>
            book[side].Where(one => one.Price == price).Sum(one => (one.Qty - one.Hidden.Value).Contracts);
    }

    private void CheckAbbo(SeriesView view)
    {
        if (view.Abbo is not { } abbo)
            return;
        Hold(abbo == _abbos.GetValueOrDefault(abbo.Series) with { Series = abbo.Series }, "the ABBO equals the book", abbo);
        Hold(abbo.Ask.IsZero || abbo.Bid < abbo.Ask, "the ABBO is never locked or crossed", abbo);
    }

    /// <summary>What the reports leave of each order is what the engine holds open or awaiting allocation.</summary>
    private void CheckOrders(List<Resting> held)
    {
        foreach (var key in _orders.Where(order => order.Value.Leaves.IsZero).Select(order => order.Key).ToList())
            _orders.Remove(key);
        foreach (var order in held)
            Hold(_orders.GetValueOrDefault((order.Member, order.Id))?.Leaves == order.Leaves, "leaves are what is held", order);
        Hold(held.Count == _orders.Count, "every live order is held", held.Count);
    }

    private void CheckTrades(HashSet<long> waiting)
    {
        foreach (var trade in _trades.Values.Where(trade => !waiting.Contains(trade.Print.Number)).ToList())
        {
            Hold(trade.Filled.All(filled => filled == trade.Print.Qty), "a trade's buys equal its sells", trade.Print);
            _trades.Remove(trade.Print.Number);
        }
    }

    private void CheckSpreads(List<Resting> rows)
    {
        List<LiveOrder> resting = [.. rows.Select(row => _orders.GetValueOrDefault((row.Member, row.Id))).OfType<LiveOrder>()];
        var markets = resting.SelectMany(spread => spread.Legs).Select(leg => leg.Series).Distinct().ToDictionary(one => one, MarketOf);
        var chances = new SpreadChances(series => markets[series]);
        foreach (var spread in resting)
            Hold(spread.LegFills.Count == 0, "a spread's legs fill in ratio", spread.Entry);

        // Of spreads with the same legs, the one that pays most could trade if any could.
        var best = resting.OrderByDescending(spread => spread.Limit)
            .DistinctBy(spread => string.Concat(spread.Legs.Select(leg => (leg.Series, leg.Side, leg.Ratio))));
        foreach (var spread in best)
            Hold(!chances.CouldTrade(spread, resting), "no resting spread could trade", spread.Entry);
    }

    private LegMarket? MarketOf(Symbol series)
    {
        var customers = _views[series].Resting.Where(one => one is { Place: Place.Book, Account: Account.Customer });
        return _views[series].Abbo is { } abbo ? new(abbo, _away.GetValueOrDefault(series), [.. customers.Select(one => one.Price)]) : null;
    }

    private sealed record SeriesView(List<byte> Bodies, Abbo? Abbo, Resting[] Resting, PendingTimer[] Timers);

    private sealed record OpenTrade(Trade Print)
    {
        public Quantity[] Filled { get; } = new Quantity[2];

        /// <summary>It printed outside the band, so its first fill must be that of an intermarket sweep.</summary>
        public bool NeedsSweep { get; set; }
    }
}
