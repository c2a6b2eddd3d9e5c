namespace Ante.Gateway;

/// <summary>A trading session. It routes each message and event to the handler for orders, mass cancels or quotes.</summary>
internal sealed class TradingHandler(SessionStore store, ExchangeConnections exchange, MessageSender sender, GatewayOptions options)
    : ISessionHandler
{
    private readonly OrderHandler _orders = new(store, exchange, sender.Send, options);
    private readonly MassCancelHandler _massCancels = new(exchange, sender.Send, options);
    private readonly QuoteHandler _quotes = new(store, exchange, new QuoteReporter(store, sender.Send), options);
    private readonly OrderReporter _orderReporter = new(store, isCopy: false, sender.Send);
    private readonly QuoteReporter _quoteReporter = new(store, sender.Send);

    public async ValueTask<bool> HandleAsync(ReceivedMessage message)
    {
        switch (message.Type)
        {
            case MsgType.ORDER_SINGLE or MsgType.NEW_ORDER_MULTILEG:
                await _orders.EnterAsync(message);
                return true;
            case MsgType.ORDER_CANCEL_REQUEST or MsgType.ORDER_CANCEL_REPLACE_REQUEST or MsgType.MULTILEG_ORDER_CANCEL_REPLACE:
                await _orders.ChangeAsync(message);
                return true;
            case MsgType.ORDER_STATUS_REQUEST:
                _orders.ReportStatus(message.Fields);
                return true;
            case MsgType.ORDER_MASS_STATUS_REQUEST:
                sender.SendLong(_orders.MassStatus(message.Fields));
                return true;
            case MsgType.ORDER_MASS_CANCEL_REQUEST:
                await _massCancels.CancelAsync(message);
                return true;
            case MsgType.QUOTE or MsgType.MASS_QUOTE or MsgType.QUOTE_CANCEL:
                await _quotes.HandleAsync(message);
                return true;
            default:
                return false;
        }
    }

    public void OnRecovered(Request request, TrackedOrder? newOrder)
    {
        options.Metrics.Add(GatewayCounter.RecoveredRequests);
        if (request.Order is not null)
            _orders.Remember(request, newOrder);
    }

    public void OnEvent(in EventContext context)
    {
        switch (context.Event.Fields, context.Request)
        {
            case (Rejected e, { Order: not null } request):
                _orders.Reject(request, Rejection.Of(e.Reason), context);
                break;
            case (Rejected e, { Entries: not null }):
                QuoteReporter.OnRejected(context, e);
                break;
            case (Rejected e, { } request):
                request.Rejection = Rejection.Of(e.Reason);
                break;
            case (MassCancelled e, { } request):
                (request.OrdersCancelled, request.OrdersLeft) = (request.OrdersCancelled + e.Orders, request.OrdersLeft + e.Left);
                break;
            case (Accepted e, null) when context.Event.Input is not null:
                // Another gateway entered it with no memo, after this store was backed up. Its fills must still be reported.
                store.Progress.TryClaim(e.Id);
                break;
            default:
                _quoteReporter.Report(context);
                _orderReporter.Report(context, context.Request);
                break;
        }
    }

    public void OnCompleted(Request request)
    {
        if (request.Order is not null)
            _orders.OnCompleted(request);
        else if (request.Entries is not null)
            _quoteReporter.OnCompleted(request);
        else
            _massCancels.OnCompleted(request);
    }
}
