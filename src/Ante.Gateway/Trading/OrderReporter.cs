using System.Globalization;
using Ante.Gateway.Fix;
using Ante.Gateway.Storage;
using Ante.Messages;
using Ante.Messages.Text;
using ExecType = QuickFix.Fields.ExecType;
using OrdStatus = QuickFix.Fields.OrdStatus;

namespace Ante.Gateway.Trading;

/// <summary>Follows orders through the exchange's events, with an ExecutionReport for each change.</summary>
internal sealed class OrderReporter(Ledger ledger, bool isCopy, Action<FixMessage> send)
{
    private const int PartialDecline = 5;
    private const int ExchangeOption = 8;

    /// <summary>Starts to follow an order that was entered before the session began.</summary>
    public void Adopt(int partition, Resting resting)
    {
        var order = new TrackedOrder
        {
            Partition = partition,
            Member = resting.Member,
            Id = resting.Id,
            Series = resting.Series,
            Side = resting.Side,
            Price = resting.Price.Dollars,
            Stop = resting.Stop.Dollars,
            Tif = resting.Tif,
            Account = resting.Account,
            Qty = (resting.Filled + resting.Leaves).Contracts,
            Filled = resting.Filled.Contracts,
            Value = resting.Filled.Contracts * resting.Price.Dollars,
            Leaves = resting.Leaves.Contracts,
            IsAccepted = true,
            IsHeld = resting.Place is Place.Parked or Place.Linked or Place.Stop or Place.AtClose,
        };
        ledger.Orders.Put(order.Key, order);
    }

    /// <param name="at">The event.</param>
    /// <param name="cause">The session's own request, or for a drop copy what the journal says of someone's.</param>
    public void Report(Arrival at, Request? cause)
    {
        switch (at.Event.Fields)
        {
            case Accepted e:
                OnAccepted(at, e, cause);
                break;
            case Replaced e when Find(at, e.Id, e.Side, e.Leaves) is { } order:
                var previous = order.ClOrdId;
                (order.ClOrdId, order.Price) = (Answer(cause, order) ?? previous, e.Price.Dollars);
                (order.Leaves, order.Qty) = (e.Leaves.Contracts, order.Filled + e.Leaves.Contracts);
                Send(order, Describe(at, order, ExecType.REPLACED).Set(Tags.OrigClOrdID, previous));
                break;
            case Cancelled e when Find(at, e.Id, e.Side, e.Qty + e.Leaves, e.Price) is { } order:
                OnCancelled(at, e, order, cause);
                break;
            case Fill e when Find(at, e.Id, e.Side, e.Qty + e.Leaves, e.Price, e.Account) is { } order:
                OnFill(at, e, order);
                break;
            case FillBusted e when Find(at, e.Id, e.Side, e.Qty, e.Price, isFilled: true) is { } order:
                OnBust(at, e, order);
                break;
            case FillAdjusted e when Find(at, e.Id, e.Side, e.Qty, e.Price, isFilled: true) is { } order:
                order.Value += e.Qty.Contracts * (e.NewPrice - e.Price).Dollars;
                Send(order, DescribeTrade(at, order, ExecType.TRADE_CORRECT, e.Trade, e.NewPrice, e.Qty));
                break;
            case Parked e:
                Restate(at, Find(at, e.Id, e.Side, e.Qty, e.Price), isHeld: true, $"parked: {Words.Of(e.Reason)}");
                break;
            case Booked e when Find(at, e.Id, e.Side, e.Qty, e.Price) is { IsHeld: true } order:
                Restate(at, order, isHeld: false, "booked");
                break;
            case Elected e:
                Restate(at, Known(at, e.Id), isHeld: false, "elected");
                break;
            case Claimed e:
                Restate(at, Known(at, e.Id), isHeld: false, $"claimed: trade {e.Trade}");
                break;
            case Linked e:
                Restate(at, Known(at, e.Id), isHeld: true, "linked");
                break;
            case LinkReturned e:
                Restate(at, Known(at, e.Id), isHeld: true, "link-returned");
                break;
        }
    }

    /// <summary>The ClOrdID of the request, if it is about this order. It then needs no other answer.</summary>
    private string? Answer(Request? cause, TrackedOrder order)
    {
        if (cause is null || (!isCopy && cause.Order != order.Key))
            return null;
        cause.IsAnswered = true;
        return cause.Id;
    }

    private void OnAccepted(Arrival at, Accepted e, Request? cause)
    {
        var order = isCopy ? NewOrder(at, e) : Known(at, e.Id);
        if (order is not { IsLive: true, IsAccepted: false })
            return;

        order.ClOrdId = Answer(cause, order) ?? order.ClOrdId;
        (order.IsAccepted, order.Account, order.IsHeld) = (true, e.Account, !e.Stop.IsZero || e.Tif == TimeInForce.Close);
        Send(order, Describe(at, order, ExecType.NEW));
    }

    private static TrackedOrder NewOrder(Arrival at, Accepted e) => new()
    {
        Partition = at.Partition,
        Member = e.Member,
        Id = e.Id,
        Series = e.Series,
        Side = e.Side,
        Price = e.Price.Dollars,
        Stop = e.Stop.Dollars,
        Tif = e.Tif,
        Qty = e.Leaves.Contracts,
        Leaves = e.Leaves.Contracts,
    };

