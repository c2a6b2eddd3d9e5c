using Ante.Market;
using MDReqRejReason = QuickFix.Fields.MDReqRejReason;

namespace Ante.Gateway;

/// <summary>A session's MarketDataRequests. They last as long as its connection.</summary>
internal sealed class Subscriptions(MarketState market, StrategyIndex strategies, int maxSubjects)
{
    /// <summary>To the same depth or strategies. One event is sent to them all at once, and their messages are large.</summary>
    private const int MaxRepeats = 8;

    private readonly Dictionary<string, Subscription> _byId = [];
    private readonly Dictionary<Subject, List<Subscription>> _bySubject = [];
    private int _subjects;

    public IEnumerable<FixMessage> Answer(FixMessage request)
    {
        var subscription = new Subscription(request);
        var kind = request.Require(Tags.SubscriptionRequestType);
        if (kind == "2")
            return Remove(subscription.Id) ? [] : [Reject(request, null, "no subscription has that MDReqID (262)")];
        if (_byId.ContainsKey(subscription.Id))
            return [Reject(request, MDReqRejReason.DUPLICATE_MDREQID, "a subscription has that MDReqID (262) already")];
        if (subscription.Levels == 0)
            return [Reject(request, MDReqRejReason.UNSUPPORTED_MARKETDEPTH, "MarketDepth (264) must be a number of prices, or 0 for all")];
        if (subscription.IsDeep && request.Find(Tags.AggregatedBook) == "N")
            return [Reject(request, MDReqRejReason.UNSUPPORTED_AGGREGATEDBOOK, "depth is by price: AggregatedBook (266) must be Y")];
        if (!subscription.HasKnownTypes)
            return [Reject(request, MDReqRejReason.UNSUPPORTED_MDENTRYTYPE, "MDEntryType (269) must be 0, 1 or 2")];

        var named = new NamedInstruments(subscription, market, strategies);
        try
        {
            request.ReadId(Tags.MDReqID);
            foreach (var instrument in request.Entries(Tags.NoRelatedSym))
                named.Add(instrument);
        }
        catch (RejectException rejected)
        {
            char? reason = rejected.Rejection.Reason == RejectReason.BadId ? null : MDReqRejReason.UNKNOWN_SYMBOL;
            return [Reject(request, reason, rejected.Rejection.Text)];
        }

        if (subscription.Subjects.Count == 0)
            return [Reject(request, MDReqRejReason.UNKNOWN_SYMBOL, "the request names no series or class")];
        if (subscription.IsDeep && named.WhyNoDepth is { } cause)
            return [Reject(request, MDReqRejReason.UNSUPPORTED_MARKETDEPTH, $"{cause}: MarketDepth (264) must be 1")];
        if (kind == "1" && TryAdd(subscription) is { } limit)
            return [Reject(request, MDReqRejReason.INSUFFICIENT_BANDWIDTH, limit)];
        return named.Snapshots();
    }

    /// <summary>Those that follow any of the subjects, once each.</summary>
    public List<Subscription> To(Subject[] subjects) =>
        [.. subjects.SelectMany(subject => _bySubject.GetValueOrDefault(subject) ?? []).Distinct()];

    private static FixMessage Reject(FixMessage request, char? reason, string text) =>
        FixFields.New(MsgType.MARKET_DATA_REQUEST_REJECT).Echo(request, Tags.MDReqID).Set(Tags.MDReqRejReason, reason?.ToString())
            .Set(Tags.Text, text);

    /// <summary>Returns null if it was added, or else the limit that it would pass.</summary>
    private string? TryAdd(Subscription subscription)
    {
        var subjects = subscription.Subjects.Keys;
        if (_subjects + subjects.Count > maxSubjects)
            return $"a session may follow {maxSubjects} series and classes";
        if (subjects.Any(subject => subject.Kind != SubjectKind.Top && _bySubject.GetValueOrDefault(subject)?.Count >= MaxRepeats))
            return $"a session may subscribe {MaxRepeats} times to the same depth or strategies";

        _byId.Add(subscription.Id, subscription);
        _subjects += subjects.Count;
        foreach (var subject in subjects)
        {
            _bySubject.TryAdd(subject, []);
            _bySubject[subject].Add(subscription);
        }

        return null;
    }

    private bool Remove(string id)
    {
        if (!_byId.Remove(id, out var subscription))
            return false;

        _subjects -= subscription.Subjects.Count;
        foreach (var subject in subscription.Subjects.Keys)
        {
            _bySubject[subject].Remove(subscription);
            if (_bySubject[subject].Count == 0)
                _bySubject.Remove(subject);
        }

        return true;
    }
}
