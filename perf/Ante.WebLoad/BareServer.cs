using System.Net;
using System.Net.WebSockets;
using Ante.Server.Operations;
using Microsoft.AspNetCore.Builder;

namespace Ante.WebLoad;

/// <summary>The floor: a WebSocket on the same web server that sends messages which are already JSON.</summary>
internal static class BareServer
{
    public static Task<HttpHost> StartAsync(List<byte[]> messages) => HttpHost.StartAsync(IPAddress.Loopback, 0, null, 8, app =>
    {
        app.UseWebSockets();
        app.Run(async http =>
        {
            using var socket = await http.WebSockets.AcceptWebSocketAsync();
            foreach (var message in messages)
                await socket.SendAsync(message, WebSocketMessageType.Text, endOfMessage: true, http.RequestAborted);
            await socket.CloseAsync(WebSocketCloseStatus.NormalClosure, null, http.RequestAborted);
        });
    });
}
