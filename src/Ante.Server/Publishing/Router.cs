using Ante.Server.Feed;
using Ante.Server.Sequencing;

namespace Ante.Server.Publishing;

/// <summary>
/// Routes each durable event to the live sessions that may see it and want it. Other sessions add nothing to the event's cost.
/// </summary>
internal sealed class Router(EventHistory history)
{
    /// <summary>A login's sessions together are given this much of a batch live, and four times the batch's own size.</summary>
    private const int CreditPerBatch = 512 * 1024;

    private static readonly Audience[] Audiences = Enum.GetValues<Audience>();

    private readonly Dictionary<uint, Subscription> _byOrigin = [];

    /// <summary>For each audience, the sessions that follow all of it.</summary>
    private readonly List<Subscription>[] _byAudience =
        [.. Enumerable.Range(0, (int)Audiences.Max() + 1).Select(_ => new List<Subscription>())];

    /// <summary>The sessions that follow the events that name their member.</summary>
    private readonly Dictionary<Name, List<Subscription>> _byMember = [];

    private readonly List<Subscription> _fallen = new(64);
    private Name _lastMember;
    private List<Subscription>? _ofLastMember;
    private long _batch;
    private long _credit;

    /// <summary>Adds a session that has become live.</summary>
    public void Add(Subscription subscription)
    {
        var viewer = subscription.Viewer;
        _byOrigin.Add(subscription.Session.Origin, subscription);
        foreach (var audience in Audiences)
        {
            if (subscription.Follows(audience) && viewer.SeesAll(audience))
                _byAudience[(int)audience].Add(subscription);
        }

        if (!subscription.Follows(Audience.Member))
            return;
        if (!_byMember.TryGetValue(viewer.Member, out var ofMember))
            _byMember[viewer.Member] = ofMember = [];
        ofMember.Add(subscription);
        (_lastMember, _ofLastMember) = (default, null);
    }

    public void Remove(Subscription subscription)
    {
        _byOrigin.Remove(subscription.Session.Origin);
        _byMember.GetValueOrDefault(subscription.Viewer.Member)?.Remove(subscription);
        foreach (var subscriptions in _byAudience)
            subscriptions.Remove(subscription);
    }

    /// <summary>Adds a batch's events to the history and the feed, and gives them to the live sessions.</summary>
    public void Route(Batch batch, MarketFeed? feed)
    {
        (_batch, _credit) = (_batch + 1, CreditPerBatch + (4L * batch.Events.Bytes.Length));
        var (origin, sender) = (0u, (Subscription?)null);
        for (var caused = new CausedEvents(batch.FirstSeq, batch.Commands.Bytes, batch.Events.Bytes); caused.MoveNext();)
        {
            var cause = caused.Cause;
            if (cause.Origin != origin)
                (origin, sender) = (cause.Origin, _byOrigin.GetValueOrDefault(cause.Origin));
            history.Add(cause, caused.Event);
            Route(caused.Event, cause, sender, feed);
            if (_fallen.Count == 0)
                continue;

            foreach (var subscription in _fallen)
                Remove(subscription);
            _fallen.Clear();
            sender = _byOrigin.GetValueOrDefault(origin);
        }
    }

    private void Route(EventRecord record, Cause cause, Subscription? sender, MarketFeed? feed)
    {
        var audience = record.Audience;
        var member = audience is Audience.Member or Audience.Linkage ? record.Member : default;
        if (sender is not null && sender.Takes(audience, member, isReply: true))
            Push(sender, record, cause);

        foreach (var subscription in _byAudience[(int)audience])
        {
            if (subscription != sender)
                Push(subscription, record, cause);
        }

        if (feed is not null && audience is Audience.Public or Audience.Depth)
            feed.Add(record);
        if (member.IsEmpty)
            return;

        if (member != _lastMember)
            (_lastMember, _ofLastMember) = (member, _byMember.GetValueOrDefault(member));
        if (_ofLastMember is null)
            return;
        foreach (var subscription in _ofLastMember)
        {
            if (subscription != sender && !subscription.Viewer.SeesAll(audience))
                Push(subscription, record, cause);
        }
    }

    private void Push(Subscription subscription, EventRecord record, Cause cause)
    {
        if (!subscription.TryPush(record, cause, _batch, _credit))
            _fallen.Add(subscription);
    }
}
