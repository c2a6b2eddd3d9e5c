using System.Text.Json.Serialization;
using Ante.Market;
using OrdStatus = QuickFix.Fields.OrdStatus;

namespace Ante.Gateway;

/// <summary>What an ExecutionReport needs and an event does not carry: the order's ClOrdID, terms, total and fills so far.</summary>
internal sealed class TrackedOrder : IRow
{
    private TrackedOrder? _spread;

    public int Partition { get; set; }

    public Name Member { get; set; }

    /// <summary>0 for a side of a quote or a crowd answer.</summary>
    public ulong Id { get; set; }

    public Symbol Series { get; set; }

    public Side Side { get; set; }

    public TimeInForce Tif { get; set; }

    public Account Account { get; set; }

    public decimal Stop { get; set; }

    public decimal Price { get; set; }

    /// <summary>Null for an order that has none of them.</summary>
    [JsonIgnore]
    public FurtherTerms? Terms { get; set; }

    public string? ClOrdId { get; set; }

    /// <summary>The ClOrdID of a cancel that the exchange has taken and cannot finish yet.</summary>
    public string? PendingCancel { get; set; }

    /// <summary>The client's own Symbol (55), unless it is the OSI symbol.</summary>
    public string? SentSymbol { get; set; }

    /// <summary>Its Account (1).</summary>
    public string? SentAccount { get; set; }

    /// <summary>A spread's Side (54), if the client gave one. The exchange buys every spread, so a sold one is turned round.</summary>
    public char SentSide { get; set; }

    /// <summary>The route of its reports.</summary>
    public string? Route { get; set; }

    public long Qty { get; set; }

    public long Filled { get; set; }

    public long Leaves { get; set; }

    /// <summary>Contracts that were shared or busted. They have left OrderQty, but the exchange counts them in a replace's total.</summary>
    public long GivenUp { get; set; }

    /// <summary>The sum of price times quantity over its fills.</summary>
    public decimal Value { get; set; }

    /// <summary>The lowest trade number among its fills, or 0 if that is not known.</summary>
    public long FirstTrade { get; set; }

    /// <summary>The OrdStatus that it ended with.</summary>
    public char? End { get; set; }

    /// <summary>The exchange's date when it accepted or rejected the order, if that is known.</summary>
    public Date Day { get; set; }

    public bool IsAccepted { get; set; }

    /// <summary>Whether it waits outside the Central Book: parked, linked, an unelected stop or for the close.</summary>
    public bool IsHeld { get; set; }

    /// <summary>Whether a replace has asked for another stop price, so that <see cref="Stop"/> may be about to change.</summary>
    public bool HasMovedStop { get; set; }

    /// <summary>A spread's legs, which count contracts. The spread itself counts units, at a net price.</summary>
    public List<TrackedOrder>? Legs { get; set; }

    /// <summary>For a spread in the middle of an execution: how many legs have filled, and the first one's trade.</summary>
    [JsonIgnore]
    public (int Legs, long FirstTrade) Executing { get; set; }

    /// <summary>For a leg, its contracts in one unit of the spread. Otherwise 0.</summary>
    public int Ratio { get; set; }

    /// <summary>A leg's LegRefID (654).</summary>
    public string? LegRefId { get; set; }

    /// <summary>A leg's own position effect, which overrides the spread's.</summary>
    public PositionEffect LegEffect { get; set; }

    /// <summary>This and the next are not stored.</summary>
    public bool IsCrowdAnswer { get; set; }

    /// <summary>The ClOrdID that <see cref="OrderTable"/> keeps out of the history for it.</summary>
    public string? KeptClOrdId { get; set; }

    /// <summary>The spread of a leg, which has its ids and terms. Any other order is its own whole.</summary>
    [JsonIgnore]
    public TrackedOrder Whole => _spread ?? this;

    [JsonIgnore]
    public string Key { get => field ??= KeyOf(Whole.Partition, Whole.Member, Whole.Id); set; }

    public bool IsLeg => Ratio > 0;

    public bool IsLive => End is null;

    /// <summary>Whether the client sees the spread's legs and prices the other way round.</summary>
    public bool IsTurned => SentSide is QuickFix.Fields.Side.SELL or QuickFix.Fields.Side.OPPOSITE;

    public char Status =>
        End ?? (Whole.PendingCancel is not null ? OrdStatus.PENDING_CANCEL
            : !Whole.IsAccepted ? OrdStatus.PENDING_NEW
            : Filled > 0 ? OrdStatus.PARTIALLY_FILLED
            : OrdStatus.NEW);

    public static string KeyOf(int partition, Name member, ulong id) =>
        string.Create(null, stackalloc char[64], $"{partition}:{member.ToString()}:{id}");

    /// <summary>An order that is already live. The prices of its fills are not known, so they count at its limit.</summary>
    public static TrackedOrder From(int partition, OrderState live)
    {
        var order = new TrackedOrder();
        order.Accept(
            partition, new(live.Member, live.Id, live.Series, live.Side, live.Leaves, live.Price, live.Stop, live.Tif, live.Account));
        (order.Qty, order.Filled) = (order.Qty + live.Filled.Contracts, live.Filled.Contracts);
        order.Value = order.Filled * order.Price;
        order.IsHeld = live.Place is Place.Parked or Place.Linked or Place.Stop or Place.AtClose;
        order.Apply(live.Terms);
        return order;
    }

