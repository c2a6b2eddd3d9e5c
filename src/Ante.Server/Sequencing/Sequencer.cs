using System.Diagnostics;
using System.Runtime.InteropServices;
using Ante.Server.Viewing;

namespace Ante.Server.Sequencing;

/// <summary>
/// The second stage, and the only one that touches the engine. It sorts what the input ring brings by login, takes the logins in turn, and
/// puts what it has applied on the commit ring as a batch.
/// </summary>
internal sealed class Sequencer : IStage
{
    /// <summary>The wall clock may step while the sequencer sleeps, so it looks at its timers at least this often.</summary>
    private const int LongestSleepMilliseconds = 250;

    /// <summary>The work of plain commands is an estimate. Where it is far too low, the clock ends the batch.</summary>
    private static readonly TimeSpan LongestBatch = TimeSpan.FromMilliseconds(4);

    private readonly InputRing _inputs;
    private readonly CommitRing _batches;
    private readonly Recorder _recorder;
    private readonly DaemonContext _context;
    private readonly BatchBuilder _builder;
    private readonly SessionTable _sessions;
    private readonly ViewScheduler _views;
    private readonly FairQueue _logins = new();
    private readonly Queue<Input> _urgent = [];
    private readonly SocketBuffer _own = new(1024);
    private long _receivedAt;

    public Sequencer(InputRing inputs, CommitRing batches, Recorder recorder, DaemonContext context)
    {
        (_inputs, _batches, _recorder, _context) = (inputs, batches, recorder, context);
        _builder = new BatchBuilder(recorder.State, context.Options, context.Time);
        _sessions = new SessionTable(recorder.State, _builder);
        _views = new ViewScheduler(recorder.State.Exchange, new PositionViews(recorder.State, batches), _builder.Clock, _sessions, context);
        var members = new EventBuffer();
        recorder.State.Exchange.Views.Members(members);
        context.Connections.NoteOperators(members.Bytes);
        NoteRules();
    }

    public int IdleMilliseconds
    {
        get
        {
            var due = Math.Min(MillisecondsToWork(), _logins.HasThrottled ? 1 : LongestSleepMilliseconds);
            return _inputs.Oldest is not null ? 0 : MayStartBatch() ? (int)Math.Max(due, 0) : LongestSleepMilliseconds;
        }
    }

    public bool Step()
    {
        var hadInput = TakeInputs();
        _logins.ReleaseThrottled();
        if (!MayStartBatch())
            return hadInput;
        if (_recorder.IsSnapshotDue && _batches.Depth == 0)
            _recorder.BeginSnapshot();
        if (MillisecondsToWork() > 0)
            return hadInput;

        var batch = _batches.Claim();
        (batch.ReceivedAt, _receivedAt) = (_receivedAt == 0 ? Stopwatch.GetTimestamp() : _receivedAt, 0);
        try
        {
            _context.Metrics.RingDepth = _batches.Depth;
            Fill(batch);
        }
        catch (InputFailedException)
        {
            // The batch carries the failure to the journal, which stops the daemon.
        }

        _context.Metrics.AppliedSeq = _recorder.State.Exchange.Seq;
        NoteRules();
        if (!batch.IsEmpty)
            _batches.Publish();
        return true;
    }

    /// <summary>Queues a command of the daemon's own, to be applied before any login's.</summary>
    public void Enqueue(CommandRecord command) => _own.Append(command.Bytes);

    /// <summary>Pulls the quotes of the connections that the last daemon had when it stopped.</summary>
    public void CancelOnRestart()
    {
        var (state, pulls) = (_recorder.State, new CommandBuffer());
        var logins = _context.Authenticator.Logins().Values.ToDictionary(login => login.Id);
        foreach (var origin in state.Origins.All.Where(origin => origin.IsLive).Select(origin => origin.Origin))
        {
            var login = logins.GetValueOrDefault(Origin.LoginOf(origin));
            if (SessionTable.PullFor(origin, login, login is null ? null : state.Exchange.Views.RoleOf(login.Member)) is { } pull)
                Enqueue(pulls.Add(pull));
        }
    }

    /// <summary>A cluster's journal begins with an input that puts the latest rules in force.</summary>
    private void NoteRules() => _context.Rules.Note(
        _recorder.State.Exchange is var exchange && exchange.Seq == 0 && _context.Options.Cluster is not null
            ? Engine.Exchange.RulesVersion
            : exchange.RulesInForce);

    /// <summary>A snapshot may hold only what is durable, so when one is due the commit ring must first empty.</summary>
    private bool MayStartBatch() => !_recorder.State.HasFailed && _batches.HasRoom(needsEmpty: _recorder.IsSnapshotDue);

