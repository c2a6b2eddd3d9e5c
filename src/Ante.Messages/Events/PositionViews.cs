namespace Ante.Messages;

/// <summary>
/// Begins a view of a member's positions, or of everyone's if it names no member, on the trading day <c>date</c>. <c>since</c> is given
/// only if the fills up to that time are unknown. Those are the fills of the inputs through <c>since-seq</c>, and of the trades through
/// <c>since-trade</c>.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct PositionsView(Name Member, Date Date, Optional<Timestamp> Since, long SinceSeq, long SinceTrade) : IEvent
{
    EventKind IEvent.Kind => EventKind.PositionsView;

    Audience IEvent.Audience => Audience.Member;
}

/// <summary>
/// In a view: what a member's account holds in a series, and has gained there. <c>qty</c> and <c>cost</c> are negative if it is short.
/// Once the series has expired, <c>expired-qty</c> is what was held and <c>mark</c> is what it settled at. A row with no <c>series</c>
/// adds up the series that expired long ago.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct Position(
    Name Member,
    Account Account,
    Symbol Series,
    Quantity Qty,
    Price AvgPrice,
    Money Cost,
    Price Mark,
    Money Realized,
    Money Unrealized,
    Price Underlying,
    Optional<Quantity> ExpiredQty) : IEvent
{
    EventKind IEvent.Kind => EventKind.Position;

    Audience IEvent.Audience => Audience.Member;
}

/// <summary>In a view: the last price that was reported for a class's underlying, on any day.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct LastUnderlying(Name Class, Price Price) : IEvent
{
    EventKind IEvent.Kind => EventKind.LastUnderlying;

    Audience IEvent.Audience => Audience.Public;
}

/// <summary>
/// In a view: a series' last <c>middle</c>, and the price of its <c>last</c> trade if that came later; 0 for none. Once it has expired,
/// also the day on which it <c>settled</c>, and the <c>underlying</c>'s price that it settled against.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct LastMark(Symbol Series, Price Middle, Price Last, Date Settled, Price Underlying) : IEvent
{
    EventKind IEvent.Kind => EventKind.LastMark;

    Audience IEvent.Audience => Audience.Public;
}

/// <summary>
/// In a view: one of a member's latest fills, oldest first, from which a bust or an adjustment is worked out. <c>qty</c> is negative for
/// a sale, and 0 once it is busted. <c>cost-before</c> is the position's <c>cost</c> just before it.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct RecentFill(
    Name Member, ulong Id, Account Account, Symbol Series, long Trade, Quantity Qty, Price Price, Money CostBefore) : IEvent
{
    EventKind IEvent.Kind => EventKind.RecentFill;

    Audience IEvent.Audience => Audience.Member;
}
