namespace Ante.Engine.Books;

/// <summary>An order from its acceptance until its last report.</summary>
internal struct LiveOrder
{
    /// <summary>The place of an order that is in no list: it is being routed, or has nothing open.</summary>
    public const Place Nowhere = Place.Traded;

    public ulong Id;

    /// <summary>Lower is older. No two orders or quotes have the same.</summary>
    public long TimePriority;

    public Quantity Open;

    /// <summary>Contracts that it took, and that are not yet allocated.</summary>
    public Quantity Awaiting;

    public Handle<LiveOrder> Self;
    public Handle<LiveOrder> Next;
    public Handle<LiveOrder> Previous;
    public int IndexSlot;

    // The runtime cannot load two structs that each hold a handle to the other.
    private int _level;

    public int Member;
    public int Series;
    public Rank Limit;
    public Side Side;
    public TimeInForce Tif;
    public Account Account;
    public Place Place;

    /// <summary>Zero for an order that is no stop, or has been elected.</summary>
    public Price Stop;

    /// <summary>All that has traded, also what awaits allocation or was given up in one.</summary>
    public Quantity Traded;

    public Quantity Filled;
    public uint Origin;
    public Handle<Deadline> AssistTimer;
    public Handle<Deadline> LinkTimer;
    public Handle<OutcryState> Outcry;

    /// <summary>None for most orders.</summary>
    public Handle<FurtherTerms> Terms;

    /// <summary>Its place in its level's <see cref="Books.Level.BySize"/>.</summary>
    public Handle<TreeNode> BySize;

    /// <summary>The part of <see cref="Open"/> that a reserve order in the book does not show.</summary>
    public int Hidden;

    /// <summary>The far side of the ABBO when it was parked for its size, if the specialist was not there.</summary>
    public Rank SpecialistAbsentAt;

    /// <summary>Quote assist fell due while it was off, or while the order was linked.</summary>
    public bool IsAssistOverdue;

    public bool IsFromLinkage;

    /// <summary>Stays when the order leaves the Display Book, so read <see cref="ParkedFor"/>.</summary>
    public Optional<ParkReason> LastParkReason;

    /// <summary>Which of its member's lists in <see cref="OrdersByOwner"/> it is in.</summary>
    public GroupKind ListedAs;

    /// <summary>A cancel that waits for the Linkage's answer.</summary>
    public CancelReason? PendingCancel;

    public readonly bool IsListed => ListedAs != GroupKind.None;

    /// <summary>The kind of group that it belongs in, once its command has placed it.</summary>
    public readonly GroupKind Kind => Place == Place.Spread ? GroupKind.Spreads : OrderGroup.KindOf(Side);

    public Handle<Level> Level
    {
        readonly get => new(_level);
        set => _level = value.Index;
    }

    public readonly Quantity Leaves => Open + Awaiting;

    public readonly Optional<ParkReason> ParkedFor => Place is Place.Parked or Place.Linked ? LastParkReason : default;

    public readonly bool NeverWaits => Tif is TimeInForce.Ioc or TimeInForce.Fok;

    public readonly Quantity Shown => Open - Hidden;

    public readonly bool MayOutliveTheDay => Tif is TimeInForce.Gtc or TimeInForce.Gtd && !(Limit.IsMarket && Stop.IsZero);

    /// <summary>Whether someone may report a fill of this size at this price.</summary>
    public readonly RejectReason? CheckFill(Quantity contracts, Price price) =>
        !contracts.IsValid() ? RejectReason.BadQuantity
        : !price.IsValid() ? RejectReason.BadPrice
        : contracts > Open ? RejectReason.MoreThanOpen
        : Rank.Of(Side, price) > Limit ? RejectReason.BeyondLimit
        : null;
}
