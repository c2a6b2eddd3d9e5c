using System.Net;
using System.Net.Sockets;

namespace Ante.Gateway.Tests;

/// <summary>A second address of a server, which a test can take away.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly TaskCompletionSource _cut = new();

    public Relay(string server)
    {
        _listener.Start();
        Address = _listener.LocalEndpoint.ToString()!;
        _ = AcceptAsync(IPEndPoint.Parse(server));
    }

    public string Address { get; }

    public void Dispose()
    {
        _listener.Dispose();
        _cut.TrySetResult();
    }

    private async Task AcceptAsync(IPEndPoint server)
    {
        while (true)
            _ = CarryAsync(await _listener.AcceptTcpClientAsync(), server);
    }

    private async Task CarryAsync(TcpClient accepted, IPEndPoint server)
    {
        using var near = accepted;
        using var far = new TcpClient();
        await far.ConnectAsync(server);
        await Task.WhenAny(near.GetStream().CopyToAsync(far.GetStream()), far.GetStream().CopyToAsync(near.GetStream()), _cut.Task);
    }
}
