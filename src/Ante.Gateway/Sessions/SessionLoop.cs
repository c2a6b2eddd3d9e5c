using System.Diagnostics;
using System.Net;
using Ante.Client;
using Ante.Journal;
using Ante.Wire;

namespace Ante.Gateway;

/// <summary>
/// Runs one connection of a session. Each cycle handles the messages and events that have arrived, commits their changes in one write, and
/// only then releases the resulting commands and messages. Only this loop touches the session, so there are no locks.
/// </summary>
internal sealed class SessionLoop : IAsyncDisposable
{
    public static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(200);

    private const int MessagesPerCycle = 128;
    private const int MaxReportsBeforeLogon = 10_000;

    /// <summary>With this many messages not synced, events wait. So a power cut can take at most one cycle's more.</summary>
    private const int MaxUnsyncedMessages = 90_000;
    private const int MaxMessagesLost = 100_000;

    /// <summary>Small syncs hold up the daemon's less, if it shares the disk.</summary>
    private const int BytesPerSync = 1 << 20;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(2);
    private static readonly TimeSpan CatchUpTimeout = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan DrainTimeout = TimeSpan.FromSeconds(2);

    private readonly List<Task> _waits = [];
    private readonly Logon _logon;
    private readonly SessionStore _store;
    private readonly FixConnection _connection;
    private readonly MessageSender _sender;
    private readonly FixSession _fix;
    private readonly ExchangeConnections _exchange;
    private readonly MarketDataHandler _market;
    private readonly PositionRequests _positions;
    private readonly ISessionHandler _handler;
    private readonly GatewayOptions _options;
    private readonly CancellationToken _stop;
    private readonly TokenBucket _rate;
    private Task _tick = Task.Delay(TickInterval);
    private string? _marketDataRoute;
    private bool _isLoggedOn;

    /// <summary>Whether the log has every message that an earlier connection may have sent under the present sequence numbers.</summary>
    private bool _isRecovered;

    private SessionLoop(
        Logon logon, IReadOnlyList<ClientOptions> logins, SessionStore store, FixConnection connection, MessageSender sender,
        ExchangeConnections exchange, GatewayOptions options, CancellationToken stop)
    {
        (_logon, _store, _connection, _sender, _exchange, _options, _stop) = (logon, store, connection, sender, exchange, options, stop);
        (_fix, _rate) = (new FixSession(logon, store, sender, options), new TokenBucket(options.Rate, TimeProvider.System));
        _market = new MarketDataHandler(
            logins, options.Subscriptions, message => sender.Send(FixFields.ToWriter(message, _marketDataRoute)), () => connection.HasRoom);
        _positions = new PositionRequests(exchange.Clients, sender, stop);
        _handler = logon.IsCopy ? new DropCopyHandler(store, sender.Send) : new TradingHandler(store, exchange, sender, options);
    }

    private bool IsOpen => !_connection.IsClosed && !_fix.HasEnded;

    private bool MayRead => IsOpen && _connection.HasRoom && !_sender.HasMore && _exchange.HasRoom && _market.HasRoom;

    private bool MaySend => IsOpen && _connection.HasRoom;

    private bool MayPoll => MaySend && _fix.EndText is null && !_sender.HasMore && _store.Log.UnsyncedMessages < MaxUnsyncedMessages;

    public static async Task<SessionLoop> OpenAsync(
        Logon logon, IReadOnlyList<ClientOptions> logins, SessionStore store, FixConnection connection, GatewayOptions options,
        CancellationToken stop)
    {
        var (partitionsKnown, sender) = (store.Progress.Partitions.Count, new MessageSender(logon, store, connection, options));
        var exchange = await ExchangeConnections.OpenAsync(logins, store, sender, logon, stop);
        var loop = new SessionLoop(logon, logins, store, connection, sender, exchange, options, stop)
        {
            _isRecovered = store.Log.IsClosed || partitionsKnown == 0,
        };
        try
        {
            if (logon.IsCopy)
                await DropCopySnapshot.LoadAsync(store, exchange.Clients, partitionsKnown, stop);
            return loop;
        }
        catch
        {
            await loop.DisposeAsync();
            throw;
        }
    }

