using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using Ante.Client;
using Ante.Messages.Schema;
using Ante.Messages.Text;
using Ante.Wire;

namespace Ante.WebConsole;

/// <summary>One login's connection, and all that its events have told. The daemon sends it only what that login may see.</summary>
internal sealed class LiveMarket : IAsyncDisposable
{
    /// <summary>How far before signing in the tape and the blotter begin.</summary>
    private const long HistoryEvents = 500_000;

    private const int MaxPrints = 200_000;
    private const int MaxKeptViews = 16;

    /// <summary>A command stays in memory until the daemon takes it, even if its sender has hung up.</summary>
    private const int MaxUnconfirmed = 64;

    /// <summary>Shorter than the page's own timeout, so that the page is told when the cause is a silent daemon.</summary>
    private static readonly TimeSpan DefaultViewTimeout = TimeSpan.FromSeconds(4);

    /// <summary>A view is cached this long for each row, since a large one costs the daemon's engine thread more to produce.</summary>
    private static readonly TimeSpan CacheTimePerRow = TimeSpan.FromMicroseconds(250);

    private readonly ConcurrentDictionary<(ViewKind, string), (Picture Picture, long Taken)> _views = new();
    private readonly TaskCompletionSource<long> _firstEventAfterView = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ExchangeClient _client;
    private readonly TimeSpan _viewTimeout;
    private bool _startsMidway;

    private LiveMarket(ExchangeClient client, TimeSpan viewTimeout, bool startsMidway)
    {
        (_client, _viewTimeout, _startsMidway) = (client, viewTimeout, startsMidway);
        Following = Task.Run(FollowAsync);
        StatusPoller = client.Role is Role.Operator or Role.Official ? new StatusPoller(client) : null;
    }

    public Name Member => _client.Member;

    public Role Role => _client.Role;

    public bool IsConnected => _client.IsConnected;

    /// <summary>Fails with the cause when the client gives up.</summary>
    public Task Following { get; }

    /// <summary>Held to read or change the market, the tape, the ABBO history, the blotters and the alerts.</summary>
    public Lock SyncRoot { get; } = new();

    public VersionedMarket Market { get; } = new();

    public MarketState State => Market.State;

    public Tape Tape { get; } = new(MaxPrints);

    public AbboHistory Abbos { get; } = new();

    public Blotters Blotters { get; } = new();

    public Alerts Alerts { get; } = new();

    public StatusPoller? StatusPoller { get; }

    public static async Task<LiveMarket> ConnectAsync(ClientOptions options, bool withHistory, CancellationToken cancellation)
    {
        if (!withHistory)
            return await FollowFromAsync(0, options, cancellation);

        var next = (await CheckedLogin.OfAsync(options, cancellation)).NextEvent;
        try
        {
            return await FollowFromAsync(Math.Max(1, next - HistoryEvents), options, cancellation);
        }
        catch (IOException)
        {
            // That part of the journal may have been pruned.
            return await FollowFromAsync(0, options, cancellation);
        }
    }

    /// <summary>A view's rows, or null if the daemon does not give them: the login may not see them, or there is no connection.</summary>
    /// <param name="view">The view.</param>
    /// <param name="lastChange">The number of the last event that changed it, if that is known. A later picture still serves.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public async Task<IReadOnlyList<ExchangeEvent>?> ViewAsync(View view, long? lastChange, CancellationToken cancellation)
    {
        var key = (view.Kind, view.Subject);
        var isCurrent = _views.TryGetValue(key, out var kept)
            && (kept.Picture.NextEvent > lastChange || Stopwatch.GetElapsedTime(kept.Taken) < CacheTimePerRow * kept.Picture.Rows.Count);
        if (isCurrent || !IsConnected)
            return kept.Picture?.Rows;

        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(_viewTimeout);
        try
        {
            var picture = await _client.ViewAsync(view, timeout.Token);
            if (_views.Count > MaxKeptViews)
                _views.Clear();
            _views[key] = (picture, Stopwatch.GetTimestamp());
            if (picture.Rows is [var first, ..])
            {
                lock (SyncRoot)
                    Market.SyncClock(first.Record.Time);
            }

            return picture.Rows;
        }
        catch (ArgumentException)
        {
            return null;
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return IsConnected ? throw RefusalException.Unavailable("the daemon does not answer") : kept.Picture?.Rows;
        }
    }

