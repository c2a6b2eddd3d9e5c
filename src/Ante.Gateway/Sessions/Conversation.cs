using System.Diagnostics;
using System.Net;
using Ante.Client;
using Ante.Gateway.Fix;
using Ante.Gateway.Market;
using Ante.Gateway.Network;
using Ante.Gateway.Storage;
using Ante.Gateway.Trading;

namespace Ante.Gateway.Sessions;

/// <summary>
/// One connection of one session, as a loop of turns. A turn takes the messages and events that have arrived, commits all that they
/// changed at once, and only then lets out the commands and messages that they caused. Nothing else touches the session, so it
/// has no locks.
/// </summary>
internal sealed class Conversation : IAsyncDisposable
{
    private const int MessagesInTurn = 128;
    private const int MostMissedBeforeLogon = 10_000;

    private static readonly TimeSpan Beat = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(2);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly List<Task> _waits = [];
    private readonly Logon _logon;
    private readonly Ledger _ledger;
    private readonly FixSession _fix;
    private readonly FixConnection _connection;
    private readonly ExchangeLinks _exchange;
    private readonly MarketDesk _market;
    private readonly IDesk _desk;
    private readonly GatewayOptions _options;
    private readonly RateLimit _rate;
    private readonly CancellationToken _stop;
    private Task _beat = Task.Delay(Beat);

    private Conversation(
        Logon logon, Ledger ledger, FixSession fix, FixConnection connection, ExchangeLinks exchange, MarketDesk market,
        GatewayOptions options, CancellationToken stop)
    {
        (_logon, _ledger, _fix, _connection, _exchange, _market) = (logon, ledger, fix, connection, exchange, market);
        (_options, _rate, _stop) = (options, new RateLimit(options.Rate, TimeProvider.System), stop);
        _desk = logon.IsCopy ? new DropCopyDesk(ledger, fix.Send) : new TradingDesk(ledger, exchange, fix.Send);
    }

    private bool MayTake => _connection.HasRoom && _exchange.HasRoom && _market.HasRoom;

    private bool MayPump => _connection.HasRoom && !_connection.IsClosed && _fix.Farewell is null;

    public static async Task<Conversation> OpenAsync(
        Logon logon, IReadOnlyList<ClientOptions> logins, Ledger ledger, FixSessions sessions, FixConnection connection,
        GatewayOptions options, CancellationToken stop)
    {
        var partitionsKnown = ledger.Position.NextEvent.Count;
        var exchange = await ExchangeLinks.OpenAsync(logins, ledger, logon.IsCopy, stop);
        var fix = sessions.Open(logon, ledger);
        var conversation = new Conversation(logon, ledger, fix, connection, exchange, new MarketDesk(logins, fix.Send), options, stop);
        try
        {
            if (conversation._desk is DropCopyDesk copy)
                await copy.AdoptOrdersAsync(exchange.Clients, partitionsKnown, stop);
            return conversation;
        }
        catch
        {
            await conversation.DisposeAsync();
            throw;
        }
    }

    /// <summary>Runs until the connection ends, and says why it did.</summary>
    public async Task<string> RunAsync(Action onLogon)
    {
        try
        {
            await LogOnAsync();
            if (_fix.IsLoggedOn)
                onLogon();
            while (!_connection.IsClosed && _fix.IsLoggedOn)
                await TurnAsync();
        }
        catch (Exception failure) when (failure is ProtocolViolationException or ExchangeLostException)
        {
            // These two come between steps. After any other the turn may be half done, and must not be committed.
            await DealWithReceivedAsync();
            _fix.LogOut(failure is ExchangeLostException ? "the exchange has ended the session; log on again" : failure.Message);
            await EndAsync();
            return failure.Message;
        }
        catch (Exception failure)
        {
            return failure.Message;
        }

        await EndAsync();
        return _fix.Farewell ?? "the connection was closed";
    }

    public async ValueTask DisposeAsync()
    {
        _fix.Dispose();
        await _market.DisposeAsync();
        await _exchange.DisposeAsync();
    }