    private long MillisecondsToWork()
    {
        if (_logins.HasReady || _urgent.Count > 0 || _own.Length > 0)
            return 0;

        var now = _builder.Clock.Now;
        var toDeadline = _recorder.State.Exchange.NextDeadline is { } deadline ? (deadline - now).Milliseconds() : long.MaxValue;
        var toCalendar = _builder.Calendar is { } calendar ? (calendar.DueAt - _builder.Clock.Wall).Milliseconds() : long.MaxValue;
        return Math.Min(Math.Min(toDeadline, toCalendar), _views.MillisecondsToDue);
    }

    /// <summary>The ring is always emptied, so that no login's inputs wait in it behind another's.</summary>
    private bool TakeInputs()
    {
        var taken = 0;
        for (; taken < InputRing.Slots && _inputs.Oldest is { } chunk; taken++, _inputs.Release())
        {
            if (_receivedAt == 0 && chunk.Commands.Length > 0)
                _receivedAt = chunk.ReceivedAt;
            var commands = chunk.Commands.Bytes;
            foreach (ref readonly var input in CollectionsMarshal.AsSpan(chunk.Inputs))
            {
                Take(input, commands[..input.Length]);
                commands = commands[input.Length..];
            }
        }

        if (!_logins.HasReady)
            _receivedAt = 0;
        return taken > 0;
    }

    /// <summary>A new session and the end of a revoked one do not wait for their login's turn.</summary>
    private void Take(in Input input, ReadOnlySpan<byte> commands)
    {
        var backlog = input.Session?.Shared.Backlog;
        if (backlog is null || input.Request is OpenRequest or CloseRequest { Reason: Goodbye.BadLogin })
        {
            _urgent.Enqueue(input);
            backlog?.OnTaken(input);
            return;
        }

        backlog.Add(input, commands);
        _logins.Add(backlog);
    }

    private void Fill(Batch batch)
    {
        _builder.Begin(batch);
        if (DefaultQuotas.Due(_recorder.State.Exchange) is { } quota && !_context.HasEarlierStandby)
            _builder.Apply(quota);
        while (!batch.IsFull && _own.Length > 0)
            _own.Consume(_builder.ApplyRun(_own.Bytes).Length);

        // A calendar that is catching up stops only at a full batch, so nothing below gets ahead of it.
        _builder.Calendar?.Step();
        while (!batch.IsFull && _urgent.TryDequeue(out var input))
            Handle(input.Session, input.Request!);
        for (var start = Stopwatch.GetTimestamp(); !batch.IsFull && _logins.Next() is { } backlog;)
        {
            while (!batch.IsFull && FairQueue.MayContinue(backlog))
                TakeFirst(backlog, batch);
            _logins.Add(backlog);
            if (!backlog.IsEmpty && Stopwatch.GetElapsedTime(start) > LongestBatch)
                break;
        }

        _builder.End();
        _views.Answer(batch);
    }

    private void TakeFirst(Backlog backlog, Batch batch)
    {
        var (session, request, commands) = (backlog.First.Session!, backlog.First.Request, backlog.FirstLength);
        if (session.IsEnded || request is not null)
        {
            backlog.Consume(commands);
            (backlog.Credit, batch.Work) = (backlog.Credit - 1, batch.Work + 1);
            if (!session.IsEnded)
                Handle(session, request!);
            return;
        }

        var eventsBefore = batch.Events.Bytes.Length;
        var run = _builder.ApplyRun(backlog.Commands(BatchBuilder.RunBytes));
        for (var left = run.Length; left > 0; left -= commands)
        {
            Acknowledge(backlog.First.Session!, batch);
            backlog.Consume(commands = Math.Min(left, backlog.FirstLength));
        }

        if (session.Viewer.Role == Role.Operator)
            _context.Connections.NoteOperators(batch.Events.Bytes[eventsBefore..]);
        FairQueue.Charge(session, run);
    }

    private void Acknowledge(Session session, Batch batch)
    {
        var last = _recorder.State.Origins.LastNumberOf(session.Origin);
        (session.Inputs, session.LastNumber) = (session.Inputs + (last - session.LastNumber), last);
        batch.Acks.Add(new Ack(session, last));
    }

    private void Handle(Session? session, Request request)
    {
        switch (request)
        {
            case OpenRequest:
                _sessions.Open(session!);
                break;
            case CloseRequest { IsLogout: true } when _views.TryPutOffLogout(session!):
                _sessions.Pull(session!);
                break;
            case CloseRequest close:
                _sessions.End(session!, close);
                break;
            case ViewQuery query when !_views.TryEnqueue(session!, query):
                _sessions.End(session!, new(Goodbye.BadMessage, $"a connection may wait for {ViewQueue.MaxPerSession} views at once"));
                break;
            case FeedSnapshotRequest snapshot:
                _views.Enqueue(snapshot);
                break;
        }
    }
}
