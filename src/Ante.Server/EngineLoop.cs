using System.Net;
using System.Net.Sockets;
using Ante.Server.Feed;
using Ante.Server.Network;
using Ante.Server.Publishing;
using Ante.Server.Sequencing;
using Ante.Server.Sessions;
using Ante.Server.Viewing;
using Ante.Wire;

namespace Ante.Server;

/// <summary>
/// The engine thread, for one term. It reads whatever has arrived, applies it as a batch, and publishes batches as they become durable.
/// Sockets are served here too, because handing a message to another core costs more than matching it.
/// </summary>
internal sealed class EngineLoop : IDisposable
{
    /// <summary>The time between heartbeats, and the unit in which time limits are counted.</summary>
    public const int BeatMilliseconds = 250;

    private readonly Poller _poller = Poller.Create();
    private readonly ITerm _term;
    private readonly Services _services;
    private readonly Mailbox _mailbox;
    private readonly Sequencer _sequencer;
    private readonly Publisher _publisher;
    private readonly Switchboard _switchboard;
    private readonly Reception _reception;
    private readonly Intake _intake;
    private readonly ViewDesk _views;
    private readonly MarketFeed? _feed;
    private long _nextBeat;

    public EngineLoop(ITerm term, Services services)
    {
        var state = term.Recorder.State;
        (_term, _services, _mailbox) = (term, services, new Mailbox(_poller));
        services.History.ContinueAt(state.Exchange.EventCount + 1);
        _feed = services.FeedSocket is { } socket ? new MarketFeed(socket, services.Options.Feed!, services.Figures) : null;
        _publisher = new Publisher(services.History, _feed, services.Figures);
        _sequencer = new Sequencer(term, _publisher, _poller, services);
        _switchboard = new Switchboard(_poller, _sequencer, _publisher, services);
        _reception = new Reception(_switchboard, _mailbox, _publisher, state, services);
        _views = new ViewDesk(state.Exchange, _sequencer.Clock, _switchboard, services.Figures);
        _intake = new Intake(_sequencer, _switchboard, _reception, _views);
        try
        {
            _sequencer.OpenVenue(services.Options.Venue);
            _switchboard.PullAbandoned(state);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>
    /// Logins, views and snapshots must not tell of what could still be lost. While one is due, reading stops until all is durable.
    /// </summary>
    private bool NeedsQuiet => _reception.HasWork || _views.IsDue || _term.Recorder.IsSnapshotDue;

    /// <summary>Runs until stopped, and then leaves everything committed.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop, _term.Ended);
        using var waking = ending.Token.Register(_poller.Wake);
        var chores = Task.WhenAll(_reception.WatchLoginsAsync(ending.Token), Task.Run(() => CheckOlderSegments(ending.Token), default));
        try
        {
            await Task.Factory.StartNew(() => Run(ending.Token), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        finally
        {
            await ending.CancelAsync();
            await chores;
        }
    }

    /// <summary>Hands over a new connection, from any thread. False if the term is over.</summary>
    public bool TryAdopt(Socket socket, IPEndPoint from) =>
        _mailbox.Post(() => _switchboard.Add(new Connection(socket, from, _switchboard, _intake)));

    /// <summary>The feed's snapshot, from any thread; null if there is no feed.</summary>
    public Task<byte[]>? SnapshotFeedAsync()
    {
        var snapshot = new TaskCompletionSource<byte[]>(TaskCreationOptions.RunContinuationsAsynchronously);
        return _feed is not null && _mailbox.Post(() => _views.AskForMarket(rows => snapshot.SetResult(_feed.SnapshotOf(rows))))
            ? snapshot.Task
            : null;
    }

    public void Dispose()
    {
        _mailbox.Close();
        _switchboard.CloseAll(_services.Options.Cluster is null ? Goodbye.Stopping : Goodbye.Standby, "the daemon has stopped trading");
        _feed?.End();
        _sequencer.Dispose();
        _poller.Dispose();
    }

    private void Run(CancellationToken ending)
    {
        Thread.CurrentThread.Name = "ante engine";
        if (_feed is not null)
            _poller.Watch(_feed, Readiness.Read);

        while (!ending.IsCancellationRequested)
            Turn();

        if (_term.Ended.IsCancellationRequested)
            throw new TermEndedException(_services.Options.Cluster?.Problem ?? "another daemon has taken over");
        _sequencer.Drain();
        _switchboard.Flush();
    }

    private void Turn()
    {
        if (_sequencer.HasRoom && (_sequencer.IsQuiet || !NeedsQuiet))
        {
            _poller.Poll(Patience());
            _intake.ResumeHeld();
            _switchboard.CountListening();
        }
        else
        {
            _sequencer.AwaitCommit();
        }

        _mailbox.Run();
        _sequencer.Advance();
        _switchboard.Flush();
        _feed?.Flush();
        if (_sequencer.IsQuiet && NeedsQuiet)
            UseQuiet();
        if (Environment.TickCount64 >= _nextBeat)
            Beat();
    }

    private void UseQuiet()
    {
        if (_term.Recorder.IsSnapshotDue)
            _term.Recorder.BeginSnapshot();
        _views.Answer();
        _reception.Admit();
    }

    private int Patience()
    {
        if (_services.Options.Spin || _sequencer.HasInputs || _switchboard.HasWork || NeedsQuiet)
            return 0;

        var patience = Math.Min(_nextBeat - Environment.TickCount64, Math.Min(_sequencer.MillisecondsToDeadline, _views.MillisecondsToDue));
        return (int)Math.Clamp(patience, 0, _intake.HasHeld ? 1 : BeatMilliseconds);
    }

    private void Beat()
    {
        _nextBeat = Environment.TickCount64 + BeatMilliseconds;
        _switchboard.Beat();
        _feed?.Beat();
        _services.Figures.Beat();
    }

    private void CheckOlderSegments(CancellationToken ending)
    {
        try
        {
            _term.Recorder.CheckOlderSegments(ending);
        }
        catch (InvalidDataException damage)
        {
            _services.Figures.Damage = damage.Message;
            _services.Options.Log.Error("An old part of the journal, which trading does not need, is damaged: {Cause}", damage.Message);
        }
        catch (Exception cause) when (cause is OperationCanceledException or IOException)
        {
            // The daemon is stopping, or the segments were pruned meanwhile.
        }
    }
}
