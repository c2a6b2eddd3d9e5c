using System.Runtime.CompilerServices;

namespace Ante.Server.Publishing;

/// <summary>
/// A session's place in the events. It is live while it is given events as they are published. Otherwise it is behind, and catches up
/// from the history or from the journal.
/// </summary>
internal sealed class Subscription(Session session, EventHistory history)
{
    private readonly Outbound _outbound = session.Outbound;
    private readonly SendShare _share = session.Shared.SendShare;
    private readonly Viewer _viewer = session.Viewer;
    private readonly Interest _wants = session.Hello.Wants;
    private readonly uint _origin = session.Origin;

    // A view comes right after the events that it shows, so a session that is behind gets it on the way.
    private readonly Queue<(long NextEvent, byte[] Packets)> _heldViews = [];
    private Progress _lastProgress;
    private uint _durable;
    private long? _end;

    public Session Session => session;

    public Viewer Viewer => _viewer;

    /// <summary>The next event to send while it is behind; 0 while it is live.</summary>
    public long Cursor { get; private set; } = session.Hello.FromEvent;

    public JournalReplay? Replay { get; set; }

    /// <summary>Whether it has logged out, and is only being sent the rest of its answers.</summary>
    public bool IsLeaving => _end is not null;

    /// <summary>Whether the <see cref="Router"/> gives it events.</summary>
    public bool IsLive => Cursor == 0 && !IsLeaving;

    /// <summary>Whether <see cref="CatchUp"/> would do anything now.</summary>
    public bool CanCatchUp => Cursor != 0 && !_outbound.IsBlocked && Replay is null or { HasBlock: true } or { EndReason: not null };

    private long End => _end ?? history.Next;

    /// <summary>Takes no later events. If it is behind and is owed no acknowledgement or view, it takes no more at all.</summary>
    public void Leave() => _end = Cursor != 0 && _durable == _lastProgress.Taken && _heldViews.Count == 0 ? Cursor : history.Next;

    public bool Follows(Audience audience) =>
        (_wants & audience switch { Audience.Public => Interest.Public, Audience.Depth => Interest.Depth, _ => Interest.Private }) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Takes(Audience audience, Name named, bool isReply) =>
        (Follows(audience) || (isReply && (_wants & Interest.Replies) != 0 && audience != Audience.Depth))
        && _viewer.Sees(audience, named);

    /// <summary>
    /// Sends an event as it is published. False if the session has fallen behind instead, because too much is unsent or its login has had
    /// its share of this batch.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryPush(EventRecord record, Cause cause, long batch, long creditPerBatch)
    {
        if (_share.Batch != batch)
            (_share.Batch, _share.Credit) = (batch, creditPerBatch);
        _outbound.SendSoon();
        if (_outbound.Output.Length >= Outbound.BacklogBytes && _share.Credit > 0)
            _share.Credit -= _outbound.Send();
        if (_outbound.Output.Length >= Outbound.BacklogBytes || _share.Credit <= 0)
        {
            Cursor = record.N;
            return false;
        }

        _share.Credit -= record.Bytes.Length;
        Append(record, cause);
        return true;
    }

    public void OnDurable(uint number)
    {
        _durable = number;
        _outbound.SendSoon();
    }

    public void OnView(ReadOnlySpan<byte> packets)
    {
        _outbound.SendSoon();
        if (Cursor == 0)
            AppendView(packets);
        else
            _heldViews.Enqueue((history.Next, packets.ToArray()));
    }

    /// <summary>Acknowledges the durable inputs, but only once their events have been sent.</summary>
    public void AppendProgress()
    {
        var progress = new Progress(End, _durable);
        if (Cursor == 0 && progress != _lastProgress && !_outbound.IsBlocked)
            Message.Append(_outbound.Output, MessageTag.Progress, _lastProgress = progress, []);
    }

    /// <summary>Goes through one more block of events, if the output has room. Returns why the session must end, if it must.</summary>
    public CloseRequest? CatchUp(out int bytesRead)
    {
        bytesRead = 0;
        var isInHistory = history.Holds(Cursor);
        if (history.IsRecent(Cursor) || (isInHistory && Replay is { EndReason: not null }))
            EndReplay();
        if (Replay?.EndReason is { } cause)
            return new CloseRequest(Goodbye.NoSuchEvent, $"event {Cursor} cannot be had: {cause}");
        if (Replay is null && !isInHistory)
            return new CloseRequest(Goodbye.TooSlow, $"it fell too far behind; resume from event {Cursor}");

        var hasRoom = Cursor < End && _outbound.Output.Length < Outbound.BacklogBytes;
        if (hasRoom && (Replay is null ? history.BlockOf(Cursor) : Replay.Take()) is { } block)
            bytesRead = AppendBlock(block);
        AppendHeldViews();
        if (Cursor == End)
        {
            EndReplay();
            Cursor = 0;
        }

        _outbound.IsLagging = Cursor != 0 && !history.IsRecent(Cursor);
        return null;
    }

    public void EndReplay()
    {
        Replay?.Dispose();
        Replay = null;
    }

    private int AppendBlock(EventBlock block)
    {
        for (var entries = block.Bytes; !entries.IsEmpty && Cursor < End;)
        {
            var record = EventBlock.Read(ref entries, out var cause);
            if (record.N < Cursor)
                continue;

            AppendHeldViews();
            if (Takes(record.Audience, record.Member, cause.Origin == _origin))
                Append(record, cause);
            Cursor = record.N + 1;
        }

        return block.Bytes.Length;
    }

    private void AppendHeldViews()
    {
        while (_heldViews.TryPeek(out var view) && view.NextEvent <= Cursor)
            AppendView(_heldViews.Dequeue().Packets);
    }

    private void AppendView(ReadOnlySpan<byte> packets)
    {
        _outbound.Output.Append(packets);
        _outbound.AddViewBytes(-packets.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(EventRecord record, Cause cause)
    {
        if (cause.Origin == _origin)
            Message.Append(_outbound.Output, MessageTag.Reply, cause.Number, record.Bytes);
        else
            record.Bytes.CopyTo(Message.Append(_outbound.Output, MessageTag.Event, record.Bytes.Length));
    }
}
