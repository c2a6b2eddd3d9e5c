namespace Ante.Engine.Snapshots;

/// <summary>
/// A saved exchange is these packed records, in the order in which <see cref="SnapshotWriter"/> gives them. They say what is there and
/// not how it is kept, so that the books can change without changing the format. Members, classes and series are named by index.
/// </summary>
/// <remarks>
/// In format 1 each record has a fixed length. In format 2 it follows its length in two bytes, and leaves out its trailing zeros. So a
/// record can gain fields at its end, where zero must mean what earlier releases did; and a new kind of record follows a new count. A
/// message inside a record cannot grow: make it a record of its own, as <see cref="ClassSettings"/> is.
/// </remarks>
internal static class SnapshotFormat
{
    public const int First = 1;
    public const int Latest = 2;

    /// <summary>The earliest format that holds the state, so that earlier releases can read it for as long as possible.</summary>
    public static int For(State state)
    {
        var needsLatest = state.Context.Rules.Number > 1 || state.Registry.DefaultQuotas != default || !state.Busted.Numbers.IsEmpty
            || state.Orders.HasAnyTerms || state.Strategies.LastNumber != 0;
        if (needsLatest)
            return Latest;

        foreach (var member in state.Registry.Members)
            needsLatest |= member.OwnQuotas != default;
        foreach (var optionClass in state.Registry.Classes)
            needsLatest |= optionClass.IsModern;
        foreach (ref var order in state.Orders.Slots)
            needsLatest |= !order.Leaves.IsZero && order.SpecialistAbsentAt.Exists;
        return needsLatest ? Latest : First;
    }

    /// <summary>A record's length in format 1. List a record here when it first grows.</summary>
    public static int FirstLengthOf<T>()
        where T : unmanaged =>
        typeof(T) == typeof(SavedExchange) ? 62
        : typeof(T) == typeof(SavedMember) ? 39
        : typeof(T) == typeof(ClassSettings) ? 178
        : typeof(T) == typeof(SavedOrder) ? 107
        : Unsafe.SizeOf<T>();
}

/// <summary>The version of the rules is one more than <c>LaterRules</c>. The numbers of busted trades follow the series.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct SavedExchange(
    long Seq, long Events, Timestamp Now, long LastTrade, long LastSequence, StartDay Today,
    int Members, int Classes, int Series, int Orders, int OrderQuota, int TakeQuota,
    int LaterRules, int Busts, int SpreadQuota, long LastStrategy);

/// <summary>A sequence of zero means that no timer runs.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct SavedTimer(Timestamp Due, long Sequence);

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct SavedMember(
    Name Name, Role Role, bool IsKilled, Quantity MaxQty, long MaxValue, Price Collar, SelfTrade SelfTrade, int OrderQuota, int TakeQuota,
    int SpreadQuota);

/// <summary>Its <see cref="ClassSettings"/> come before it, and its market makers' assignments follow.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct SavedClass(
    Optional<UnderlyingState> Underlying,
    Price UnderlyingPrice,
    bool HasOpenedToday,
    bool IsAssistOff,
    bool AwaitsApproval,
    SavedTimer Approval,
    int EmergencyTicks,
    int EmergencySize,
    int Makers);

/// <summary>The trades in its risk window follow.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct SavedAssignment(
    int Member, AssignmentStatus Status, bool IsAtPost, long RateSecond, int RateQuotes, Optional<Risk> Risk, int RiskTrades);

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct SavedRiskTrade(Timestamp Time, Quantity Contracts);

/// <summary>Its quotes follow. An open series has published the ABBO and depth that its book gives, so they are not saved.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct SavedSeries(
    Symbol Symbol,
    int Class,
    Phase Phase,
    bool IsClosing,
    Price AwayBid,
    Price AwayAsk,
    Price Last,
    int EmergencyTicks,
    int EmergencySize,
    Name DisengagedFor,
    bool HasIndication,
    int Quotes);

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct SavedQuote(int Slot, uint Origin, bool IsJoined, SavedQuoteSide Bid, SavedQuoteSide Ask);

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct SavedQuoteSide(Price Price, int Size, long TimePriority);

/// <summary>
/// Orders come oldest first. One is followed by its <see cref="OrderTerms"/> if it has any, and then by its <see cref="SavedSpread"/> or
/// <see cref="SavedOutcry"/>.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct SavedOrder(
    int Member,
    ulong Id,
    int Series,
    long TimePriority,
    Side Side,
    TimeInForce Tif,
    Account Account,
    Place Place,
    Price Limit,
    Price Stop,
    Quantity Open,
    Quantity Awaiting,
    Quantity Traded,
    Quantity Filled,
    uint Origin,
    SavedTimer Assist,
    SavedTimer Link,
    bool IsAssistOverdue,
    Optional<CancelReason> PendingCancel,
    Price SpecialistAbsentAt,
    bool HasTerms,
    int Hidden,
    Optional<ParkReason> ParkedFor);

/// <summary>Its legs follow, as they were sent. A strategy has published the best prices that its book gives.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct SavedSpread(Price NetPrice, long Strategy, int Legs, bool HasCrossed);

/// <summary>Its legs, answers and earlier fills follow.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct SavedOutcry(Price NetPrice, int Legs, int Answers, int EarlierFills);

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct SavedAnswer(
    int Member, Price Price, Quantity Size, Timestamp Time, long TimePriority, bool IsExempt, bool IsCross);

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct SavedEarlierFill(int Member, Price Price, Timestamp Time, Quantity Traded, Quantity Unused);

/// <summary>Its claims follow, and a take numbered zero ends the snapshot. An order id of zero means that a quote took.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct SavedTake(
    long Trade, int Series, Price Price, Side Side, Quantity Contracts, int Taker, ulong OrderId, SavedTimer Timer, int Claims);

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct SavedClaim(int Member, ulong Id);
