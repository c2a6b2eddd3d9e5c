using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using Ante.Client;
using Ante.Messages.Schema;
using Ante.Messages.Text;
using Ante.WebConsole.Market;
using Ante.Wire;

namespace Ante.WebConsole.Sessions;

/// <summary>One login's connection, and all that its events have told. The daemon sends it only what that login may see.</summary>
internal sealed class LiveMarket : IAsyncDisposable
{
    /// <summary>How far before signing in the tape and the blotter begin.</summary>
    private const long HistoryEvents = 500_000;

    private const int MaxPrints = 200_000;
    private const int MaxKeptViews = 16;

    /// <summary>Shorter than the page's own patience, so that it learns that the daemon is the one that is silent.</summary>
    private static readonly TimeSpan DefaultPatience = TimeSpan.FromSeconds(4);

    /// <summary>A view is kept this long for each row, since a large one costs the engine's thread more to take again.</summary>
    private static readonly TimeSpan KeepARow = TimeSpan.FromMicroseconds(250);

    private readonly ConcurrentDictionary<(ViewKind, string), (Picture Picture, long Taken)> _views = new();
    private readonly TaskCompletionSource<long> _pictured = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ExchangeClient _client;
    private readonly TimeSpan _viewPatience;

    private LiveMarket(ExchangeClient client, TimeSpan viewPatience)
    {
        (_client, _viewPatience) = (client, viewPatience);
        Following = Task.Run(FollowAsync);
        Telemetry = client.Role is Role.Operator or Role.Official ? new Telemetry(client) : null;
    }

    public Name Member => _client.Member;

    public Role Role => _client.Role;

    public bool IsConnected => _client.IsConnected;

    /// <summary>Ends with the cause when the client gives up.</summary>
    public Task Following { get; }

    /// <summary>Held to read or change the state, the tape, the trail, the blotters and the alerts.</summary>
    public Lock Gate { get; } = new();

    public MarketState State { get; } = new();

    public Tape Tape { get; } = new(MaxPrints);

    public QuoteTrail Trail { get; } = new();

    public Blotters Blotters { get; } = new();

    public Alerts Alerts { get; } = new();

    public Telemetry? Telemetry { get; }

    public static async Task<LiveMarket> ConnectAsync(ClientOptions options, bool withHistory, CancellationToken cancellation)
    {
        if (!withHistory)
            return await FollowFromAsync(0, options, cancellation);

        long next;
        await using (var scout = await ExchangeClient.ConnectAsync(options, cancellation))
            next = scout.FirstNewEvent;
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
            && (kept.Picture.NextEvent > lastChange || Stopwatch.GetElapsedTime(kept.Taken) < KeepARow * kept.Picture.Rows.Count);
        if (isCurrent || !IsConnected)
            return kept.Picture?.Rows;

        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(_viewPatience);
        try
        {
            var picture = await _client.ViewAsync(view, patience.Token);
            if (_views.Count > MaxKeptViews)
                _views.Clear();
            _views[key] = (picture, Stopwatch.GetTimestamp());
            if (picture.Rows is [var first, ..])
            {
                lock (Gate)
                    State.Observe(first.Record.Time);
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

    public async Task<Outcome> SendAsync(JsonElement command, CancellationToken cancellation)
    {
        var commands = new CommandBuffer();
        var subject = SubjectOf(MessageJson.Read(command, commands));

        // The client would hold the command for the next connection, and by then the market may be another.
        if (!IsConnected)
            throw RefusalException.Unavailable("not sent: there is no connection to the daemon");
        try
        {
            var events = await _client.SendBatchAsync(commands, cancellation).WaitAsync(3 * _viewPatience, cancellation);
            _views.Clear();
            return Outcome.Of([.. events.Select(caused => caused.Fields)], subject);
        }
        catch (TimeoutException)
        {
            throw RefusalException.Unavailable("not confirmed yet: it takes effect, once, when the daemon is back. Do not send it again");
        }
    }

    public async ValueTask DisposeAsync()
    {
        _pictured.TrySetCanceled();
        Telemetry?.Dispose();
        await _client.DisposeAsync();
        await Following.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static async Task<LiveMarket> FollowFromAsync(long first, ClientOptions options, CancellationToken cancellation)
    {
        var client = await ExchangeClient.ConnectAsync(options with { Follow = Follow.All, FromEvent = first }, cancellation);
        var live = new LiveMarket(client, options.SilenceLimit ?? DefaultPatience);
        try
        {
            var picture = await client.ViewAsync(View.Market, cancellation);
            lock (live.Gate)
            {
                foreach (var row in picture.Rows)
                    live.State.Apply(row.Record);
            }

            live._pictured.SetResult(picture.NextEvent);
            return live;
        }
        catch
        {
            await live.DisposeAsync();
            throw;
        }
    }

    private Name SubjectOf(CommandRecord command) =>
        Catalogue.Find(command.Kind)?.Member?.Read<Name>(command.Bytes) is { IsEmpty: false } named ? named
        : command.Header.By.IsEmpty ? Member : command.By;

    private async Task FollowAsync()
    {
        await foreach (var received in _client.Events.ReadAllAsync())
        {
            // The picture of the market holds the effect of earlier events; those are only history.
            var isNews = received.N >= _client.FirstNewEvent && received.N >= await _pictured.Task;
            Take(received.Record, isNews);
        }
    }

    private void Take(EventRecord record, bool isNews)
    {
        lock (Gate)
        {
            if (isNews)
                State.Apply(record);
            else if (record.Kind == EventKind.Trade)
                State.Touch(record.Series);
            Tape.Apply(record);
            Trail.Apply(record);
            Blotters.Apply(record);
            Alerts.Apply(record);
        }
    }
}
