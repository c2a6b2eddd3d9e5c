using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;

namespace Ante.Client;

/// <summary>Reads an exchange's public market data, which needs no login. It asks again for packets that were lost.</summary>
public sealed class FeedReader : IDisposable
{
    private static readonly TimeSpan Retry = TimeSpan.FromMilliseconds(20);

    private readonly Socket _socket;
    private readonly byte[] _packet = new byte[ushort.MaxValue];

    /// <summary>Listens at the <c>HOST:PORT</c> that was given to <c>ante serve --feed</c>, which may be a multicast group.</summary>
    public FeedReader(string address)
    {
        var local = HostAndPort.Parse(address).Resolve();
        _socket = new Socket(local.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { ReceiveBufferSize = 4 << 20 };
        try
        {
            Listen(local);
        }
        catch
        {
            _socket.Dispose();
            throw;
        }
    }

    /// <summary>The port that it listens on. If the address had port 0, this is the one that the system chose.</summary>
    public int Port => ((IPEndPoint)_socket.LocalEndPoint!).Port;

    /// <summary>
    /// Gives the market as it stands, as events whose <see cref="ExchangeEvent.N"/> is 0, and then every public event in order. After a
    /// restart of the daemon, or a gap that it can no longer fill, it gives the whole market again. It never ends by itself.
    /// </summary>
    /// <param name="http">The daemon's HTTP port, which has the snapshot.</param>
    /// <param name="web">An HTTP client for the snapshot, such as one that trusts a private certificate; null for the default.</param>
    /// <param name="cancellation">Ends the reading.</param>
    /// <exception cref="HttpRequestException">The first snapshot could not be fetched. Later ones are retried.</exception>
    public async IAsyncEnumerable<ExchangeEvent> ReadAllAsync(
        Uri http, HttpClient? web = null, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        using var ownWeb = web is null ? new HttpClient() : null;
        var snapshotUri = new Uri(http, "feed/snapshot");
        for (FeedSequence? sequence = null; ;)
        {
            if (sequence is null || sequence.IsLost)
            {
                try
                {
                    var snapshot = await (web ?? ownWeb!).GetByteArrayAsync(snapshotUri, cancellation).ConfigureAwait(false);
                    sequence = new FeedSequence(snapshot, sequence);
                }
                catch (Exception failure) when (sequence is not null && failure is HttpRequestException or OperationCanceledException)
                {
                    // HttpClient reports its own timeout as a cancellation. If the caller has cancelled, the delay throws.
                    await Task.Delay(10 * Retry, cancellation).ConfigureAwait(false);
                }
            }

            while (sequence.Ready.TryDequeue(out var next))
                yield return next;
            if (!sequence.IsLost)
                await ReceiveAsync(sequence, cancellation).ConfigureAwait(false);
        }
    }

    /// <summary>Stops listening.</summary>
    public void Dispose() => _socket.Dispose();

    private void Listen(IPEndPoint local)
    {
        var isIPv4 = local.AddressFamily == AddressFamily.InterNetwork;
        if (isIPv4 ? local.Address.GetAddressBytes()[0] >> 4 != 0xE : !local.Address.IsIPv6Multicast)
        {
            _socket.Bind(local);
            return;
        }

        _socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
        _socket.Bind(new IPEndPoint(isIPv4 ? IPAddress.Any : IPAddress.IPv6Any, local.Port));
        if (isIPv4)
            _socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.AddMembership, new MulticastOption(local.Address));
        else
            _socket.SetSocketOption(SocketOptionLevel.IPv6, SocketOptionName.AddMembership, new IPv6MulticastOption(local.Address));
    }

    private async Task ReceiveAsync(FeedSequence sequence, CancellationToken cancellation)
    {
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            if (sequence.NextRequest(Retry) is { } request)
            {
                request.Write(_packet);
                _socket.SendTo(_packet.AsSpan(0, MoldHeader.Size), sequence.Source!);
            }

            if (sequence.HasGap)
                waiting.CancelAfter(Retry);
            var received = await _socket.ReceiveFromAsync(_packet, _socket.LocalEndPoint!, waiting.Token).ConfigureAwait(false);
            sequence.Take(_packet.AsSpan(0, received.ReceivedBytes), received.RemoteEndPoint);
        }
        catch (Exception failure) when (
            failure is SocketException { SocketErrorCode: SocketError.ConnectionReset }
            || (failure is OperationCanceledException && !cancellation.IsCancellationRequested))
        {
            // The request or its answer was lost, and is made again.
        }
    }
}