    /// <summary>
    /// What the client missed is numbered before the answer to its Logon, so that it sees a gap and asks for a resend. If the Logon resets
    /// the numbers or is about to be refused, that would lose the reports, so they come afterwards as new messages.
    /// </summary>
    private async Task LogOnAsync()
    {
        var carriesOn = !_logon.AsksForReset && _logon.Number > 1 && _logon.Number >= _ledger.Position.NextIn;
        if (carriesOn)
        {
            _exchange.Resume(_desk, _options.OutageLimit);
            await CatchUpAsync();
        }

        _fix.Connect(_connection);
        _fix.Take(_logon.Text);
        if (!carriesOn && _fix.IsLoggedOn)
            _exchange.Resume(_desk, _options.OutageLimit);
    }

    private async Task CatchUpAsync()
    {
        var (last, waited) = (_ledger.Position.NextOut + MostMissedBeforeLogon, Stopwatch.StartNew());
        while (!_exchange.HasCaughtUp && _ledger.Position.NextOut < last && waited.Elapsed < 2 * Patience)
        {
            _waits.Clear();
            _exchange.AddWaits(_waits);
            await Task.WhenAny([.. _waits, Task.Delay(Glance)]);
            _exchange.Pump(_desk);
        }
    }

    private async Task TurnAsync()
    {
        var isBeat = _beat.IsCompleted;
        var next = await TakeMessagesAsync();
        if (MayPump)
        {
            _exchange.Pump(_desk);
            _market.Pump();
        }

        if (isBeat)
        {
            _beat = Task.Delay(Beat);
            if (_stop.IsCancellationRequested)
                _fix.LogOut("the gateway is stopping");
            _fix.Tick();
        }

        if (_fix.Store.HasNumbered || _exchange.IsHolding)
            Commit();
        Release();
        _ledger.AgeIfDue();
        if (!_connection.IsClosed)
            await WaitAsync(next);
    }

    /// <summary>Returns what to wait for before there are more to take, or null if that is for others to bring about.</summary>
    private async ValueTask<Task?> TakeMessagesAsync()
    {
        var allowed = Math.Min(MessagesInTurn, _rate.Available());
        if (allowed == 0)
            return Task.Delay(Glance);

        for (; allowed > 0; allowed--)
        {
            if (!MayTake)
                return null;
            if (_connection.TryRead() is not { } message)
                return _connection.Reading;

            _rate.Take();
            _fix.Take(message);
            await DealWithReceivedAsync();
        }

        return Task.CompletedTask;
    }

    private async ValueTask DealWithReceivedAsync()
    {
        while (_fix.Received.TryDequeue(out var message))
        {
            try
            {
                if (!_market.Take(message) && !await _desk.TakeAsync(message))
                    _fix.Send(BusinessReject.Unsupported(message));
            }
            catch (RefusedException refused)
            {
                _fix.Send(BusinessReject.Of(message, refused.Refusal));
            }
        }
    }

    private async Task WaitAsync(Task? messages)
    {
        _waits.Clear();
        _waits.Add(_beat);
        if ((messages ?? (MayTake ? Task.CompletedTask : null)) is { } wait)
            _waits.Add(wait);
        if (_connection.Writing is { } writing)
            _waits.Add(writing);
        if (MayPump)
        {
            _exchange.AddWaits(_waits);
            _market.AddWaits(_waits);
        }

        // A session that always has work must still let the others have its thread.
        if (_waits.Exists(task => task.IsCompleted))
            await Task.Yield();
        else
            await Task.WhenAny(_waits);
    }

    private void Commit()
    {
        _ledger.Commit(_options.Durability);
        _fix.Store.HasNumbered = false;
    }

    private void Release()
    {
        _exchange.Release();
        _connection.Release();
        _connection.Write();
    }

    private async Task EndAsync()
    {
        Commit();
        _exchange.Release();
        _connection.Release();

        // The client may be gone already, which takes nothing from the reason that the session ended.
        await _connection.DrainAsync(Patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
