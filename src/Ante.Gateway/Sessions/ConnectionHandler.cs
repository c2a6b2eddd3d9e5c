using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using Ante.Client;
using Ante.Messages.Text;
using Ante.Wire;

namespace Ante.Gateway;

/// <summary>Accepts TLS, checks the Logon and runs the session. The store is not touched until the client is authenticated.</summary>
internal sealed class ConnectionHandler
{
    /// <summary>How long a Logon waits for the session's last connection to finish closing.</summary>
    private static readonly TimeSpan CloseTimeout = TimeSpan.FromSeconds(5);

    private readonly ConcurrentDictionary<string, SemaphoreSlim> _sessionLocks = [];
    private readonly GatewayOptions _options;
    private readonly ConnectionLog _log;
    private readonly SslServerAuthenticationOptions? _tls;

    public ConnectionHandler(GatewayOptions options)
    {
        (_options, _log) = (options, new ConnectionLog(options.Log, TimeProvider.System));
        _tls = options.Certificates is { } chain
            ? new() { ServerCertificateContext = SslStreamCertificateContext.Create(chain[0], chain, offline: true) }
            : null;
    }

    public async Task ServeAsync(Admission.Ticket ticket, CancellationToken stop)
    {
        using var place = ticket;
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop, ticket.Evicted);
        try
        {
            await using var plain = new NetworkStream(ticket.Socket);
            await using var secure = _tls is null ? null : new SslStream(plain);
            ticket.Socket.NoDelay = true;
            var connection = new FixConnection(secure ?? (Stream)plain, _options.WriteTimeout);
            if (await ReadLogonAsync(connection, secure, ending.Token) is { } logon)
                await RunSessionAsync(connection, logon, ticket, ending.Token);
        }
        catch (Exception failure)
        {
            // Whatever went wrong ends this connection only.
            var cause = ticket.Evicted.IsCancellationRequested ? "too many connections have not logged on" : failure.Message;
            if (!stop.IsCancellationRequested)
                _log.Write(ticket.Member, $"{ticket.From} was dropped: {cause}");
        }
    }

    /// <summary>Returns null if the connection closes before a message arrives, as a health check's does.</summary>
    private async Task<Logon?> ReadLogonAsync(FixConnection connection, SslStream? secure, CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(_options.LogonTimeout);
        try
        {
            if (secure is not null)
                await secure.AuthenticateAsServerAsync(_tls!, deadline.Token);

            while (true)
            {
                if (connection.TryRead(FixFraming.MaxLogon) is { IsEmpty: false } first)
                    return new Logon(first, _options.Time.GetUtcNow().UtcDateTime, _options.DailyReset);
                if (connection.IsClosed)
                    return null;
                await Task.WhenAny(connection.Reading!).WaitAsync(deadline.Token);
            }
        }
        catch (OperationCanceledException)
        {
            throw new TimeoutException($"no Logon came in {_options.LogonTimeout.TotalSeconds:0.#} s");
        }
    }

    private async Task RunSessionAsync(FixConnection connection, Logon logon, Admission.Ticket ticket, CancellationToken stop)
    {
        var logins = _options.Partitions
            .Select(partition => partition with { User = logon.User, Password = logon.Password, ReconnectLimit = _options.OutageTimeout })
            .ToList();
        var (who, hasStarted) = (ticket.From.ToString(), false);
        try
        {
            if (logon.Problem is { } problem)
                throw new ProtocolViolationException(problem);
            ticket.Admit(await AuthenticateAsync(logins[0], stop));

            // The user name is logged only after authentication, because a client may have put its password in that field.
            who = $"{Words.Quote(logon.User)}{(logon.IsCopy ? "'s drop copy" : "")} at {ticket.From}";
            var sessionLock = _sessionLocks.GetOrAdd(logon.FolderName, _ => new SemaphoreSlim(1));
            if (!await sessionLock.WaitAsync(CloseTimeout, stop))
                throw new ProtocolViolationException("this user is logged on already");

            try
            {
                using ReservedThread thread = new(), syncingThread = new();
                using var store = new SessionStore(_options.OpenFolder(Path.Combine(_options.Store, logon.FolderName)));
                if (logon.Number == 1 && store.Progress.NextIn > 1 && !logon.Resets(store.Progress))
                    throw new ProtocolViolationException(FixSession.TooLow(store.Progress.NextIn, logon.Number));

                await using var loop = await SessionLoop.OpenAsync(logon, logins, store, connection, _options, stop);
                hasStarted = true;
                var end = await loop.RunAsync(() => _log.Write(ticket.Member, $"{who} logged on"));
                _log.Write(ticket.Member, $"{who} is gone: {end}");
            }
            finally
            {
                sessionLock.Release();
            }
        }
        catch (Exception failure) when (!hasStarted && failure is not OperationCanceledException)
        {
            _options.Metrics.Add(GatewayCounter.RefusedLogons);
            _options.Metrics.Add(GatewayCounter.UnusableSessions, failure is InvalidDataException ? 1 : 0);
            _log.Write(ticket.Member, $"{who} was refused: {failure.Message}");
            connection.Send(logon.RejectingLogout(Explain(failure)));
            connection.Release();
            await connection.DrainAsync(CloseTimeout);
        }
    }

    /// <summary>Has the daemon check the password. It delays only the answer to a wrong one, so guesses hold up no one else.</summary>
    private static async Task<CheckedLogin> AuthenticateAsync(ClientOptions login, CancellationToken stop)
    {
        try
        {
            return await CheckedLogin.OfAsync(login, stop);
        }
        catch (AuthenticationException failure) when (failure.InnerException is AuthenticationException)
        {
            throw new IOException($"the daemon's certificate is not trusted: {failure.Message}", failure);
        }
    }

    /// <summary>A client is told only about faults on its own side, and never the daemon's addresses or folders.</summary>
    private static string Explain(Exception failure) => failure switch
    {
        AuthenticationException { InnerException: { } cause } => cause.Message,
        AuthenticationException or ProtocolViolationException => failure.Message,
        _ => "the exchange is not available to this session; the gateway's log says why",
    };
}