    /// <summary>Runs until the connection ends, and returns the reason.</summary>
    public async Task<string> RunAsync(Action onLogon)
    {
        try
        {
            await LogOnAsync();
            _isLoggedOn = !_fix.HasEnded;
            _options.Metrics.Add(_isLoggedOn ? GatewayCounter.Logons : GatewayCounter.RefusedLogons);
            if (_isLoggedOn)
                onLogon();
            while (IsOpen)
                await RunCycleAsync();
        }
        catch (Exception failure)
            when (failure is ProtocolViolationException or ExchangeLostException { IsSuperseded: false } && _isRecovered)
        {
            // These two leave the store consistent. Any other exception may interrupt a change, so nothing is committed after it.
            // Nor is anything once another gateway has the login, because that one may have this store too.
            if (_sender.IsConnected)
                _fix.LogOut(failure is ExchangeLostException ? "the exchange has ended the session; log on again" : failure.Message);
            await EndAsync();
            return failure.Message;
        }
        catch (Exception failure)
        {
            return failure.Message;
        }

        await EndAsync();
        return _fix.EndText ?? "the connection was closed";
    }

    public async ValueTask DisposeAsync()
    {
        _options.Metrics.Add(GatewayCounter.Logoffs, _isLoggedOn ? 1 : 0);
        await _market.DisposeAsync();
        await _exchange.DisposeAsync();
    }

    /// <summary>
    /// Reports that the client missed are numbered before the Logon is answered, so the client sees a gap and asks for a resend. A Logon
    /// that resets the numbers would lose those reports, so then they are sent afterwards as new messages.
    /// </summary>
    private async Task LogOnAsync()
    {
        var (resets, notices) = (_logon.Resets(_store.Progress), new List<FixWriter>());
        if (resets)
            _fix.Reset(_logon.Message);
        foreach (var pruned in _exchange.Pruned)
            notices.AddRange(await new PrunedEvents(_store, pruned, _exchange.Clients[pruned], _logon.IsCopy).SkipAsync(_stop));
        _exchange.ResumeSent();
        if (resets && !_isRecovered)
            _exchange.DoubtHistory();
        else if (!_isRecovered)
            await RebuildAsync();
        _isRecovered = true;

        var continuesSequence = !resets && _logon.Number > 1 && _logon.Number >= _store.Progress.NextIn;
        if (continuesSequence)
        {
            _exchange.ResumeUnsent(_handler, _options.MaxOrderAge ?? _options.OutageTimeout);
            await CatchUpAsync();
        }

        _fix.Accept(_logon.Message);
        notices.ForEach(_sender.Send);
        if (!_fix.HasEnded)
            _exchange.ResumeUnsent(_handler, _options.MaxOrderAge ?? _options.OutageTimeout);
    }

    /// <summary>Makes again, under the same numbers, the reports that a power cut may have taken from the log.</summary>
    private async Task RebuildAsync()
    {
        var (lead, last) = (_exchange.Lead, _store.Progress.NextOut + MaxMessagesLost);
        for (lead.Poll(_handler); !lead.HasCaughtUp && (_store.Progress.NextOut < last || !lead.KnowsAllInputs); lead.Poll(_handler))
        {
            _stop.ThrowIfCancellationRequested();
            if (_store.HasChanges)
                _store.Commit();
            _waits.Clear();
            lead.AddWaits(_waits);
            await Task.WhenAny([.. _waits, Task.Delay(PollInterval)]);
        }
    }

    private async Task CatchUpAsync()
    {
        var (last, waited) = (_store.Progress.NextOut + MaxReportsBeforeLogon, Stopwatch.StartNew());
        while (!_exchange.HasCaughtUp && _store.Progress.NextOut < last && waited.Elapsed < CatchUpTimeout)
        {
            _waits.Clear();
            _exchange.AddWaits(_waits);
            await Task.WhenAny([.. _waits, Task.Delay(PollInterval)]);
            _exchange.Poll(_handler);
        }
    }

