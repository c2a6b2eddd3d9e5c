using Ante.Server.Sequencing;

namespace Ante.Server.Receiving;

/// <summary>
/// The first stage. It reads its sessions' sockets and puts what they send on the input ring. A login that is over its rate, or has too
/// much waiting for the sequencer, is not read. It owns the sockets, and closes each when the other stages have finished with it.
/// </summary>
internal sealed class Receiver(InputRing ring, Poller poller, DaemonContext context) : IStage
{
    private readonly WorkQueue _work = new(poller);
    private readonly IntervalTimer _timer = new();
    private readonly HashSet<Session> _sessions = [];
    private readonly List<Inbound> _readable = new(256);
    private readonly List<Inbound> _paused = new(256);
    private readonly List<Inbound> _pausedAgain = new(256);
    private InputChunk _chunk = new();
    private volatile bool _waitsForRoom;

    public Poller Poller => poller;

    /// <summary>A paused session's packets may already have been read, so the poller would not report them.</summary>
    public int IdleMilliseconds => Math.Min(_timer.MillisecondsLeft, _paused.Count > 0 || !_chunk.IsEmpty ? 1 : int.MaxValue);

    public bool Step()
    {
        var hadWork = _work.RunPending() | ResumePaused() | _readable.Count > 0;
        foreach (var inbound in _readable)
            Read(inbound);
        _readable.Clear();
        if (_timer.TryTick())
            CheckSilence();
        return TryPublish() || hadWork;
    }

    public void OnReadable(Inbound inbound) => _readable.Add(inbound);

    /// <summary>From any thread, as are the other methods that post work. False if the term is over.</summary>
    public bool TryAdd(Session session) => _work.Post(() =>
    {
        _sessions.Add(session);
        session.Shared.ReadShare.Messages.Rate = context.Options.RateOf(session.Login);
        _chunk.Add(session, new OpenRequest());
        EndIfRevoked(session);
    });

    public bool TryAsk(Request request) => _work.Post(() => _chunk.Add(null, request));

    /// <summary>Starts to read a session that has been welcomed.</summary>
    public void Start(Session session, uint lastInput) => _work.Post(() =>
    {
        session.Inbound.LastInput = lastInput;
        if (session.Inbound.State == InboundState.Opening)
            Pause(session.Inbound, _paused);
    });

    public void RequestEnd(Session session, CloseRequest close) => _work.Post(() => End(session.Inbound, close));

    public void EndRevoked() => _work.Post(() =>
    {
        foreach (var session in _sessions)
            EndIfRevoked(session);
    });

    public void RequestRelease(Session session, CloseRequest close, ReadOnlyMemory<byte> lastBytes) =>
        _work.Post(() => Release(session, close, lastBytes));

    /// <summary>From any thread, once the sequencer has taken inputs.</summary>
    public void OnRoom()
    {
        if (!_waitsForRoom)
            return;
        _waitsForRoom = false;
        poller.Wake();
    }

    /// <summary>Takes no more work, and returns the sessions that it still has.</summary>
    public List<Session> Stop()
    {
        _work.Close();
        return [.. _sessions];
    }

    /// <summary>Closes the socket of a session that has had its goodbye.</summary>
    public void Release(Session session, CloseRequest close, ReadOnlyMemory<byte> lastBytes)
    {
        SetState(session.Inbound, InboundState.Ended);
        _sessions.Remove(session);
        context.Connections.Remove(session.Login);
        context.Metrics.OnClosed(close.Reason);
        var log = context.ConnectionLog.About(session.Login.Member);
        if (session.Origin != 0)
            log.Information("{User} at {Address} left: {Cause}", session.Login.User, session.From, close.Text);
        else
            log.Information("Turned away {Address}: {Cause}", session.From, close.Text);
        context.SocketCloser.Close(session.Socket, lastBytes);
    }

    private void Read(Inbound inbound)
    {
        if (inbound.State != InboundState.Reading)
            return;

        if (!MayRead(inbound.Session))
            Pause(inbound, _paused);
        else if (inbound.Receive() is { } end)
            End(inbound, new CloseRequest(null, end));
        else
            Decode(inbound, _paused);
    }

    /// <summary>Sessions that are served go behind those that still wait, so that a login's connections take turns at its rate.</summary>
    private bool ResumePaused()
    {
        if (_paused.Count == 0)
            return false;

        var waiting = 0;
        for (var at = 0; at < _paused.Count; at++)
        {
            var inbound = _paused[at];
            if (inbound.State != InboundState.Paused)
                continue;
            if (MayRead(inbound.Session))
                Decode(inbound, _pausedAgain);
            else
                _paused[waiting++] = inbound;
        }

        var hadWork = waiting < _paused.Count;
        _paused.RemoveRange(waiting, _paused.Count - waiting);
        _paused.AddRange(_pausedAgain);
        _pausedAgain.Clear();
        return hadWork;
    }

    private bool MayRead(Session session)
    {
        var shared = session.Shared;
        if (session.Outbound.IsLagging || shared.ReadShare.Messages.Refill() == 0)
            return false;
        if (shared.ReadShare.Passed - shared.Backlog.Taken < Backlog.MaxWeight && (!_chunk.IsFull || TryPublish()))
            return true;

        _waitsForRoom = true;
        return false;
    }

    private void Decode(Inbound inbound, List<Inbound> paused)
    {
        if (PacketDecoder.Decode(inbound, _chunk, context.HasEarlierStandby) is { } close)
            End(inbound, close);
        else if (inbound.Unread.Length > 0 && inbound.Session.Shared.ReadShare.Messages.IsEmpty)
            Pause(inbound, paused);
        else
            SetState(inbound, InboundState.Reading);
    }

    private bool TryPublish() => !_chunk.IsEmpty && ring.TryPublish(ref _chunk);

    private void Pause(Inbound inbound, List<Inbound> paused)
    {
        inbound.SilentIntervals = 0;
        SetState(inbound, InboundState.Paused);
        paused.Add(inbound);
    }

    /// <summary>It may be asked twice: an end that waits behind the session's commands or views can still be cut short.</summary>
    private void End(Inbound inbound, CloseRequest close)
    {
        if (!_sessions.Contains(inbound.Session))
            return;
        SetState(inbound, InboundState.Ended);
        _chunk.Add(inbound.Session, close);
    }

    private void EndIfRevoked(Session session)
    {
        if (!context.Authenticator.IsCurrent(session.Login))
            End(session.Inbound, CloseRequest.Revoked);
    }

    private void SetState(Inbound inbound, InboundState state)
    {
        if ((state == InboundState.Reading) != (inbound.State == InboundState.Reading))
            poller.Watch(inbound, state == InboundState.Reading ? Readiness.Read : Readiness.None);
        inbound.State = state;
    }

    private void CheckSilence()
    {
        foreach (var session in _sessions)
        {
            var (inbound, limit) = (session.Inbound, context.Options.SilenceLimit);
            inbound.IdlePackets = 0;
            if (inbound.State == InboundState.Reading && IntervalTimer.Exceeds(++inbound.SilentIntervals, limit))
                End(inbound, new CloseRequest(Goodbye.Silent, $"it sent nothing, not even a heartbeat, for {limit.TotalSeconds} s"));
        }
    }
}
