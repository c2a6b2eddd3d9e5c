using System.Net.WebSockets;
using System.Text.Json;

namespace Ante.WebLoad;

/// <summary>Reads a stream as a bot would: it parses every message, and checks that the ABBOs come in order with none missing.</summary>
internal sealed class Reader(ClientWebSocket socket) : IDisposable
{
    private readonly byte[] _buffer = new byte[1 << 16];
    private long _lastSize;

    /// <summary>If set, it is given a copy of each message.</summary>
    public List<byte[]>? Recording { get; init; }

    public static async Task<ClientWebSocket> ConnectAsync(string url, string authorization)
    {
        var socket = new ClientWebSocket { Options = { Proxy = null } };
        socket.Options.SetRequestHeader("Authorization", authorization);
        await socket.ConnectAsync(new Uri(url), default);
        return socket;
    }

    /// <summary>Reads so many ABBOs. After each message, <paramref name="onRead"/> is told how many have come.</summary>
    public async Task ReadAsync(int abbos, Action<int>? onRead = null)
    {
        for (var count = 0; count < abbos; onRead?.Invoke(count))
        {
            var (length, part) = (0, default(ValueWebSocketReceiveResult));
            for (; !part.EndOfMessage; length += part.Count)
                part = await socket.ReceiveAsync(_buffer.AsMemory(length), default);
            Recording?.Add(_buffer[..length]);

            using var message = JsonDocument.Parse(_buffer.AsMemory(0, length));
            foreach (var row in message.RootElement.EnumerateArray().Where(row => row.GetProperty("event").ValueEquals("abbo")))
            {
                var size = row.GetProperty("bid-size").GetInt64();
                if (_lastSize != 0 && size != Quoter.SizeAfter(_lastSize))
                    throw new InvalidDataException($"an ABBO of size {size} came after one of {_lastSize}");
                (_lastSize, count) = (size, count + 1);
            }
        }
    }

    public void Dispose() => socket.Dispose();
}
