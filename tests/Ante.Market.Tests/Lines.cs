namespace Ante.Market.Tests;

/// <summary>The engine's views and a <see cref="MarketState"/>, each as a set of rows that can be compared.</summary>
internal static class Lines
{
    public static EventBuffer ViewsOf(Exchange exchange)
    {
        var (rows, listings) = (new EventBuffer(), new EventBuffer());
        exchange.Views.Market(rows);
        exchange.Views.Members(rows);
        exchange.Views.Market(listings);
        foreach (var row in listings)
        {
            if (row.Is(out Listed listed))
                exchange.Views.Series(listed.Series, rows);
            else if (row.Is(out ClassSettings settings))
                exchange.Views.Depth(settings.Class, rows);
        }

        return rows;
    }

    public static HashSet<IEvent> Of(EventBuffer views)
    {
        var rows = new HashSet<IEvent>();
        foreach (var row in views)
        {
            if (row.Is(out BookView book))
                rows.Add(book with { Last = default });
            else if (row.Is(out Resting resting))
                rows.Add(resting with { Reason = default });
            else if (row.Is(out OrderLeg leg))
                rows.Add(leg with { PositionEffect = EffectOf(leg, views) });
            else if (row.Kind is not (EventKind.Timer or EventKind.Sharing) && row.Member != Name.Operator)
                rows.Add(row.ToObject()!);
        }

        return rows;
    }

    public static HashSet<IEvent> Of(MarketState market) =>
    [
        .. market.Day is { } day ? [day] : Array.Empty<IEvent>(),
        new RulesChanged(market.RulesVersion ?? Exchange.RulesVersion),
        .. market.Classes.SelectMany(Of),
        .. market.Classes.SelectMany(optionClass => optionClass.Series).SelectMany(series => Of(series, market)),
        .. market.Members.Where(member => member.Name != Name.Operator).SelectMany(member => Of(member, market)),
        .. market.Strategies.All.SelectMany(Of),
    ];

    private static PositionEffect EffectOf(OrderLeg leg, EventBuffer views)
    {
        foreach (var row in views)
        {
            if (leg.PositionEffect == default && row.Is(out OrderTerms terms) && (terms.Member, terms.Id) == (leg.Member, leg.Id))
                return terms.PositionEffect;
        }

        return leg.PositionEffect;
    }

    private static IEnumerable<IEvent> Of(StrategyState strategy) =>
    [
        .. strategy.Legs.Select(
            leg => new StrategyLeg(strategy.Number, strategy.Class, leg.Series, leg.Side, leg.Ratio, strategy.Legs.Count)),
        strategy.Bbo,
    ];

    private static IEnumerable<IEvent> Of(ClassState optionClass)
    {
        yield return optionClass.Settings;
        if (optionClass.UnderlyingState is { } state)
            yield return new UnderlyingChanged(optionClass.Name, state, optionClass.UnderlyingPrice);
        if (optionClass.IsQuoteAssistOff)
            yield return new QuoteAssistChanged(optionClass.Name, Switch.Off);
    }

    private static IEnumerable<IEvent> Of(SeriesState series, MarketState market)
    {
        Assert.Same(series, market.FindSeries(series.Symbol));
        yield return new Listed(series.Symbol, series.Class.Name, series.Phase);
        yield return new BookView(series.Symbol, series.Phase, series.Away?.Bid ?? default, series.Away?.Ask ?? default, Last: default);
        if (!series.Abbo.BidSize.IsZero || !series.Abbo.AskSize.IsZero)
            yield return series.Abbo;
        if (series.Indication is { } indication)
            yield return indication;

        var left = series.Bids.Count + series.Offers.Count;
        foreach (var (side, levels) in new[] { (Side.Buy, series.Bids), (Side.Sell, series.Offers) })
        {
            foreach (var (price, size) in levels)
                yield return new DepthChanged(series.Symbol, side, price, size, Last: --left == 0);
        }

        foreach (var (quote, side) in series.Quotes.SelectMany(quote => new[] { (quote, Side.Buy), (quote, Side.Sell) }))
        {
            if (quote[side] is (var price, { IsZero: false } size))
            {
                yield return new Resting(
                    quote.Member, 0, series.Symbol, side, Place.Quote, price, size, size, 0, Account.MarketMaker,
                    market.FindMember(quote.Member)!.Role, TimeInForce.Day, default);
            }
        }
    }

    private static IEnumerable<IEvent> Of(MemberState member, MarketState market)
    {
        yield return new MemberAdded(member.Name, member.Role);
        if (member.IsKilled)
            yield return new KillSwitch(member.Name, Switch.On);
        foreach (var (optionClass, status) in member.Assignments)
        {
            Assert.Equal(
                member.Role == Role.Specialist && member.IsAssigned(optionClass), market.FindClass(optionClass)!.Specialist == member);
            yield return new Assignment(member.Name, optionClass, status);
            if (member.IsAssigned(optionClass))
                yield return new Presence(member.Name, optionClass, member.IsAtPost(optionClass));
        }

        foreach (var order in market.Orders.Of(member.Name))
        {
            Assert.Contains(order, market.Orders.In(order.Series));
            yield return new Resting(
                order.Member, order.Id, order.Series, order.Side, order.Place, order.Price, order.Open, order.Leaves, order.Filled,
                order.Account, member.Role, order.Tif, order.Stop)
            {
                Hidden = order is { Place: Place.Book, Terms.Display.HasValue: true } ? new Optional<Quantity>(order.Hidden) : default,
            };
            if (order.Terms != new OrderTerms { Member = order.Member, Id = order.Id, Series = order.Series })
                yield return order.Terms;
            foreach (var (series, side, ratio) in order.Legs)
            {
                yield return order.IsSpread
                    ? new OrderLeg(order.Member, order.Id, series, side, ratio, order.Legs.Count, order.PositionEffectIn(series))
                    : new Announced(order.Member, order.Id, series, side, order.Open.Contracts * ratio, order.Price, order.Legs.Count);
            }
        }
    }
}