    /// <summary>Sends a command, unless it looks like a slip and its sender has not yet been asked.</summary>
    public async Task<CommandResult> SendAsync(JsonElement json, bool isSure, CancellationToken cancellation)
    {
        var commands = new CommandBuffer();
        var subject = SubjectOf(MessageJson.Read(json, commands));
        RequireRoom();
        if (!isSure && await QuestionOnAsync(commands, subject, cancellation) is { } question)
            return new CommandResult("", null) { Question = question };

        var events = await SendAsync(commands, cancellation);
        return CommandResult.Of(new CommandRecord(commands.Bytes), events, subject);
    }

    public async Task<CommandResult> ListAsync(Listing listing, CancellationToken cancellation)
    {
        var commands = new CommandBuffer();
        lock (SyncRoot)
            listing.AddCommands(State, commands);
        var events = await SendAsync(commands, cancellation);
        return CommandResult.Of(new CommandRecord(commands.Bytes), events, Member);
    }

    public async ValueTask DisposeAsync()
    {
        _firstEventAfterView.TrySetCanceled();
        StatusPoller?.Dispose();
        await _client.DisposeAsync();
        await Following.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static async Task<LiveMarket> FollowFromAsync(long first, ClientOptions options, CancellationToken cancellation)
    {
        var client = await ExchangeClient.ConnectAsync(options with { Follow = Follow.All, FromEvent = first }, cancellation);
        var live = new LiveMarket(client, options.SilenceLimit ?? DefaultViewTimeout, startsMidway: first > 1);
        try
        {
            var picture = await client.ViewAsync(View.Market, cancellation);
            lock (live.SyncRoot)
            {
                foreach (var row in picture.Rows)
                    live.Market.Apply(row.Record);
                if (first == 0)
                    live.Tape.From = live.Market.Now;
            }

            live._firstEventAfterView.SetResult(picture.NextEvent);
            return live;
        }
        catch
        {
            await live.DisposeAsync();
            throw;
        }
    }

    private void RequireRoom()
    {
        // The client would queue the command until it reconnects, and by then prices may have moved.
        if (!IsConnected)
            throw RefusalException.Unavailable("not sent: there is no connection to the daemon");
        if (_client.Unacknowledged >= MaxUnconfirmed)
            throw new RefusalException(429, $"not sent: {MaxUnconfirmed} commands of this session are still waiting for the daemon");
    }

    private async Task<Question?> QuestionOnAsync(CommandBuffer commands, Name subject, CancellationToken cancellation)
    {
        OrderState? replaced = null;
        if (new CommandRecord(commands.Bytes).Kind == CommandKind.Replace)
        {
            var orders = BlotterPanel.OrdersIn(await ViewAsync(View.Orders(subject), null, cancellation) ?? []);
            replaced = orders.Find(subject, new CommandRecord(commands.Bytes).As<Replace>().Id);
        }

        lock (SyncRoot)
            return new FatFingerCheck(State).Of(new CommandRecord(commands.Bytes), replaced);
    }

    private async Task<IReadOnlyList<ExchangeEvent>> SendAsync(CommandBuffer commands, CancellationToken cancellation)
    {
        RequireRoom();
        try
        {
            var events = await _client.SendBatchAsync(commands, cancellation).WaitAsync(3 * _viewTimeout, cancellation);
            _views.Clear();
            return events;
        }
        catch (TimeoutException)
        {
            throw RefusalException.Unavailable("not confirmed yet: it takes effect, once, when the daemon is back. Do not send it again");
        }
    }

    private Name SubjectOf(CommandRecord command) =>
        Catalogue.Find(command.Kind)?.Member?.Read<Name>(command.Bytes) is { IsEmpty: false } named ? named
        : command.Header.By.IsEmpty ? Member : command.By;

    private async Task FollowAsync()
    {
        using var thread = new ReservedThread();
        await foreach (var received in _client.Events.ReadAllAsync())
        {
            // The market view already includes the effect of earlier events, so those only go into the history.
            var isAfterView = received.N >= _client.FirstNewEvent && received.N >= await _firstEventAfterView.Task;
            Take(received.Record, isAfterView);
        }
    }

    private void Take(EventRecord record, bool isAfterView)
    {
        lock (SyncRoot)
        {
            if (_startsMidway)
                (Tape.From, _startsMidway) = (record.Time, false);
            if (isAfterView)
                Market.Apply(record);
            else if (record.Kind == EventKind.Trade)
                Market.MarkChanged(record.Series);
            Tape.Apply(record);
            Abbos.Apply(record);
            Blotters.Apply(record);
            Alerts.Apply(record);
        }
    }
}
