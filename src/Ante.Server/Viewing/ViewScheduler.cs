using System.Diagnostics;
using Ante.Engine;
using Ante.Server.Publishing;
using Ante.Server.Sequencing;

namespace Ante.Server.Viewing;

/// <summary>
/// Answers requests for views, taking logins in turn, in at most a tenth of the sequencer's time however many are asked for. Answers go at
/// the end of a batch, so they are sent only once all that they show is durable.
/// </summary>
internal sealed class ViewScheduler(
    Exchange exchange, PositionViews positions, DaemonClock clock, SessionTable sessions, DaemonContext context)
{
    /// <summary>
    /// While this much waits to be sent to all clients together, only logins with next to nothing unsent are given views.
    /// </summary>
    private const long MaxUnsentBytes = 256 << 20;
    private const long MaxUnsentBytesPerLogin = 32 << 20;

    private static readonly long WatchInterval = Stopwatch.Frequency / 10;

    /// <summary>Views may take this long in one go, and one login's a quarter of it.</summary>
    private static readonly long TimeSlice = Stopwatch.Frequency / 500;

    private readonly ViewBuilder _builder = new(exchange.Views, positions);
    private readonly Dictionary<LoginState, ViewQueue> _byLogin = [];
    private readonly Queue<ViewQueue> _turns = [];
    private readonly List<FeedSnapshotRequest> _feedRequests = [];
    private readonly TokenBucket _feedRows = new(context.Options.ViewRate, TimeProvider.System);
    private long _unsentBytes;
    private long _due = long.MaxValue;
    private long _pausedUntil;

    public long MillisecondsToDue =>
        _due == long.MaxValue ? _due : (long)Math.Ceiling(Stopwatch.GetElapsedTime(Stopwatch.GetTimestamp(), _due).TotalMilliseconds);

    /// <summary>False if the session waits for too many.</summary>
    public bool TryEnqueue(Session session, ViewQuery query)
    {
        if (!_byLogin.TryGetValue(session.Shared, out var queue))
            _byLogin[session.Shared] = queue = new ViewQueue(session.Viewer.IsStaff ? int.MaxValue : context.Options.ViewRate);
        if (!queue.IsQueued)
            _turns.Enqueue(queue);
        queue.IsQueued = true;
        if (queue.GetOrAdd(session, query.Asked.Id) is not { } view)
            return false;

        (view.Query, view.CheckedAtEvent) = (query, -1);
        view.NotBefore = query.Asked.Known == 0 ? 0 : NextCheck(Stopwatch.GetTimestamp());
        queue.Due = Math.Min(queue.Due, view.NotBefore);
        Schedule(queue.Due);
        return true;
    }

    /// <summary>
    /// Withdraws the views that a session only watches. If it waits for others, returns true, and ends it when they are answered.
    /// </summary>
    public bool TryPutOffLogout(Session session)
    {
        var queue = _byLogin.GetValueOrDefault(session.Shared);
        queue?.RemoveAll(session, static asked => asked.Known != 0);
        return session.IsLeaving = queue is not null && queue.Has(session);
    }

    public void Enqueue(FeedSnapshotRequest request)
    {
        _feedRequests.Add(request);
        Schedule(0);
    }

    /// <summary>To be called when the batch has all its inputs.</summary>
    public void Answer(Batch batch)
    {
        if (_due != long.MaxValue && Stopwatch.GetTimestamp() >= _due)
            AnswerDue(batch);
        foreach (var change in batch.SessionChanges)
        {
            if (change.Close is not null)
                _byLogin.GetValueOrDefault(change.Session.Shared)?.RemoveAll(change.Session, static _ => true);
        }
    }

    private void AnswerDue(Batch batch)
    {
        var start = Stopwatch.GetTimestamp();
        CountUnsent();
        var due = _feedRequests.Count == 0 || TryAnswerFeed(batch) ? long.MaxValue : NextCheck(start);
        var left = _turns.Count;
        for (var isFirst = true; left > 0 && (isFirst || Stopwatch.GetTimestamp() - start < TimeSlice); left--, isFirst = false)
        {
            var queue = _turns.Dequeue();
            if (queue.Due <= start)
                TakeTurn(queue, batch);
            queue.IsQueued = queue.Waiting.Count > 0;
            if (queue.IsQueued)
                _turns.Enqueue(queue);
            due = Math.Min(due, queue.Due);
        }

        var end = Stopwatch.GetTimestamp();
        (_pausedUntil, _due) = (end + (9 * (end - start)), long.MaxValue);
        Schedule(left > 0 ? 0 : due);
    }

    /// <summary>
    /// Watched views are all checked at the same moments, so that an idle daemon wakes for them ten times a second in all.
    /// </summary>
    private static long NextCheck(long now) => ((now / WatchInterval) + 1) * WatchInterval;

    private void Schedule(long time) => _due = Math.Max(Math.Min(_due, time), _pausedUntil);

    private void CountUnsent()
    {
        foreach (var queue in _turns)
            queue.UnsentBytes = 0;
        _unsentBytes = 0;
        foreach (var session in sessions.All)
        {
            _unsentBytes += session.Outbound.UnsentBytes;
            _byLogin.GetValueOrDefault(session.Shared)?.UnsentBytes += session.Outbound.UnsentBytes;
        }
    }

    /// <summary>Anyone may ask for the feed's snapshot, so all who do share one login's rate of rows, and one answer.</summary>
    private bool TryAnswerFeed(Batch batch)
    {
        // A snapshot for readers that have given up would pause matching, and use up the rate, for nothing.
        _feedRequests.RemoveAll(static request => request.Answer.Task.IsCanceled);
        if (_feedRequests.Count == 0)
            return true;
        if (_feedRows.Refill() == 0)
            return false;

        var rows = new EventBuffer();
        exchange.Views.Market(rows);
        foreach (var optionClass in context.Options.FeedDepth ? exchange.Views.Classes : [])
            exchange.Views.Depth(optionClass.Name, rows);
        _feedRows.Take(ViewBuilder.CountRows(rows));
        batch.FeedSnapshot = new FeedSnapshot(rows, [.. _feedRequests]);
        _feedRequests.Clear();
        return true;
    }

    private void TakeTurn(ViewQueue queue, Batch batch)
    {
        var (start, left) = (Stopwatch.GetTimestamp(), queue.Waiting.Count);
        queue.Due = long.MaxValue;
        for (var now = start; left > 0 && now - start < TimeSlice / 4; left--, now = Stopwatch.GetTimestamp())
        {
            if (queue.Rows.Refill() == 0)
            {
                queue.Due = NextCheck(now);
                return;
            }

            var view = queue.Rotate();
            if (view.Query.Asked.Kind != ViewKind.None && !Check(view, queue, batch, now))
            {
                queue.Due = Math.Min(queue.Due, view.NotBefore);
                continue;
            }

            queue.Remove(view);
            if (view.Session.IsLeaving && !queue.Has(view.Session))
                sessions.End(view.Session, CloseRequest.Logout);
        }

        if (left > 0)
            queue.Due = 0;
    }

    /// <summary>Answers a view if it is due, has changed, and its client is reading. Says whether it did.</summary>
    private bool Check(PendingView view, ViewQueue queue, Batch batch, long now)
    {
        if (now < view.NotBefore)
            return false;

        var outbound = view.Session.Outbound;
        var loginLimit = _unsentBytes < MaxUnsentBytes ? MaxUnsentBytesPerLogin : Outbound.BacklogBytes;
        var isReading = !outbound.IsLagging && outbound.UnsentBytes < Outbound.BacklogBytes && queue.UnsentBytes < loginLimit;
        view.NotBefore = NextCheck(now);
        return isReading && view.CheckedAtEvent != exchange.EventCount && TryAnswer(view, queue, batch);
    }

    private bool TryAnswer(PendingView view, ViewQueue queue, Batch batch)
    {
        var (asked, packets, before) = (view.Query.Asked, batch.ViewPackets, batch.ViewPackets.Length);
        view.CheckedAtEvent = exchange.EventCount;
        var refusal = _builder.Build(asked.Kind, view.Query.Subject, view.Session.Viewer, batch);
        var digest = _builder.Digest();
        queue.Rows.Take(1 + _builder.RowsRead);
        if (refusal is null && digest == asked.Known)
            return false;

        if (refusal is null && asked.Kind == ViewKind.Status)
            Status.Append(packets, asked.Id, context, sessions.All);
        else if (refusal is null)
            _builder.Send(asked.Id, clock.Now, packets);
        Message.Append(packets, MessageTag.ViewEnd, new ViewEnd(exchange.EventCount + 1, digest, asked.Id), refusal ?? "");

        var length = packets.Length - before;
        batch.Views.Add(new ViewAnswer(view.Session, length));
        view.Session.Outbound.AddViewBytes(length);
        (queue.UnsentBytes, _unsentBytes) = (queue.UnsentBytes + length, _unsentBytes + length);
        return true;
    }
}