    private void OnCancelled(Arrival at, Cancelled e, TrackedOrder order, Request? cause)
    {
        order.Leaves = e.Leaves.Contracts;
        if (order.Leaves > 0)
        {
            order.GiveUp(e.Qty.Contracts);
            Send(order, Describe(at, order, ExecType.RESTATED)
                .Set(Tags.ExecRestatementReason, PartialDecline)
                .Set(Tags.Text, Words.Of(e.Reason)));
            return;
        }

        var isAskedFor = e.Reason == CancelReason.Requested
            && cause?.Type is MsgType.ORDER_CANCEL_REQUEST or MsgType.ORDER_CANCEL_REPLACE_REQUEST;
        var (previous, asked) = (order.ClOrdId, order.PendingCancel ?? (isAskedFor ? Answer(cause, order) : null));
        var hasExpired = e.Reason == CancelReason.Expired;
        (order.ClOrdId, order.PendingCancel, order.End) = (asked ?? previous, null, hasExpired ? OrdStatus.EXPIRED : OrdStatus.CANCELED);
        Send(order, Describe(at, order, hasExpired ? ExecType.EXPIRED : ExecType.CANCELED)
            .Set(Tags.OrigClOrdID, asked is null ? null : previous)
            .Set(Tags.Text, Words.Of(e.Reason)));
    }

    private void OnFill(Arrival at, Fill e, TrackedOrder order)
    {
        (order.Filled, order.Leaves) = (order.Filled + e.Qty.Contracts, e.Leaves.Contracts);
        order.Value += e.Qty.Contracts * e.Price.Dollars;
        if (order.Leaves == 0)
            order.End = OrdStatus.FILLED;

        var lostCancel = order.IsLive ? null : order.PendingCancel;
        order.PendingCancel = order.IsLive ? order.PendingCancel : null;
        Send(order, DescribeTrade(at, order, ExecType.TRADE, e.Trade, e.Price, e.Qty).Set(Tags.Text, Words.Of(e.Rule)));
        if (lostCancel is not null)
        {
            var tooLate = Refusal.Of(RejectReason.UnknownOrder, "the order has filled");
            send(Reports.CancelReject(MsgType.ORDER_CANCEL_REQUEST, lostCancel, order.ClOrdId, order, tooLate));
        }
    }

    private void OnBust(Arrival at, FillBusted e, TrackedOrder order)
    {
        order.Filled -= e.Qty.Contracts;
        order.Value -= e.Qty.Contracts * e.Price.Dollars;
        if (order.IsLive)
            order.GiveUp(e.Qty.Contracts);
        else if (order.End == OrdStatus.FILLED)
            order.End = OrdStatus.CANCELED;
        Send(order, DescribeTrade(at, order, ExecType.TRADE_CANCEL, e.Trade, e.Price, e.Qty));
    }

    private void Restate(Arrival at, TrackedOrder? order, bool isHeld, string text)
    {
        if (order is not { IsLive: true })
            return;
        order.IsHeld = isHeld;
        Send(order, Describe(at, order, ExecType.RESTATED).Set(Tags.ExecRestatementReason, ExchangeOption).Set(Tags.Text, text));
    }

    private static FixMessage Describe(Arrival at, TrackedOrder order, char type) => Reports.Execution(order, type, at.ExecId, at.Time);

    private FixMessage DescribeTrade(Arrival at, TrackedOrder order, char type, long trade, Price price, Quantity qty)
    {
        var report = Describe(at, order, type).Set(Tags.LastPx, price.Dollars).Set(Tags.LastQty, qty.Contracts);
        if (trade == 0)
            return report;

        var key = $"{order.Key}:{trade}:{(int)order.Side}";
        if (type != ExecType.TRADE)
            report.Set(Tags.ExecRefID, ledger.Fills.Find(key)?.ExecId ?? Reports.NoId);
        ledger.Fills.Put(key, new TrackedFill(at.ExecId, Ledger.Now));
        return report.Set(Tags.SecondaryExecID, trade.ToString(CultureInfo.InvariantCulture));
    }

    private void Send(TrackedOrder order, FixMessage report)
    {
        order.Touched = Ledger.Now;
        if (order.Id != 0)
            ledger.Orders.Put(order.Key, order);
        send(isCopy ? report.AsCopy(order.Member) : report);
    }

    private TrackedOrder? Known(Arrival at, ulong id) => ledger.Orders.Find(TrackedOrder.KeyOf(at.Partition, at.Event.Record.Member, id));

    /// <summary>
    /// The order, or null if it is no business of this session. A side of a quote, an order older than a drop copy and one too old to
    /// be remembered are made up from what the event says.
    /// </summary>
    private TrackedOrder? Find(
        Arrival at, ulong id, Side side, Quantity qty, Price price = default, Account account = default, bool isFilled = false)
    {
        if (id != 0 && Known(at, id) is { } order)
            return order;

        var series = at.Event.Record.Series;
        var quote = id == 0 ? ledger.Quotes.Find(series.ToString()) : null;
        if (!isCopy && quote is null && !ledger.Position.HasIssued(id))
            return null;

        return new TrackedOrder
        {
            Partition = at.Partition,
            Member = at.Event.Record.Member,
            Id = id,
            ClOrdId = quote?.EntryId ?? quote?.QuoteId,
            Series = series,
            Side = side,
            Account = account,
            Price = price.Dollars,
            Qty = qty.Contracts,
            Leaves = isFilled ? 0 : qty.Contracts,
            Filled = isFilled ? qty.Contracts : 0,
            Value = isFilled ? qty.Contracts * price.Dollars : 0,
            End = isFilled ? OrdStatus.FILLED : null,
            IsAccepted = true,
        };
    }
}
