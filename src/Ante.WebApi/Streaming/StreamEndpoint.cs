using System.Net.WebSockets;
using System.Threading.Channels;
using Microsoft.AspNetCore.Http;

namespace Ante.WebApi;

/// <summary><c>/v1/stream</c>: accepts a WebSocket, runs its two sides, and closes it.</summary>
internal sealed class StreamEndpoint(SessionTable sessions, MemberLog log, CancellationToken stopping)
{
    private const int MaxUnansweredMessages = 4;

    /// <summary>A stream that ends for a refusal is closed with this plus the HTTP status.</summary>
    private const int FirstPrivateCloseCode = 4000;

    private static readonly TimeSpan PingInterval = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan CloseTimeout = TimeSpan.FromSeconds(1);

    public async Task ServeAsync(ApiCall call)
    {
        var (http, session) = (call.Http, call.Session);
        if (!http.WebSockets.IsWebSocketRequest)
            throw RefusalException.Malformed("this address is a WebSocket: connect to it as ws:// or wss://");

        sessions.TakePlace(session);
        session.Options.Metrics.Add(WebApiCounter.Streams);
        try
        {
            var start = await StreamStart.OpenAsync(call);
            await using var venue = start.Venue;
            var pings = new WebSocketAcceptContext { KeepAliveInterval = PingInterval, KeepAliveTimeout = session.Options.SilenceLimit };
            using var socket = await http.WebSockets.AcceptWebSocketAsync(pings);
            var cause = await RunAsync(socket, session, start, http.RequestAborted);
            log.Write(session.Member, $"{session.Logins[0].User}'s stream from {http.Connection.RemoteIpAddress} ended: {cause}");
        }
        finally
        {
            session.Options.Metrics.Add(WebApiCounter.Streams, -1);
            sessions.ReturnPlace(session);
        }
    }

    private static async Task QuietlyAsync(Task task) => await task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    /// <summary>Returns why the stream ended.</summary>
    private async Task<string> RunAsync(WebSocket socket, WebSession session, StreamStart start, CancellationToken aborted)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stopping, aborted);
        using var output = new StreamOutput(socket, session);
        var requests = Channel.CreateBounded<StreamRequest>(MaxUnansweredMessages);
        var receiving = new StreamReceiver(socket, session, start.Venue, requests).RunAsync(ending.Token);
        var sending = new StreamSender(session, start, output, requests).RunAsync(ending.Token);

        var failure = (await Task.WhenAny(receiving, sending, Task.Delay(Timeout.Infinite, ending.Token))).Exception?.InnerException;
        var cause = output.HasStalled ? $"it read nothing for {session.Options.SilenceLimit.TotalSeconds:0.#} s"
            : stopping.IsCancellationRequested ? "the gateway is stopping"
            : socket.State == WebSocketState.Aborted ? "its connection was lost, or it answered no ping"
            : failure?.Message ?? "the client closed it";

        // The exchange pulls the stream's quotes without waiting for a client that may be gone.
        await ending.CancelAsync();
        var loggingOut = start.Venue.DisposeAsync();
        var closing = CloseAsync(socket, output, sending, failure);
        await QuietlyAsync(Task.WhenAll(closing, receiving).WaitAsync(CloseTimeout, CancellationToken.None));
        if (socket.State != WebSocketState.Closed)
            socket.Abort();
        await QuietlyAsync(Task.WhenAll(closing, receiving, loggingOut.AsTask()));
        return cause;
    }

    private async Task CloseAsync(WebSocket socket, StreamOutput output, Task sending, Exception? failure)
    {
        await QuietlyAsync(sending);
        if (socket.State is not (WebSocketState.Open or WebSocketState.CloseReceived))
            return;

        var status = stopping.IsCancellationRequested ? WebSocketCloseStatus.EndpointUnavailable : WebSocketCloseStatus.NormalClosure;
        if (failure is not null)
        {
            var refusal = failure as RefusalException ?? DaemonFailures.RefusalOf(failure)
                ?? new RefusalException(Status500InternalServerError, "the gateway failed; its log says why");
            var told = refusal.Status == Status503ServiceUnavailable ? new(refusal.Status, "the exchange cannot be reached") : refusal;
            output.AddAnswer(Notices.Error, message: null, told);
            await output.SendAsync();
            status = (WebSocketCloseStatus)(FirstPrivateCloseCode + refusal.Status);
        }

        await socket.CloseAsync(status, null, CancellationToken.None);
    }
}
