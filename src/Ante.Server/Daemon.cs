using System.Diagnostics;
using System.Runtime;
using System.Security.Cryptography;
using Ante.Server.Feed;
using Ante.Server.Publishing;

namespace Ante.Server;

/// <summary>
/// An exchange that serves one data folder. It owns the ports, and runs a <see cref="Pipeline"/> while it is the primary.
/// </summary>
public sealed class Daemon : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly TaskCompletionSource _started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly DaemonOptions _options;
    private readonly DataFolder _folder;
    private readonly EventHistory[] _histories;
    private volatile Pipeline? _pipeline;

    private Daemon(DaemonOptions options)
    {
        (_options, _folder) = (options, options.Storage ?? new DataFolder(options.DataFolder));
        _histories = [.. Enumerable.Range(0, options.Threads.Publishers).Select(_ => new EventHistory(options.HistoryBytes))];
        Logins = LoginFile.In(options.DataFolder);
        Completion = Task.Run(RunAsync);
    }

    /// <summary>The trading port, as <c>HOST:PORT</c>.</summary>
    public string Address { get; private set; } = "";

    public Uri Http { get; private set; } = null!;

    public LoginFile Logins { get; }

    /// <summary>Ends when the daemon has stopped, with the failure that stopped it if there was one.</summary>
    public Task Completion { get; }

    /// <summary>Recovers the folder, and returns once the ports are open.</summary>
    /// <exception cref="InvalidDataException">The folder is damaged.</exception>
    /// <exception cref="IOException">The folder or a port is in use.</exception>
    public static async Task<Daemon> StartAsync(DaemonOptions options)
    {
        options.Check();
        var daemon = new Daemon(options);
        await await Task.WhenAny(daemon._started.Task, daemon.Completion);
        return daemon;
    }

    /// <summary>Begins a clean stop: what has been read is committed and published, and then clients are told.</summary>
    public void Stop() => _stop.Cancel();

    /// <summary>Stops, and waits for that. A failure is left in <see cref="Completion"/>.</summary>
    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await Task.WhenAny(Completion);
    }

    private async Task RunAsync()
    {
        var starting = Stopwatch.StartNew();
        DaemonAddress.RemoveIfCopied(_options.DataFolder);

        // A standalone daemon locks and recovers its folder first, so that it changes nothing in a folder that is in use or damaged.
        using var recorder = _options.Cluster is null ? Recorder.Open(_folder, BeginRecovery()) : null;
        using var feedSocket = MarketFeed.Bind(_options);
        var context = new DaemonContext(_options, _folder, _histories, SocketBudget.Of(_options, OpenFiles.FreeForSockets()))
        {
            FeedSocket = feedSocket,
        };
        await using var port = new TradingPort(context, () => _pipeline);
        await using var http = await HttpPort.StartAsync(context, () => _pipeline);
        if (_options.WarmUp)
            await WarmUp.RunAsync(_options, starting);

        (Address, Http) = (port.Address, http.Address);
        var address = new DaemonAddress
        {
            Address = Address,
            Http = Http.ToString(),
            Password = context.Authenticator.OperatorPassword,
            Certificate = _options.Certificates?[0].GetCertHashString(HashAlgorithmName.SHA256),
        };
        void Open()
        {
            if (_options.WarmUp)
                DeferGarbageCollection();
            port.Open();
            port.Completion.ContinueWith(_ => Stop(), default, TaskContinuationOptions.OnlyOnFaulted, TaskScheduler.Default);
            address.Write(_options.DataFolder);
            _options.Log.Information("Listening on {Address}, and for HTTP on {Http}", Address, address.Http);
            _started.SetResult();
        }

        try
        {
            if (recorder is not null)
            {
                await ServeAsync(new StandaloneTerm(recorder), context, onReady: Open);
                return;
            }

            Directory.CreateDirectory(_options.DataFolder);
            Open();
            while (!_stop.IsCancellationRequested)
                await ServeAsync(await _options.Cluster!.LeadAsync(_folder, BeginRecovery, _stop.Token), context, onReady: null);
        }
        catch (OperationCanceledException) when (_stop.IsCancellationRequested)
        {
            // It was stopped as a standby.
        }
        finally
        {
            address.Withdraw(_options.DataFolder);
        }
    }

    private async Task ServeAsync(ITerm term, DaemonContext context, Action? onReady)
    {
        using var recorder = term.Recorder;
        try
        {
            using (term)
            using (var pipeline = new Pipeline(term, context))
            {
                _pipeline = pipeline;
                onReady?.Invoke();
                await pipeline.RunAsync(_stop.Token);
            }

            recorder.Close();
            _options.Log.Information("Stopped after input {Seq}", recorder.CommittedSeq);
        }
        catch (TermEndedException ended)
        {
            _options.Log.Warning("No longer the primary: {Cause}", ended.Message);
        }
        finally
        {
            // The term has been given up, so a standby does not wait for this.
            (var feed, _pipeline) = (_pipeline?.Feed, null);
            if (feed is not null)
                await Task.Factory.StartNew(feed.RepeatEnd, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    private RecorderOptions BeginRecovery()
    {
        Array.ForEach(_histories, history => history.Clear());
        return new RecorderOptions
        {
            Journal = new() { Durability = _options.Durability },
            SnapshotInterval = _options.SnapshotInterval,
            Observer = (firstSeq, commands, events) =>
            {
                foreach (var history in _histories)
                    history.Add(firstSeq, commands, events);
            },
            Report = line => _options.Log.Information("Journal: {Report}", line),
        };
    }

    /// <summary>
    /// Collects the garbage of start-up, and reserves room for the little that logins, scrapes and snapshots allocate. Without that, the
    /// runtime may collect after as little as 2 MiB. Once the room is used up, it collects as usual.
    /// </summary>
    private static void DeferGarbageCollection()
    {
        const long smallObjectBytes = 32 << 20;
        const long largeObjectBytes = 32 << 20;
        GC.Collect();
        if (GCSettings.LatencyMode != GCLatencyMode.NoGCRegion)
            GC.TryStartNoGCRegion(smallObjectBytes + largeObjectBytes, largeObjectBytes);
    }
}
