using Ante.Gateway.Fix;
using Ante.Gateway.Sessions;
using Ante.Gateway.Storage;
using Ante.Messages;
using ExecType = QuickFix.Fields.ExecType;
using OrdStatus = QuickFix.Fields.OrdStatus;

namespace Ante.Gateway.Trading;

/// <summary>Turns a client's orders, cancels and replaces into commands, and tells it of those that were refused.</summary>
internal sealed class OrderDesk(Ledger ledger, ExchangeLinks exchange, Action<FixMessage> send)
{
    /// <summary>Many systems start their ClOrdIDs over each day, some without resetting their sequence numbers.</summary>
    private static readonly TimeSpan NameReserved = TimeSpan.FromHours(12);

    public async ValueTask EnterAsync(FixMessage message)
    {
        try
        {
            if (AnswerIfResent(message))
                return;

            var clOrdId = ReadUnusedId(message);
            var terms = OrderTerms.Read(message) with { Id = ledger.Position.NewId() };
            var order = new TrackedOrder
            {
                Partition = await exchange.PartitionOfAsync(terms.Series),
                Member = exchange.Member,
                Id = terms.Id,
                ClOrdId = clOrdId,
                Series = terms.Series,
                SentSymbol = message.Find(Tags.Symbol),
                SentAccount = message.IsSetField(Tags.Account) ? message.ReadId(Tags.Account) : null,
                Side = terms.Side,
                Qty = terms.Qty.Contracts,
                Leaves = terms.Qty.Contracts,
                Price = terms.Price.Value.Dollars,
                Stop = terms.Stop.Value.Dollars,
                Tif = terms.Tif,
                Account = terms.Account,
            };
            Submit(new Request { Type = MsgType.ORDER_SINGLE, Id = clOrdId, Order = order.Key }, order, terms);
            ledger.Orders.Put(order.Key, order);
        }
        catch (RefusedException refused)
        {
            send(Reports.NoOrder(message, ExecType.REJECTED, NewExecId(), refused.Refusal));
        }
    }

    /// <summary>A cancel or a replace.</summary>
    public void Change(FixMessage message)
    {
        var (type, origClOrdId) = (FixFields.TypeOf(message), message.Need(Tags.OrigClOrdID));
        var order = Find(origClOrdId);
        try
        {
            if (AnswerIfResent(message))
                return;
            if (order is null)
                throw new RefusedException(RejectReason.UnknownOrder, "this session has no order with that OrigClOrdID (41)");

            var request = new Request { Type = type, Id = ReadUnusedId(message), OrigClOrdId = origClOrdId, Order = order.Key };
            if (!order.IsLive)
                throw new RefusedException(RejectReason.UnknownOrder, "the order has ended");
            if (order.PendingCancel is not null)
                throw new RefusedException(RejectReason.Duplicate, "a cancel of the order is pending");

            if (type == MsgType.ORDER_CANCEL_REQUEST)
                Submit(request, order, new Cancel(order.Id));
            else
                Submit(request, order, ReadReplace(message, order));
        }
        catch (RefusedException refused)
        {
            send(Reports.CancelReject(type, message.Need(Tags.ClOrdID), origClOrdId, order, refused.Refusal));
        }
    }

    public void TellStatus(FixMessage message)
    {
        var report = Find(message.Need(Tags.ClOrdID)) is { } order
            ? Reports.Status(order)
            : Reports.NoOrder(message, ExecType.ORDER_STATUS, Reports.StatusExecId, Refusal.Of(RejectReason.UnknownOrder));
        send(report.Echo(message, Tags.OrdStatusReqID));
    }

    /// <exception cref="RefusedException">The request is not for all orders, or for those of one series.</exception>
    public void TellMassStatus(FixMessage message)
    {
        var series = message.Need(Tags.MassStatusReqType) switch
        {
            "7" => default,
            "1" => message.ReadSeries(),
            _ => throw new RefusedException(RejectReason.BadScope, "MassStatusReqType (585) must be 1 or 7"),
        };
        var reports = ledger.Orders.Rows.Where(order => order.IsLive && (series.IsEmpty || order.Series == series))
            .OrderBy(order => order.Id)
            .Select(Reports.Status).ToList();
        var count = reports.Count;
        if (count == 0)
            reports.Add(Reports.NoOrder(message, ExecType.ORDER_STATUS, Reports.StatusExecId, Refusal.Of(RejectReason.UnknownOrder)));
        foreach (var report in reports)
        {
            report.Echo(message, Tags.MassStatusReqID).Set(Tags.TotNumReports, count);
            send(report.Set(Tags.LastRptRequested, report == reports[^1]));
        }
    }

