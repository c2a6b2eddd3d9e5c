using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Ante.Server.Feed;
using Ante.Server.Sequencing;

namespace Ante.Server;

/// <summary>The daemon's trading for one term: it starts the stages on their threads, gives them sessions, and stops them.</summary>
internal sealed class Pipeline : IDisposable
{
    /// <summary>A clean stop applies what has been read for at most this long. Clients send the rest again after a restart.</summary>
    private static readonly TimeSpan DrainLimit = TimeSpan.FromSeconds(1);

    private readonly Dictionary<ushort, LoginState> _logins = [];
    private readonly TaskCompletionSource _disposed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ITerm _term;
    private readonly DaemonContext _context;
    private readonly Stages _stages;

    public Pipeline(ITerm term, DaemonContext context)
    {
        (_term, _context) = (term, context);
        var state = term.Recorder.State;
        foreach (var history in context.Histories)
            history.ContinueAt(state.Exchange.EventCount + 1);
        VenueOpening.Apply(term, context);
        context.Metrics.BeginTerm(state.Exchange.Seq, state.Exchange.EventCount, state.Digest);
        _stages = new Stages(term, context);
        _stages.Sequencer.CancelOnRestart();
        if (_stages.Feed is { } feed)
            _stages.Publishers[0].Poller.Watch(feed, Readiness.Read);
    }

    public MarketFeed? Feed => _stages.Feed;

    public int InputRingDepth => _stages.InputRing.Depth;

    public int CommitRingDepth => _stages.CommitRing.Depth;

    /// <summary>Runs until stopped, and then leaves everything that was applied committed and published.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop, _term.Ended);
        var background = Task.WhenAll(WatchLoginsAsync(ending.Token), Task.Run(() => CheckOlderSegments(ending.Token), default));
        try
        {
            await RunThreadsAsync(ending.Token);
        }
        finally
        {
            await ending.CancelAsync();
            await background;
        }

        if (_term.Ended.IsCancellationRequested)
            throw new TermEndedException(_context.Options.Cluster?.Problem ?? "another daemon has taken over");
        await Task.Factory.StartNew(Drain, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>Takes over a connection that has logged in, from the trading port's thread. False if the term is over.</summary>
    public bool TryAdd(Socket socket, IPEndPoint from, Login login, Hello hello, ReadOnlySpan<byte> unread)
    {
        if (!_logins.TryGetValue(login.Id, out var shared))
        {
            var (receivers, publishers, options) = (_stages.Receivers, _stages.Publishers, _context.Options);
            _logins[login.Id] = shared = new LoginState(
                receivers[_logins.Count % receivers.Length], publishers[_logins.Count % publishers.Length],
                options.RateOf(login), options.EventRateOf(login));
        }

        var session = new Session(socket, from, login, hello, shared);
        session.Inbound.Unread.Append(unread);
        return shared.Receiver.TryAdd(session);
    }

    /// <summary>The feed's snapshot, from any thread; null if there is no feed, or the term ends first.</summary>
    public async Task<byte[]?> SnapshotFeedAsync(CancellationToken cancellation)
    {
        var snapshot = new TaskCompletionSource<byte[]>(TaskCreationOptions.RunContinuationsAsynchronously);
        if (_stages.Feed is null || !_stages.Receivers[0].TryAsk(new FeedSnapshotRequest(snapshot)))
            return null;

        await using var withdrawal = cancellation.Register(() => snapshot.TrySetCanceled(cancellation));
        return await Task.WhenAny(snapshot.Task, _disposed.Task) == snapshot.Task ? await snapshot.Task : null;
    }

    /// <summary>No quotes are pulled here. The next primary does that for every stream that the journal shows as live.</summary>
    public void Dispose()
    {
        var reason = _context.Options.Cluster is null ? Goodbye.Stopping : Goodbye.Standby;
        var close = new CloseRequest(reason, "the daemon has stopped trading");
        foreach (var receiver in _stages.Receivers)
        {
            foreach (var session in receiver.Stop())
                receiver.Release(session, close, session.Shared.Publisher.SayGoodbye(session, close));
        }

        _disposed.TrySetResult();
        _stages.Feed?.End();
        _stages.Dispose();
        _context.Time.EndTerm();
    }

    private async Task RunThreadsAsync(CancellationToken ending)
    {
        using var shared = new SharedThreads(_stages, _context);
        using var dedicated = new DedicatedThreads(_stages, _context);
        using var threads = new StageThreads(_context.Options.Threads.Cores, ending);
        if (_context.Options.Threads.ModeFor(_context.Options.Spin) == ThreadMode.Shared)
            shared.Start(threads);
        else
            dedicated.Start(threads);
        await threads.JoinAsync();
    }

    private void Drain()
    {
        for (var took = Stopwatch.StartNew(); took.Elapsed < DrainLimit && _stages.StepAll(takesInputs: true);)
            continue;
        while (_stages.CommitRing.Depth > 0)
            _stages.StepAll(takesInputs: false);
    }

    /// <summary>Ends the sessions of logins that are revoked, within a second.</summary>
    private async Task WatchLoginsAsync(CancellationToken stop)
    {
        for (IReadOnlyDictionary<string, Login>? known = null; !stop.IsCancellationRequested;)
        {
            if (_context.Authenticator.Logins() is var logins && logins != known)
                Array.ForEach(_stages.Receivers, receiver => receiver.EndRevoked());
            known = logins;
            await Task.Delay(TimeSpan.FromSeconds(1), stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private void CheckOlderSegments(CancellationToken ending)
    {
        try
        {
            _term.Recorder.CheckOlderSegments(ending);
        }
        catch (InvalidDataException damage)
        {
            _context.Metrics.Damage = damage.Message;
            _context.Options.Log.Error("An old part of the journal, which trading does not need, is damaged: {Cause}", damage.Message);
        }
        catch (Exception cause) when (cause is OperationCanceledException or IOException)
        {
            // The daemon is stopping, or the segments were pruned meanwhile.
        }
    }
}
