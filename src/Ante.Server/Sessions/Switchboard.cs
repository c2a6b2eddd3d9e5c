using Ante.Messages;
using Ante.Recording;
using Ante.Server.Access;
using Ante.Server.Network;
using Ante.Server.Publishing;
using Ante.Server.Sequencing;
using Ante.Wire;

namespace Ante.Server.Sessions;

/// <summary>All the connections: it sends what waits for them, keeps their time limits, and closes them.</summary>
internal sealed class Switchboard(Poller poller, Sequencer sequencer, Publisher publisher, Services services)
{
    /// <summary>How much history one connection gets in a turn, so that catching up does not hold up matching.</summary>
    private const int BlocksATurn = 4;

    private readonly List<Connection> _all = [];
    private readonly List<Connection> _replaying = [];
    private readonly History _history = services.History;
    private List<Connection> _listed = [];
    private List<Connection> _flushing = [];
    private bool _hasListened;

    public IReadOnlyList<Connection> All => _all;

    /// <summary>Whether there is something to send without waiting.</summary>
    public bool HasWork => _listed.Count > 0;

    public void Add(Connection connection)
    {
        _all.Add(connection);
        Watch(connection);
    }

    public void Watch(Connection connection) => poller.Watch(connection, connection.Wanted);

    public void List(Connection connection)
    {
        connection.IsListed = true;
        _listed.Add(connection);
    }

    /// <summary>Starts a session's events at a number, or with whatever comes next for 0.</summary>
    public void Begin(Session session, long fromEvent)
    {
        publisher.Add(session);
        session.Cursor = fromEvent;
        if (fromEvent == 0 || _history.Holds(fromEvent))
            return;

        session.Replay = new JournalReplay(services.Folder, fromEvent, services.ReplayTurns, poller.Wake);
        _replaying.Add(session.Connection);
    }

    /// <summary>Notes that the sockets were looked at. A beat in which they were not is no client's silence.</summary>
    public void CountListening() => _hasListened = true;

    public void Flush()
    {
        foreach (var connection in _replaying)
        {
            if (!connection.IsBlocked && connection.Session!.Replay is { HasBlock: true } or { End: not null })
                connection.FlushSoon();
        }

        (_listed, _flushing) = (_flushing, _listed);
        foreach (var connection in _flushing)
        {
            connection.IsListed = false;
            if (!connection.IsClosed)
                Flush(connection);
        }

        _flushing.Clear();
    }

    public void Beat()
    {
        for (var at = _all.Count - 1; at >= 0; at--)
            Beat(_all[at]);
        _hasListened = false;
    }

    /// <summary>Ends a connection, telling it why if there is a reason to give, and pulls what it leaves behind.</summary>
    public void Close(Connection connection, Goodbye? reason, string text)
    {
        if (connection.IsClosed)
            return;

        connection.IsClosed = true;
        Watch(connection);
        _all.Remove(connection);
        services.Figures.OnClosed(reason);
        if (connection.Session is { } session)
        {
            publisher.Remove(session);
            EndReplay(session);
            if (session.Inputs > 0)
                Pull(session.Origin, session.Login, session.Viewer.Role);
            services.Options.Log.Information("{User} at {Address} left: {Cause}", session.Login.User, connection.From, text);
        }
        else if (reason is not null)
        {
            services.Options.Log.Information("Turned away {Address}: {Cause}", connection.From, text);
        }

        if (reason is { } goodbye && connection.IsGreeted)
            Message.Append(connection.Output, MessageTag.Goodbye, goodbye, text);
        if (connection.IsGreeted)
            SoupPacket.Append(connection.Output, SoupPacketType.EndOfSession);
        services.Farewells.Say(connection.Socket, connection.Fault is null ? connection.Output.Memory : default);
    }

    /// <summary>The term is over, so the pulls that this adds are never applied. Whoever trades next makes them again.</summary>
    public void CloseAll(Goodbye reason, string text)
    {
        while (_all is [.., var connection])
            Close(connection, reason, text);
    }

