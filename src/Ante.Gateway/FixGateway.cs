using System.Net;
using System.Net.Sockets;
using Ante.Wire;

namespace Ante.Gateway;

/// <summary>FIX 4.4 in front of one or more daemons. Disposing it logs every session out.</summary>
public sealed class FixGateway : IAsyncDisposable
{
    private const int MinSessionLogMebibytes = 32;

    private static readonly TimeSpan StandbyInterval = TimeSpan.FromMilliseconds(100);

    private readonly CancellationTokenSource _stop = new();
    private readonly GatewayOptions _options;
    private readonly Socket _listener;
    private readonly IDisposable _storeLock;
    private readonly ConnectionHandler _connectionHandler;
    private readonly Admission _admission;
    private readonly Task _accepting;

    private FixGateway(GatewayOptions options, Socket listener, IDisposable storeLock)
    {
        FixDictionary.CopyTo(options.Store);
        (_options, _listener, _storeLock, _connectionHandler) = (options, listener, storeLock, new ConnectionHandler(options));
        _admission = new Admission(options, options.Files ?? OpenFiles.FreeForSockets());
        Address = (IPEndPoint)listener.LocalEndPoint!;
        _accepting = Task.Run(AcceptAsync);
    }

    public IPEndPoint Address { get; }

    /// <summary>Starts listening. The daemons need not be up until someone logs on.</summary>
    public static FixGateway Start(GatewayOptions options)
    {
        Check(options);
        return Listen(options, storeLock: null);
    }

    /// <summary>Starts once no other gateway has the store, which is also when one is killed. Null if it is cancelled first.</summary>
    public static async Task<FixGateway?> StartWhenFreeAsync(GatewayOptions options, CancellationToken cancellation)
    {
        Check(options);
        for (var isFirst = true; !cancellation.IsCancellationRequested; isFirst = false)
        {
            if (StoreFolder.TryLock(options.Store) is { } storeLock)
                return Listen(options, storeLock);
            if (isFirst)
                options.Log($"standing by: another gateway is using {options.Store}");
            await Task.Delay(StandbyInterval, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return null;
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _accepting;
        _storeLock.Dispose();
        _stop.Dispose();
    }

    private static void Check(GatewayOptions options)
    {
        if (options.Partitions.Count == 0)
            throw new ArgumentException("the gateway needs a daemon: give --data DIR or --connect HOST:PORT");
        if (options.Rate < 1 || options.MaxConnections < 1 || options.MemberConnections < 1 || options.Subscriptions < 1)
            throw new ArgumentException("--rate, --max-connections, --member-connections and --subscriptions must be 1 or more");
        if (options.SessionLogMebibytes < MinSessionLogMebibytes)
            throw new ArgumentException($"--session-log must be {MinSessionLogMebibytes} or more, so that unread reports can be resent");
        if (options.MaxOrderAge < TimeSpan.FromSeconds(1))
            throw new ArgumentException("--max-order-age must be 1 or more");
        if (options.Port is < 0 or > ushort.MaxValue)
            throw new ArgumentException($"{options.Port} is not a port: give 1 to 65535, or 0 for a free one");
        if (!IPAddress.IsLoopback(options.Listen) && options.Certificates is null && !options.AllowPlaintext)
            throw new ArgumentException($"passwords would cross the network in the clear: give --tls-cert, or --allow-plaintext");

        // The first client should not wait for the dictionary to be read.
        _ = Task.Run(() => FixDictionary.Fix44);
    }

    private static FixGateway Listen(GatewayOptions options, IDisposable? storeLock)
    {
        var listener = new Socket(options.Listen.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            listener.Bind(new IPEndPoint(options.Listen, options.Port));
            listener.Listen();
            return new FixGateway(options, listener, storeLock ??= StoreFolder.Lock(options.Store));
        }
        catch (Exception failure)
        {
            listener.Dispose();
            storeLock?.Dispose();
            if (failure is SocketException)
                throw new IOException($"cannot listen on {options.Listen}:{options.Port}: {failure.Message}", failure);
            throw;
        }
    }

    private async Task AcceptAsync()
    {
        var connections = new List<Task>();
        while (!_stop.IsCancellationRequested)
        {
            try
            {
                var ticket = _admission.Add(await _listener.AcceptAsync(_stop.Token));
                connections.RemoveAll(connection => connection.IsCompleted);
                connections.Add(Task.Run(() => _connectionHandler.ServeAsync(ticket, _stop.Token)));

                // Or a burst of connections would evict those that have not had a turn yet.
                await Task.Yield();
            }
            catch (OperationCanceledException)
            {
                break;
            }
            catch (SocketException failure)
            {
                // This is usually temporary, as when the process has run out of file descriptors.
                _options.Log($"cannot accept a connection: {failure.Message}");
                await Task.Delay(100);
            }
        }

        _listener.Dispose();
        await Task.WhenAll(connections);
    }
}