    public void Refuse(Request request, Refusal refusal, string? execId = null, Timestamp? time = null)
    {
        request.IsAnswered = true;
        var order = ledger.Orders.Find(request.Order!);
        if (request.Type != MsgType.ORDER_SINGLE)
        {
            send(Reports.CancelReject(request.Type, request.Id, request.OrigClOrdId, order, refusal));
            return;
        }

        (order!.End, order.Leaves, order.Touched) = (OrdStatus.REJECTED, 0, Ledger.Now);
        ledger.Orders.Put(order.Key, order);
        send(Reports.Execution(order, ExecType.REJECTED, execId ?? NewExecId(), time ?? Reports.Now).Because(refusal));
    }

    /// <summary>The exchange has said all that it will about a request. Silence about a cancel means that it waits.</summary>
    public void Finish(Request request)
    {
        if (request.IsAnswered)
            return;

        var order = ledger.Orders.Find(request.Order!);
        if (request.Refusal is not null || request.Type == MsgType.ORDER_SINGLE || order is not { IsLive: true, PendingCancel: null })
        {
            Refuse(request, request.Refusal ?? (order?.PendingCancel is null ? Refusal.NotTaken : Refusal.Of(RejectReason.Duplicate)));
            return;
        }

        order.PendingCancel = request.Id;
        ledger.Orders.Put(order.Key, order);
        send(Reports.Execution(order, ExecType.PENDING_CANCEL, NewExecId(), Reports.Now)
            .Set(Tags.ClOrdID, request.Id).Set(Tags.OrigClOrdID, order.ClOrdId));
    }

    private static Replace ReadReplace(FixMessage message, TrackedOrder order)
    {
        var terms = OrderTerms.Read(message);
        var keepsItsKind = terms.Series == order.Series && terms.Side == order.Side && terms.Stop.Value.Dollars == order.Stop
            && (terms.Tif == order.Tif || !message.IsSetField(Tags.TimeInForce))
            && (terms.Account == order.Account || order.Account == Account.MarketMaker || !message.IsSetField(Tags.OrderCapacity))
            && (terms.Price.HasValue || order.Price == 0);
        return keepsItsKind
            ? new Replace(order.Id, Qty: terms.Qty + order.GivenUp, Price: terms.Price)
            : throw new RefusedException(RejectReason.BadOrderType, "a replace can change only OrderQty (38) and Price (44)");
    }

    private string NewExecId() => $"G{ledger.Position.NewId()}";

    private TrackedOrder? Find(string clOrdId) => ledger.Names.Find(clOrdId) is { } name ? ledger.Orders.Find(name.Order) : null;

    /// <summary>A message that the client marks as perhaps sent before, and that was, gets its order's status.</summary>
    private bool AnswerIfResent(FixMessage message)
    {
        if (message.Header.Find(Tags.PossResend) != "Y" || Find(message.Need(Tags.ClOrdID)) is not { } order)
            return false;

        send(Reports.Status(order));
        return true;
    }

    private string ReadUnusedId(FixMessage message)
    {
        var clOrdId = message.ReadId(Tags.ClOrdID);
        var isTaken = ledger.Names.Find(clOrdId) is { } name
            && ((name.Resets == ledger.Position.Resets && Ledger.Now - name.Time < NameReserved.TotalMilliseconds)
                || (ledger.Orders.Find(name.Order) is { IsLive: true } order && order.IsCalled(clOrdId)));
        return isTaken ? throw new RefusedException(RejectReason.DuplicateId, "that ClOrdID (11) has been used") : clOrdId;
    }

    private void Submit<T>(Request request, TrackedOrder order, in T command)
        where T : unmanaged, ICommand
    {
        request.Add(order.Partition, command);
        ledger.Names.Put(request.Id, new OrderName(order.Key, Ledger.Now, ledger.Position.Resets));
        exchange.Submit(request);
    }
}
