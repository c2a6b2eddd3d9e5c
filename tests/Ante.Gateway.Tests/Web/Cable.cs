using System.Net;
using System.Net.Sockets;

namespace Ante.Gateway.Tests.Web;

/// <summary>A second address of a daemon, on which a test can lose commands, and which it can take away and give back.</summary>
internal sealed class Cable : IDisposable
{
    /// <summary>A read of more than this has a command in it, and not only heartbeats.</summary>
    private const int LongestIdleRead = 100;

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private TaskCompletionSource _unplugged = new();
    private int _commandWritesLost;

    public Cable(string daemon)
    {
        _listener.Start();
        Address = _listener.LocalEndpoint.ToString()!;
        _ = AcceptAsync(IPEndPoint.Parse(daemon));
    }

    public string Address { get; }

    public bool LosesCommands { get; set; }

    public int CommandWritesLost => _commandWritesLost;

    public void Unplug() => _unplugged.TrySetResult();

    public void Mend() => (LosesCommands, _unplugged) = (false, new TaskCompletionSource());

    public void Dispose()
    {
        _listener.Dispose();
        Unplug();
    }

    private async Task AcceptAsync(IPEndPoint daemon)
    {
        while (true)
            _ = CarryAsync(await _listener.AcceptTcpClientAsync(), daemon, _unplugged.Task);
    }

    private async Task CarryAsync(TcpClient accepted, IPEndPoint daemon, Task unplugged)
    {
        using var near = accepted;
        using var far = new TcpClient();
        if (unplugged.IsCompleted)
            return;
        await far.ConnectAsync(daemon);
        await Task.WhenAny(PassOnAsync(near.GetStream(), far.GetStream()), far.GetStream().CopyToAsync(near.GetStream()), unplugged);
    }

    private async Task PassOnAsync(Stream from, Stream to)
    {
        var buffer = new byte[4096];
        while (await from.ReadAsync(buffer) is var count and > 0)
        {
            if (LosesCommands && count > LongestIdleRead)
                Interlocked.Increment(ref _commandWritesLost);
            else
                await to.WriteAsync(buffer.AsMemory(0, count));
        }
    }
}
