using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using Ante.Client;
using Ante.Gateway.Network;
using Ante.Gateway.Storage;
using Ante.Journal;
using Ante.Messages.Text;

namespace Ante.Gateway.Sessions;

/// <summary>Takes a connection from its first byte to its session. Nothing is read from or written to disk for a stranger.</summary>
internal sealed class Reception : IDisposable
{
    /// <summary>How long a Logon waits for the session's last connection to finish closing.</summary>
    private static readonly TimeSpan HandoverPatience = TimeSpan.FromSeconds(5);

    private readonly ConcurrentDictionary<string, SemaphoreSlim> _seats = [];
    private readonly LogonThrottle _throttle = new(TimeProvider.System);
    private readonly GatewayOptions _options;
    private readonly SslServerAuthenticationOptions? _tls;
    private readonly FileStream _folderLock;
    private readonly FixSessions _sessions;

    public Reception(GatewayOptions options)
    {
        _options = options;
        _tls = options.Certificates is { } chain
            ? new() { ServerCertificateContext = SslStreamCertificateContext.Create(chain[0], chain, offline: true) }
            : null;
        _folderLock = Lock(options.Store);
        _sessions = new FixSessions(options.Store);
    }

    public async Task ServeAsync(Socket socket, CancellationToken stop)
    {
        var from = (IPEndPoint)socket.RemoteEndPoint!;
        try
        {
            await using var plain = new NetworkStream(socket, ownsSocket: true);
            await using var secure = _tls is null ? null : new SslStream(plain);
            socket.NoDelay = true;
            var connection = new FixConnection(secure ?? (Stream)plain, _options.StallLimit);
            if (await ReadLogonAsync(connection, secure, stop) is { } logon)
                await AdmitAsync(connection, logon, from, stop);
        }
        catch (Exception failure)
        {
            // Whatever went wrong ends this connection only.
            if (!stop.IsCancellationRequested)
                _options.Log($"{from} was dropped: {failure.Message}");
        }
    }

    public void Dispose()
    {
        _sessions.Dispose();
        _folderLock.Dispose();
    }

    private static FileStream Lock(string folder)
    {
        if (!OperatingSystem.IsWindows())
            Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        DiskStorage.MakeFolder(Path.GetFullPath(folder));
        try
        {
            return new FileStream(Path.Combine(folder, "lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException failure)
        {
            throw new IOException($"another gateway is using {folder}; stop it, or give this one a --store of its own", failure);
        }
    }

    /// <summary>Null if the connection was closed first, as a health check's is.</summary>
    private async Task<Logon?> ReadLogonAsync(FixConnection connection, SslStream? secure, CancellationToken stop)
    {
        using var late = CancellationTokenSource.CreateLinkedTokenSource(stop);
        late.CancelAfter(_options.LogonLimit);
        try
        {
            if (secure is not null)
                await secure.AuthenticateAsServerAsync(_tls!, late.Token);

            string? first;
            while ((first = connection.TryRead(FixFraming.MaxLogon)) is null && !connection.IsClosed)
                await Task.WhenAny(connection.Reading!).WaitAsync(late.Token);
            return first is null ? null : new Logon(first);
        }
        catch (OperationCanceledException)
        {
            throw new TimeoutException($"no Logon came in {_options.LogonLimit.TotalSeconds:0.#} s");
        }
    }

    private async Task AdmitAsync(FixConnection connection, Logon logon, IPEndPoint from, CancellationToken stop)
    {
        var logins = _options.Partitions
            .Select(partition => partition with { User = logon.User, Password = logon.Password, ReconnectLimit = _options.OutageLimit })
            .ToList();
        var (who, hasBegun) = (from.ToString(), false);
        try
        {
            if (logon.Problem is { } problem)
                throw new ProtocolViolationException(problem);
            await _throttle.CheckAsync(from.Address, () => AuthenticateAsync(logins[0], stop), stop);

            // Until here the name was not fit for the log: it may have been a password in the wrong field.
            who = $"{Words.Quote(logon.User)}{(logon.IsCopy ? "'s drop copy" : "")} at {from}";
            var seat = _seats.GetOrAdd(logon.FolderName, _ => new SemaphoreSlim(1));
            if (!await seat.WaitAsync(HandoverPatience, stop))
                throw new ProtocolViolationException("this user is logged on already");

            try
            {
                using var ledger = new Ledger(new DiskStorage(Path.Combine(_options.Store, logon.FolderName)));
                await using var conversation = await Conversation.OpenAsync(logon, logins, ledger, _sessions, connection, _options, stop);
                hasBegun = true;
                var end = await conversation.RunAsync(() => _options.Log($"{who} logged on"));
                _options.Log($"{who} is gone: {end}");
            }
            finally
            {
                seat.Release();
            }
        }
        catch (Exception failure) when (!hasBegun && failure is not OperationCanceledException)
        {
            _options.Log($"{who} was refused: {failure.Message}");
            connection.Send(logon.Refusal(Explain(failure)) ?? "");
            connection.Release();
            await connection.DrainAsync(HandoverPatience);
        }
    }

    /// <summary>The daemon judges the password. This login has a stream of its own, so it cannot disturb the user's session.</summary>
    private static async Task AuthenticateAsync(ClientOptions login, CancellationToken stop)
    {
        try
        {
            await using var client = await ExchangeClient.ConnectAsync(login, stop);
        }
        catch (AuthenticationException failure) when (failure.InnerException is AuthenticationException)
        {
            throw new IOException($"the daemon's certificate is not trusted: {failure.Message}", failure);
        }
    }

    /// <summary>A client is told what it can mend, and nothing of the daemon's addresses or folders.</summary>
    private static string Explain(Exception failure) => failure switch
    {
        AuthenticationException { InnerException: { } cause } => cause.Message,
        AuthenticationException or ProtocolViolationException => failure.Message,
        _ => "the exchange is not available to this session; the gateway's log says why",
    };
}
