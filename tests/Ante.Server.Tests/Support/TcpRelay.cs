using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace Ante.Server.Tests.Support;

/// <summary>Stands between clients and a daemon. It records what passes, and cuts each connection after so many bytes.</summary>
internal sealed class TcpRelay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

    public TcpRelay(string daemon, Func<int>? bytesUntilCut = null)
    {
        Target = daemon;
        _listener.Start();
        _ = AcceptAsync(bytesUntilCut ?? (() => int.MaxValue));
    }

    public string Address => _listener.LocalEndpoint.ToString()!;

    public string Target { get; set; }

    public int Connections { get; private set; }

    public ConcurrentQueue<(bool IsFromClient, byte[] Bytes)> Seen { get; } = [];

    public void Dispose() => _listener.Dispose();

    private async Task AcceptAsync(Func<int> bytesUntilCut)
    {
        for (; ; Connections++)
            _ = RelayAsync(await _listener.AcceptSocketAsync(), bytesUntilCut(), bytesUntilCut());
    }

    private async Task RelayAsync(Socket accepted, int inward, int outward)
    {
        using var client = accepted;
        using var daemon = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        await daemon.ConnectAsync(IPEndPoint.Parse(Target));
        await Task.WhenAny(CopyAsync(client, daemon, isFromClient: true, inward), CopyAsync(daemon, client, isFromClient: false, outward));
    }

    private async Task CopyAsync(Socket from, Socket to, bool isFromClient, int left)
    {
        var bytes = new byte[1400];
        while (left > 0 && await from.ReceiveAsync(bytes.AsMemory(0, Math.Min(left, bytes.Length))) is var count and > 0)
        {
            Seen.Enqueue((isFromClient, bytes[..count]));
            left -= await to.SendAsync(bytes.AsMemory(0, count));
        }
    }
}