    private async ValueTask RunCycleAsync()
    {
        var (isTickDue, start, queued) = (_tick.IsCompleted, Stopwatch.GetTimestamp(), _sender.Queued);
        SendMore();
        var next = await ReadMessagesAsync();
        if (MayPoll)
        {
            _exchange.Poll(_handler);
            _market.Poll();
            _positions.Poll();
        }

        if (isTickDue)
        {
            _tick = Task.Delay(TickInterval);
            if (_stop.IsCancellationRequested)
                _fix.LogOut("the gateway is stopping");
            _fix.Tick(isReading: next is not null || !_connection.HasRoom);
        }

        Commit();
        _exchange.Release();
        _positions.Ask();
        _connection.Release();
        _connection.Write();
        if (!_sender.HasMore)
            _store.Log.Maintain((long)_options.SessionLogMebibytes << 20, isTickDue || _store.Log.UnsyncedBytes >= BytesPerSync);
        _options.Metrics.Add(GatewayCounter.MessagesSent, _sender.Queued - queued);
        _options.Metrics.OnCycle(Stopwatch.GetElapsedTime(start));
        if (IsOpen)
            await WaitAsync(next);
    }

    /// <summary>Returns a task that completes when more can be read, or null if reading is paused for back pressure.</summary>
    private async ValueTask<Task?> ReadMessagesAsync()
    {
        var allowed = Math.Min(MessagesPerCycle, _rate.Refill());
        if (allowed == 0)
            return Task.Delay(PollInterval);

        for (; allowed > 0; allowed--, _rate.Take())
        {
            if (!MayRead)
                return null;

            bool isForHandler;
            if (_fix.TakeHeld() is { } held)
                isForHandler = _fix.ReceiveHeld(held);
            else if (_connection.TryRead() is { IsEmpty: false } bytes)
                isForHandler = _fix.Receive(bytes);
            else
                return _connection.Reading;

            if (isForHandler)
                await HandleAsync(_fix.Message);
            SendMore();
        }

        return Task.CompletedTask;
    }

    private async ValueTask HandleAsync(ReceivedMessage message)
    {
        try
        {
            if (MarketDataHandler.Takes(message.Type))
            {
                _marketDataRoute = message.Fields.ReadRoute();
                _market.Handle(FixFields.Parse(message));
            }
            else if (message.Type == MsgType.REQUEST_FOR_POSITIONS)
            {
                _positions.Handle(message.Fields);
            }
            else if (!await _handler.HandleAsync(message))
            {
                _sender.Send(BusinessReject.Unsupported(message));
            }
        }
        catch (RejectException rejected)
        {
            _sender.Send(BusinessReject.Of(message, rejected.Rejection));
        }
    }

    private void SendMore()
    {
        while (_sender.HasMore && MaySend)
            _sender.SendMore();
    }

    private async ValueTask WaitAsync(Task? messages)
    {
        _waits.Clear();
        _waits.Add(_tick);
        if ((messages ?? (MayRead ? Task.CompletedTask : null)) is { } wait)
            _waits.Add(wait);
        if (_connection.Writing is { } writing)
            _waits.Add(writing);
        if (_sender.HasMore && MaySend)
            _waits.Add(Task.CompletedTask);
        if (!_sender.HasMore && _store.Log.UnsyncedMessages >= MaxUnsyncedMessages && _store.Log.Job is { } syncing)
            _waits.Add(syncing);
        if (MayPoll)
        {
            _exchange.AddWaits(_waits);
            _market.AddWaits(_waits);
            _positions.AddWaits(_waits);
        }

        // A busy session must not starve the others. While none waits it keeps its thread, and so its core's cache.
        if (!_waits.Exists(task => task.IsCompleted))
            await Task.WhenAny(_waits);
        else if (ThreadPool.PendingWorkItemCount > 0)
            await Task.Yield();
    }

    private void Commit()
    {
        if (_store.HasChanges || _store.MustSync)
            _store.Commit();
        if (_store.MustSync && _options.Durability == Durability.Sync)
        {
            _store.Log.Sync();
            _options.Metrics.Add(GatewayCounter.SyncsWaitedFor);
        }

        _store.MustSync = false;
    }

    private async Task EndAsync()
    {
        _store.Close();
        _exchange.Release();
        _connection.Release();

        // A failure here only means that the client has gone, and must not replace the reason that the session ended.
        await _connection.DrainAsync(DrainTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
