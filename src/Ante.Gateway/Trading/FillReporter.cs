using Ante.Messages.Text;
using ExecType = QuickFix.Fields.ExecType;

namespace Ante.Gateway;

/// <summary>Reports the fills of orders, legs, quotes and crowd answers, and their busts and adjustments.</summary>
internal sealed class FillReporter(SessionStore store, bool isCopy, Action<FixWriter> send)
{
    private static readonly string[] RuleNames = [.. Enumerable.Range(0, 256).Select(rule => Words.Of((FillRule)rule))];

    private readonly OrderFinder _orders = new(store, isCopy);
    private readonly SpreadReporter _spreads = new(store, isCopy, send);

    public void Report(in EventContext context)
    {
        switch (context.Event.Fields)
        {
            case Fill e when e.Source == FillSource.Answer:
                // An answer is not an order: its leaves may count a spread's units, and no event says when they lapse.
                if (_orders.Part(context, e.Id, e.Side, e.Qty, e.Price, e.Account) is { } answer)
                    OnFill(context, e with { Leaves = 0 }, AsCrowdAnswer(answer));
                break;
            case Fill e when _orders.Part(context, e.Id, e.Side, e.Qty + e.Leaves, e.Price, e.Account) is { } order:
                OnFill(context, e, order);
                break;
            case FillBusted e when FindFilled(context, e.Id, e.Side, e.Qty, e.Price, e.Trade) is { } order:
                order.RemoveFill(e.Qty.Contracts, e.Price.Dollars);
                var busted = Correct(context, order, ExecType.TRADE_CANCEL, e.Trade, e.Price, e.Qty);
                if (order.IsLeg)
                    _spreads.OnLegBusted(context, order, busted, e);
                _orders.Save(order);
                break;
            case FillAdjusted e when FindFilled(context, e.Id, e.Side, e.Qty, e.Price, e.Trade) is { } order:
                order.Value += e.Qty.Contracts * (e.NewPrice - e.Price).Dollars;
                var adjusted = Correct(context, order, ExecType.TRADE_CORRECT, e.Trade, e.NewPrice, e.Qty);
                if (order.IsLeg)
                    _spreads.OnLegAdjusted(context, order, adjusted, e);
                _orders.Save(order);
                break;
        }
    }

    /// <summary>A member's quote and its crowd answer can fill in the same trade. A bust tells them apart only by size.</summary>
    private static string KeyOf(TrackedOrder order, long trade, Quantity answerQty) =>
        string.Create(null, stackalloc char[128], $"{order.Key}:{trade}:{(int)order.Side}")
        + (answerQty.IsZero ? "" : $":answer:{answerQty}");

    private static TrackedOrder AsCrowdAnswer(TrackedOrder order)
    {
        (order.IsCrowdAnswer, order.ClOrdId) = (true, null);
        return order;
    }

    private void OnFill(in EventContext context, Fill e, TrackedOrder order)
    {
        order.FirstTrade = order.Filled == 0 ? e.Trade : Math.Min(order.FirstTrade, e.Trade);
        order.AddFill(e.Qty.Contracts, e.Price.Dollars, e.Leaves.Contracts * (order.IsLeg ? order.Ratio : 1));
        var lostCancel = order.IsLive ? null : order.PendingCancel;
        order.PendingCancel = order.IsLive ? order.PendingCancel : null;
        var fill = new TrackedFill { Execution = order.IsLeg ? SpreadReporter.ExecutionOf(order.Whole, e.Trade) : 0 };
        send(Describe(context, order, ExecType.TRADE, e.Trade, e.Price, e.Qty, fill).Set(Tags.Text, RuleNames[(byte)e.Rule]));
        if (order.IsLeg)
            _spreads.OnLegFilled(context, order, e);
        _orders.Save(order);
        if (lostCancel is null)
            return;

        var cancel = new Request { Type = MsgType.ORDER_CANCEL_REQUEST, Id = lostCancel, Route = order.Route };
        send(Reports.CancelReject(cancel, order, Rejection.Of(RejectReason.UnknownOrder, "the order has filled")));
    }

    private TrackedFill Correct(in EventContext context, TrackedOrder order, char type, long trade, Price price, Quantity qty)
    {
        var fill = store.Fills.Find(KeyOf(order, trade, order.IsCrowdAnswer ? qty : default)) ?? new TrackedFill();
        var corrected = fill.ExecId;
        send(Describe(context, order, type, trade, price, qty, fill).Set(Tags.ExecRefID, corrected));
        return fill;
    }

    /// <summary>Also notes the report as the one that the next correction of the fill must refer to.</summary>
    private FixWriter Describe(
        in EventContext context, TrackedOrder order, char type, long trade, Price price, Quantity qty, TrackedFill fill)
    {
        (fill.ExecId, fill.Seq) = (context.ExecId, order.IsCrowdAnswer ? context.Seq : 0);
        var report = Reports.Execution(order, type, fill.ExecId, context.Time, isCopy)
            .Set(Tags.LastPx, price.Dollars).Set(Tags.LastQty, qty.Contracts);
        if (trade == 0)
            return report;

        store.Fills.Put(KeyOf(order, trade, order.IsCrowdAnswer ? qty : default), fill, isHistory: true);
        return report.Set(Tags.SecondaryExecID, trade);
    }

    /// <summary>The order that a bust or an adjustment is about. One command can name a member's answer only once.</summary>
    private TrackedOrder? FindFilled(in EventContext context, ulong id, Side side, Quantity qty, Price price, long trade) =>
        _orders.Part(context, id, side, qty, price, default, corrected: trade) is var order && order is not null && id == 0
        && store.Fills.Find(KeyOf(order, trade, qty)) is { } answer && answer.Seq != context.Seq
            ? AsCrowdAnswer(order)
            : order;
}