    /// <summary>Pulls the quotes of the connections that the last daemon had when it stopped.</summary>
    public void PullAbandoned(RecordedExchange state)
    {
        var logins = services.Doorkeeper.Logins().Values.ToDictionary(login => login.Id);
        foreach (var origin in state.Origins.All.Where(origin => origin.IsLive).Select(origin => origin.Origin).ToList())
        {
            var login = logins.GetValueOrDefault(Origin.LoginOf(origin));
            Pull(origin, login, login is null ? null : state.Exchange.Views.RoleOf(login.Member));
        }
    }

    private void Pull(uint origin, Login? login, Role? role)
    {
        var mayHaveQuoted = role is null or Role.Specialist or Role.Trader or Role.Operator;
        var wantsOrdersPulled = login is { CancelOnDisconnect: true };
        if (Origin.LoginOf(origin) != LoginFile.OperatorId && (mayHaveQuoted || wantsOrdersPulled))
            sequencer.Add(new Pull(origin, wantsOrdersPulled));
    }

    private void Flush(Connection connection)
    {
        if (connection.Session is { } session)
        {
            if (session.Cursor != 0)
                CatchUp(session);
            if (connection.IsClosed)
                return;
            session.TellProgress(_history.Next);
        }

        connection.Send();
        if (connection.Fault is { } fault)
            Close(connection, null, fault);
        else if (connection is { IsBlocked: false, Session: { Cursor: not 0, Replay: null or { HasBlock: true } } })
            connection.FlushSoon();
    }

    private void CatchUp(Session session)
    {
        var connection = session.Connection;
        for (var blocks = 0; blocks < BlocksATurn && session.Cursor < _history.Next; blocks++)
        {
            if (NextBlock(session) is not { } block)
                break;
            session.CatchUp(block, _history.Next);
            connection.Send();
        }

        if (session.Cursor == _history.Next)
        {
            EndReplay(session);
            session.Cursor = 0;
        }

        connection.SetHold(Hold.Lag, session.Cursor != 0 && !_history.IsRecent(session.Cursor));
    }

    private EventBlock? NextBlock(Session session)
    {
        var (connection, isHeld) = (session.Connection, _history.Holds(session.Cursor));
        if (_history.IsRecent(session.Cursor) || (isHeld && session.Replay is { End: not null }))
            EndReplay(session);

        if (session.Replay?.End is { } cause)
            Close(connection, Goodbye.NoSuchEvent, $"event {session.Cursor} cannot be had: {cause}");
        else if (session.Replay is null && !isHeld)
            Close(connection, Goodbye.TooSlow, $"it fell too far behind; resume from event {session.Cursor}");
        else if (connection.Output.Length < Connection.BacklogBytes)
            return session.Replay is null ? _history.BlockOf(session.Cursor) : session.Replay.Take();
        return null;
    }

    private void EndReplay(Session session)
    {
        if (session.Replay is null)
            return;
        session.Replay.Dispose();
        session.Replay = null;
        _replaying.Remove(session.Connection);
    }

    private void Beat(Connection connection)
    {
        var (options, session) = (services.Options, connection.Session);
        if (_hasListened && (session is null || connection.Holds == Hold.None))
            connection.SilentBeats++;
        if (_hasListened && connection.IsBlocked)
            connection.BlockedBeats++;

        if (session is null)
        {
            if (IsOver(connection.SilentBeats, options.LoginLimit))
                Close(connection, Goodbye.Silent, $"it did not log in within {options.LoginLimit.TotalSeconds} s");
        }
        else if (IsOver(connection.SilentBeats, options.SilenceLimit))
        {
            Close(connection, Goodbye.Silent, $"it sent nothing, not even a heartbeat, for {options.SilenceLimit.TotalSeconds} s");
        }
        else if (IsOver(connection.BlockedBeats, options.SilenceLimit))
        {
            Close(connection, Goodbye.TooSlow, $"it read nothing for {options.SilenceLimit.TotalSeconds} s");
        }
        else
        {
            connection.Output.ShrinkTo(4 * Connection.BacklogBytes);
            if (connection.Output.Length == 0)
                SoupPacket.Append(connection.Output, SoupPacketType.ServerHeartbeat);
            connection.FlushSoon();
        }
    }

    private static bool IsOver(int beats, TimeSpan limit) => (beats - 1L) * EngineLoop.BeatMilliseconds >= limit.TotalMilliseconds;
}
