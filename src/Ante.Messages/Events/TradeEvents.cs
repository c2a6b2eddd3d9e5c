using System.Runtime.InteropServices;

namespace Ante.Messages;

/// <summary>One execution at one price.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct Trade([Key("trade")] long Number, Symbol Series, Price Price, Quantity Qty, TradeCondition Condition) : IEvent
{
    EventKind IEvent.Kind => EventKind.Trade;

    Audience IEvent.Audience => Audience.Public;
}

/// <summary>
/// A member's part in a trade. <c>id</c> is 0 for a quote, a principal fill or a crowd answer; <c>trade</c> is 0 for a fill on
/// another exchange.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct Fill(
    Name Member,
    ulong Id,
    Symbol Series,
    Side Side,
    long Trade,
    Account Account,
    Price Price,
    Quantity Qty,
    Quantity Leaves,
    FillRule Rule) : IEvent
{
    EventKind IEvent.Kind => EventKind.Fill;

    Audience IEvent.Audience => Audience.Member;
}

/// <summary>A trade no longer stands.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct Busted(long Trade, Symbol Series, Price Price, Quantity Qty) : IEvent
{
    EventKind IEvent.Kind => EventKind.Busted;

    Audience IEvent.Audience => Audience.Public;
}

/// <summary>A fill no longer stands. The order does not get the contracts back.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct FillBusted(Name Member, ulong Id, Symbol Series, Side Side, long Trade, Price Price, Quantity Qty) : IEvent
{
    EventKind IEvent.Kind => EventKind.FillBusted;

    Audience IEvent.Audience => Audience.Member;
}

/// <summary>A trade's price was changed.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct Adjusted(long Trade, Symbol Series, Price Price, Quantity Qty, Price NewPrice) : IEvent
{
    EventKind IEvent.Kind => EventKind.Adjusted;

    Audience IEvent.Audience => Audience.Public;
}

/// <summary>A fill's price was changed.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct FillAdjusted(
    Name Member, ulong Id, Symbol Series, Side Side, long Trade, Price Price, Quantity Qty, Price NewPrice) : IEvent
{
    EventKind IEvent.Kind => EventKind.FillAdjusted;

    Audience IEvent.Audience => Audience.Member;
}
