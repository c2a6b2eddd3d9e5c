using Ante.Gateway.Fix;
using Ante.Gateway.Storage;
using Ante.Messages;
using Ante.Messages.Text;

namespace Ante.Gateway.Trading;

/// <summary>Acknowledges quotes, and tells of whatever the exchange does to them.</summary>
internal sealed class QuoteReporter(Ledger ledger, Action<FixMessage> send)
{
    private enum Status
    {
        Accepted = 0,
        CancelledForSeries = 1,
        CancelledForClass = 3,
        CancelledAll = 4,
        Rejected = 5,
        Removed = 6,
        Expired = 7,
        Pending = 10,
        WouldLock = 12,
    }

    public void Report(Arrival at)
    {
        switch (at.Event.Fields)
        {
            // A quote's takes and revisions come before its `quoted`, and are already the new quote's.
            case Fill { Id: 0, Rule: FillRule.Taker } e:
                Adopt(at, e.Series);
                break;
            case QuoteRevised e:
                Adopt(at, e.Series);
                if (Live(e.Series) is { } revised)
                    send(SetSide(Describe(at, revised, Status.WouldLock, "revised"), e.Side, e.Price));
                break;
            case Quoted e when Adopt(at, e.Series) is { } entry:
                entry.IsAnswered = true;
                if (at.Request is { Type: MsgType.QUOTE } request && IsWanted(request, isRefusal: false))
                {
                    var report = Describe(at, Live(e.Series)!, Status.Accepted, null);
                    send(SetSide(SetSide(report, Side.Buy, e.Bid, e.BidSize), Side.Sell, e.Ask, e.AskSize));
                }

                break;
            case QuotePlaced e when Live(e.Series) is { } quote:
                send(SetSide(Describe(at, quote, Status.Accepted, Words.Of(e.Cause)), e.Side, e.Price, e.Size));
                break;
            case QuotePulled e when Live(e.Series) is { } quote:
                if (at.Request?.Type != MsgType.QUOTE_CANCEL || e.Cause != QuoteCause.Requested)
                    send(Describe(at, quote, e.Cause == QuoteCause.Expired ? Status.Expired : Status.Removed, Words.Of(e.Cause)));
                ledger.Quotes.Put(e.Series.ToString(), quote with { Pulled = Ledger.Now });
                break;
            case RiskTripped e when ledger.Quotes.Rows.Count > 0:
                send(StatusReport(Reports.NoId, e.Action == RiskAction.Pull ? Status.CancelledForClass : Status.Pending)
                    .Set(Tags.Symbol, e.Class.ToString())
                    .Set(Tags.TransactTime, at.Time)
                    .Set(Tags.Text, $"risk-tripped: {Words.Of(e.Action)}"));
                break;
        }
    }

    public static void OnRejected(Arrival at, Rejected rejected)
    {
        var refusal = Refusal.Of(rejected.Reason);
        if (at.Request!.Type == MsgType.QUOTE_CANCEL)
        {
            // Cancelling all also names the quotes that were on their way, which may have been refused for the same reason.
            at.Request.Refusal ??= at.Request.Scope == "4" && rejected.Reason != RejectReason.Frozen ? null : refusal;
            return;
        }

        var refused = Unanswered(at).Where(entry => rejected.Series.IsEmpty || entry.Series == rejected.Series);
        foreach (var entry in rejected.Series.IsEmpty ? refused : refused.Take(1))
            (entry.IsAnswered, entry.Refusal) = (true, refusal);
    }

