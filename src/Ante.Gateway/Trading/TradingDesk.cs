using Ante.Gateway.Fix;
using Ante.Gateway.Sessions;
using Ante.Gateway.Storage;
using Ante.Messages;

namespace Ante.Gateway.Trading;

/// <summary>A session that trades: it hands each message and each event to the desk that deals in it.</summary>
internal sealed class TradingDesk : IDesk
{
    private readonly OrderDesk _orders;
    private readonly MassCancelDesk _massCancels;
    private readonly QuoteDesk _quotes;
    private readonly OrderReporter _orderReporter;
    private readonly QuoteReporter _quoteReporter;

    public TradingDesk(Ledger ledger, ExchangeLinks exchange, Action<FixMessage> send)
    {
        (_orderReporter, _quoteReporter) = (new OrderReporter(ledger, isCopy: false, send), new QuoteReporter(ledger, send));
        (_orders, _massCancels) = (new OrderDesk(ledger, exchange, send), new MassCancelDesk(exchange, send));
        _quotes = new QuoteDesk(ledger, exchange, _quoteReporter);
    }

    public async ValueTask<bool> TakeAsync(FixMessage message)
    {
        switch (FixFields.TypeOf(message))
        {
            case MsgType.ORDER_SINGLE:
                await _orders.EnterAsync(message);
                return true;
            case MsgType.ORDER_CANCEL_REQUEST or MsgType.ORDER_CANCEL_REPLACE_REQUEST:
                _orders.Change(message);
                return true;
            case MsgType.ORDER_STATUS_REQUEST:
                _orders.TellStatus(message);
                return true;
            case MsgType.ORDER_MASS_STATUS_REQUEST:
                _orders.TellMassStatus(message);
                return true;
            case MsgType.ORDER_MASS_CANCEL_REQUEST:
                await _massCancels.CancelAsync(message);
                return true;
            case MsgType.QUOTE or MsgType.MASS_QUOTE or MsgType.QUOTE_CANCEL:
                await _quotes.TakeAsync(message);
                return true;
            default:
                return false;
        }
    }

    public void OnEvent(Arrival at)
    {
        switch (at.Event.Fields, at.Request)
        {
            case (Rejected e, { Order: not null } request):
                _orders.Refuse(request, Refusal.Of(e.Reason), at.ExecId, at.Time);
                break;
            case (Rejected e, { Entries: not null }):
                QuoteReporter.OnRejected(at, e);
                break;
            case (Rejected e, { } request):
                request.Refusal = Refusal.Of(e.Reason);
                break;
            case (MassCancelled e, { } request):
                (request.OrdersCancelled, request.OrdersLeft) = (request.OrdersCancelled + e.Orders, request.OrdersLeft + e.Left);
                break;
            default:
                _quoteReporter.Report(at);
                _orderReporter.Report(at, at.Request);
                break;
        }
    }

    public void Finish(Request request)
    {
        if (request.Order is not null)
            _orders.Finish(request);
        else if (request.Entries is not null)
            _quoteReporter.Finish(request);
        else
            _massCancels.Finish(request);
    }
}
