namespace Ante.Messages;

/// <summary>
/// Begins a view of a series, in place of any earlier one. A view is read from the book on request: it is not journaled, and its
/// <c>n</c> is 0.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct BookView(Symbol Series, Phase Phase, Price AwayBid, Price AwayAsk, Price Last) : IEvent
{
    EventKind IEvent.Kind => EventKind.BookView;

    Audience IEvent.Audience => Audience.Floor;
}

/// <summary>
/// In a view: an order, or a side of a quote, with <c>qty</c> open. Those in the Central Book come best price first, then oldest
/// first.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct Resting(
    Name Member,
    ulong Id,
    Symbol Series,
    Side Side,
    Place Place,
    Price Price,
    Quantity Qty,
    Quantity Leaves,
    Quantity Filled,
    Account Account,
    Role Role,
    TimeInForce Tif,
    Price Stop) : IEvent, IHasAppendedFields
{
    /// <summary>The part of <see cref="Qty"/> that does not show. Given only for a reserve order in the Central Book.</summary>
    public Optional<Quantity> Hidden { get; init; }

    /// <summary>Why it was parked. Given only in the Display Book, and version 1 of the rules does not keep it.</summary>
    public Optional<ParkReason> Reason { get; init; }

    int IHasAppendedFields.FirstBodyLength => 73;

    EventKind IEvent.Kind => EventKind.Resting;

    Audience IEvent.Audience => Audience.Floor;
}

/// <summary>
/// In a view: a timer that is running, for an order or a take. <c>deadline</c> is 0 for a take that waits for the specialist.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct PendingTimer(
    Symbol Series, [Key("timer")] TimerKind What, Timestamp Deadline, Name Member, ulong Id, long Trade) : IEvent
{
    EventKind IEvent.Kind => EventKind.Timer;

    Audience IEvent.Audience => Audience.Floor;
}