    /// <param name="request">A request of which the exchange has said all that it will.</param>
    /// <param name="sentSymbol">Stands for a series that could not be read.</param>
    public void Finish(Request request, string? sentSymbol = null)
    {
        foreach (var entry in request.Entries!.Where(entry => !entry.IsAnswered))
            entry.Refusal = request.Refusal ?? Refusal.NotTaken;

        var refused = request.Entries!.Where(entry => entry.Refusal is not null).ToList();
        var refusal = request.Refusal ?? refused.FirstOrDefault()?.Refusal;
        if (!IsWanted(request, isRefusal: refusal is not null))
            return;

        if (request.Type != MsgType.QUOTE)
        {
            send(Acknowledgement(request, refused, refusal));
        }
        else if (refusal is not null)
        {
            var report = StatusReport(request.Id, Status.Rejected).Set(Tags.Text, refusal.Text);
            send(refused is [var entry] ? report.SetSeries(entry.Series) : report.Set(Tags.Symbol, sentSymbol ?? "[N/A]"));
        }
    }

    private static bool IsWanted(Request request, bool isRefusal) =>
        request.ResponseLevel switch { "0" => false, "1" => isRefusal, _ => true };

    private static FixMessage Acknowledgement(Request request, List<QuoteEntry> refused, Refusal? refusal)
    {
        var status = refusal is not null && refused.Count == request.Entries!.Count ? Status.Rejected : request.Scope switch
        {
            "1" => Status.CancelledForSeries,
            "3" => Status.CancelledForClass,
            "4" => Status.CancelledAll,
            _ => Status.Accepted,
        };
        var message = FixFields.New(MsgType.MASS_QUOTE_ACKNOWLEDGEMENT)
            .Set(Tags.QuoteID, request.Id)
            .Set(Tags.QuoteStatus, (int)status)
            .Set(Tags.Text, refusal?.Text)
            .Add(refused.GroupBy(entry => entry.SetId).Select(set => new QuickFix.Group(Tags.NoQuoteSets, Tags.QuoteSetID)
                .Set(Tags.QuoteSetID, set.Key)
                .Set(Tags.TotNoQuoteEntries, set.Count())
                .Add(set.Select(RefusedEntry))));
        return status == Status.Rejected ? message.Set(Tags.QuoteRejectReason, refusal!.QuoteCode()) : message;
    }

    private static QuickFix.Group RefusedEntry(QuoteEntry entry) =>
        new QuickFix.Group(Tags.NoQuoteEntries, Tags.QuoteEntryID)
            .Set(Tags.QuoteEntryID, entry.Id)
            .Set(Tags.Symbol, entry.Series.IsEmpty ? null : entry.Series.ToString())
            .Set(Tags.QuoteEntryRejectReason, entry.Refusal!.QuoteCode());

    private static FixMessage StatusReport(string quoteId, Status status) =>
        FixFields.New(MsgType.QUOTE_STATUS_REPORT).Set(Tags.QuoteID, quoteId).Set(Tags.QuoteStatus, (int)status);

    private static FixMessage Describe(Arrival at, TrackedQuote quote, Status status, string? text) =>
        StatusReport(quote.QuoteId, status).SetSeries(quote.Series).Set(Tags.TransactTime, at.Time).Set(Tags.Text, text);

    private static FixMessage SetSide(FixMessage report, Side side, Price price, Quantity? size = null)
    {
        report.Set(side == Side.Buy ? Tags.BidPx : Tags.OfferPx, price.Dollars);
        return size is { } known ? report.Set(side == Side.Buy ? Tags.BidSize : Tags.OfferSize, known.Contracts) : report;
    }

    private static IEnumerable<QuoteEntry> Unanswered(Arrival at) =>
        at.Request?.Entries?.Where(entry => !entry.IsAnswered && at.Request.Parts[entry.Part] == at.Part) ?? [];

    private TrackedQuote? Live(Symbol series) => ledger.Quotes.Find(series.ToString()) is { Pulled: null } quote ? quote : null;

    /// <summary>If the event is about a quote that the request is placing, makes that the session's quote in the series.</summary>
    private QuoteEntry? Adopt(Arrival at, Symbol series)
    {
        var entry = Unanswered(at).FirstOrDefault(entry => entry.Series == series);
        if (entry is not null)
            ledger.Quotes.Put(series.ToString(), new TrackedQuote(series, entry.Class, at.Request!.Id, entry.Id));
        return entry;
    }
}
