using System.Net.WebSockets;
using System.Text;
using System.Text.Json;

namespace Ante.Gateway.Tests.Web;

/// <summary>A client of <c>/v1/stream</c>. Disposing it drops the connection without a word, as a killed program does.</summary>
internal sealed class WebStream(ClientWebSocket socket) : IDisposable
{
    private readonly Queue<JsonElement> _unread = [];
    private readonly byte[] _buffer = new byte[1 << 16];

    public ClientWebSocket Socket => socket;

    /// <exception cref="HttpRequestException">It was refused with a status.</exception>
    public static async Task<WebStream> OpenAsync(Uri server, string authorization, string query, string? origin = null)
    {
        var socket = new ClientWebSocket { Options = { Proxy = null, CollectHttpResponseDetails = true } };
        socket.Options.SetRequestHeader("Authorization", authorization);
        socket.Options.SetRequestHeader("Origin", origin);
        try
        {
            await socket.ConnectAsync(new Uri($"ws://{server.Authority}/v1/stream?{query}"), default).WaitAsync(ChildProcess.Timeout);
            return new WebStream(socket);
        }
        catch (WebSocketException refused)
        {
            using (socket)
                throw new HttpRequestException(null, refused, socket.HttpStatusCode);
        }
    }

    public static async Task<int> RefusalOfAsync(Task<WebStream> opening) =>
        (int)(await Assert.ThrowsAsync<HttpRequestException>(() => opening)).StatusCode!;

    public Task SendAsync(string text) => socket.SendAsync(Encoding.UTF8.GetBytes(text), WebSocketMessageType.Text, true, default);

    /// <summary>Null once the gateway has closed the stream.</summary>
    public async Task<JsonElement?> ReadAsync()
    {
        while (_unread.Count == 0)
        {
            var (length, part) = (0, default(ValueWebSocketReceiveResult));
            using var timeout = new CancellationTokenSource(ChildProcess.Timeout);
            for (; !part.EndOfMessage; length += part.Count)
                part = await socket.ReceiveAsync(_buffer.AsMemory(length), timeout.Token);
            if (part.MessageType == WebSocketMessageType.Close)
                return null;
            foreach (var row in JsonElement.Parse(_buffer.AsSpan(0, length)).EnumerateArray())
                _unread.Enqueue(row);
        }

        return _unread.Dequeue();
    }

    /// <summary>Reads up to and with the first row of a kind, and leaves out the notices of progress.</summary>
    public Task<List<JsonElement>> ReadThroughAsync(string kind) => ReadThroughAsync(row => row.Text("event") == kind);

    public async Task<List<JsonElement>> ReadThroughAsync(Func<JsonElement, bool> isLast)
    {
        var (rows, waited) = (new List<JsonElement>(), System.Diagnostics.Stopwatch.StartNew());
        while (waited.Elapsed < ChildProcess.Timeout && await ReadAsync() is { } row)
        {
            if (isLast(row))
                return [.. rows, row];
            if (row.Text("event") != "progress")
                rows.Add(row);
        }

        throw new EndOfStreamException($"the row never came, after: {string.Join('\n', rows.TakeLast(10))}");
    }

    public void Dispose() => socket.Dispose();
}