    /// <summary>Takes the terms with which the exchange has accepted it.</summary>
    public void Accept(int partition, in Accepted e)
    {
        (Partition, Member, Id, Series, Side, Tif, Account) = (partition, e.Member, e.Id, e.Series, e.Side, e.Tif, e.Account);
        (Price, Stop, IsAccepted, IsHeld) = (e.Price.Dollars, e.Stop.Dollars, true, !e.Stop.IsZero || e.Tif == TimeInForce.Close);
        SetLeaves(e.Leaves.Contracts);
    }

    public void Apply(in OrderTerms e) =>
        (Terms, SentAccount) = (FurtherTerms.Of(e), e.SubAccount.IsEmpty ? SentAccount : e.SubAccount.ToString());

    public TrackedOrder AddLeg(Symbol series, Side side, int ratio, PositionEffect effect = default)
    {
        var leg = new TrackedOrder { _spread = this, Series = series, Side = side, Ratio = ratio, LegEffect = effect };
        (leg.Qty, leg.Filled, leg.Leaves) = (Qty * ratio, Filled * ratio, Leaves * ratio);
        (Legs ??= []).Add(leg);
        return leg;
    }

    /// <summary>Makes the total what has filled and this much more.</summary>
    public void SetLeaves(long leaves)
    {
        (Leaves, Qty) = (leaves, Filled + leaves);
        if (Legs is null)
            return;
        foreach (var leg in Legs)
            leg.SetLeaves(leaves * leg.Ratio);
    }

    public void EndWith(char status)
    {
        (End, Leaves, PendingCancel) = (status, 0, null);
        if (Legs is null)
            return;
        foreach (var leg in Legs)
            leg.EndWith(status);
    }

    /// <summary>This order, or the leg of this spread, that trades a series on a side. Null if none does.</summary>
    public TrackedOrder? PartIn(Symbol series, Side side) =>
        Legs is null ? (Series == series && Side == side ? this : null) : LegIn(Legs, series, side);

    /// <summary>False if the trade must be that of an earlier order with the same id.</summary>
    public bool MayInclude(long trade) => Filled > 0 && trade >= FirstTrade;

    public void AddFill(long qty, decimal price, long leaves)
    {
        (Filled, Value, Leaves) = (Filled + qty, Value + (qty * price), leaves);
        if (leaves == 0)
            End = OrdStatus.FILLED;
    }

    /// <summary>Busted contracts do not trade again, so a live order's total falls, and a filled one becomes cancelled.</summary>
    public void RemoveFill(long qty, decimal price)
    {
        (Filled, Value) = (Filled - qty, Value - (qty * price));
        if (IsLive)
            GiveUp(qty);
        else if (End == OrdStatus.FILLED)
            End = OrdStatus.CANCELED;
    }

    public bool HasClOrdId(string clOrdId) => clOrdId == ClOrdId || clOrdId == PendingCancel;

    /// <summary>Takes contracts out of a live order's total, so that OrderQty stays CumQty plus LeavesQty.</summary>
    public void GiveUp(long contracts) => (Qty, GivenUp) = (Qty - contracts, GivenUp + contracts);

    public void Code(RowCodec codec)
    {
        (Partition, Member, Id, ClOrdId) = (codec.Field(Partition), codec.Field(Member), codec.Field(Id), codec.Text(ClOrdId));
        (Price, Tif, Account) = (codec.Dollars(Price), codec.Field(Tif), codec.Field(Account));
        CodeWhatLegsHave(codec);
        (IsAccepted, Day, SentAccount, Route) = (codec.Field(IsAccepted), codec.Field(Day), codec.Text(SentAccount), codec.Text(Route));
        (SentSymbol, Terms, Stop, IsHeld) = (codec.Text(SentSymbol), codec.Row(Terms), codec.Dollars(Stop), codec.Field(IsHeld));
        (PendingCancel, HasMovedStop, SentSide) = (codec.Text(PendingCancel), codec.Field(HasMovedStop), codec.Field(SentSide));
        Executing = (codec.Field(Executing.Legs), codec.Field(Executing.FirstTrade));
        Legs = codec.List(Legs, static (codec, leg) => (leg ?? new()).CodeLeg(codec));
        for (var index = 0; index < Legs?.Count; index++)
            Legs[index]._spread = this;
    }

    private static TrackedOrder? LegIn(List<TrackedOrder> legs, Symbol series, Side side) =>
        legs.Find(leg => leg.Series == series && leg.Side == side);

    private TrackedOrder CodeLeg(RowCodec codec)
    {
        (Ratio, LegEffect, LegRefId) = (codec.Field(Ratio), codec.Field(LegEffect), codec.Text(LegRefId));
        CodeWhatLegsHave(codec);
        return this;
    }

    private void CodeWhatLegsHave(RowCodec codec)
    {
        (Series, Side, Qty, Leaves) = (codec.Field(Series), codec.Field(Side), codec.Field(Qty), codec.Field(Leaves));
        (Filled, Value, FirstTrade, GivenUp) = (codec.Field(Filled), codec.Dollars(Value), codec.Field(FirstTrade), codec.Field(GivenUp));
        End = codec.Field((byte)(End ?? 0)) is > 0 and var end ? (char)end : null;
    }
}
