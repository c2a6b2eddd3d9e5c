using System.Net;
using System.Net.Sockets;
using Ante.Http;
using Ante.Wire;
using Microsoft.AspNetCore.Builder;

namespace Ante.WebApi;

/// <summary>JSON over HTTP and a WebSocket, in front of one or more daemons. Disposing it logs every session out.</summary>
public sealed class WebApiServer : IAsyncDisposable
{
    /// <summary>A stream that resumes names all that it follows in its address.</summary>
    private const int MaxRequestLineBytes = 64 * 1024;

    private readonly WebApplication _web;
    private readonly SessionTable _sessions;

    private WebApiServer(WebApplication web, SessionTable sessions, Uri url) => (_web, _sessions, Url) = (web, sessions, url);

    public Uri Url { get; }

    /// <summary>Starts listening. The daemons need not be up until a request comes.</summary>
    /// <exception cref="IOException">The port cannot be had.</exception>
    public static async Task<WebApiServer> StartAsync(WebApiOptions options)
    {
        Check(options);
        var capacity = Capacity.Of(options, options.Files ?? OpenFiles.FreeForSockets());
        if (capacity.Places < options.MaxConnections)
        {
            options.Log($"the limit of open files leaves the web API room for {capacity.Places} sessions and streams, not "
                + $"{options.MaxConnections}: raise it with ulimit -n or LimitNOFILE");
        }

        var owned = new FairShares<string>(capacity.Places, options.MemberConnections, Capacity.StaffReserve);
        var limits = new ConnectionLimits(capacity.Anonymous, owned, CommandJson.MaxBytes);
        var site = new MemberSite(options.Listen, options.Port, options.Certificates, limits) { MaxRequestLineBytes = MaxRequestLineBytes };
        var (web, log) = (site.Build(), new MemberLog(options.Log));
        var sessions = new SessionTable(options, capacity.Places, log);
        web.UseWebSockets();
        web.Run(new Routes(options, sessions, log, web.Lifetime.ApplicationStopping).ServeAsync);
        try
        {
            await web.StartAsync();
            return new WebApiServer(web, sessions, site.UrlOf(web));
        }
        catch (Exception failure) when (failure is IOException or SocketException)
        {
            await web.DisposeAsync();
            await sessions.DisposeAsync();
            throw new IOException(
                $"cannot listen on {new IPEndPoint(options.Listen, options.Port)}: {failure.GetBaseException().Message}; "
                + "give another --web-port, or 0 for any that is free",
                failure);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _web.StopAsync();
        await _web.DisposeAsync();
        await _sessions.DisposeAsync();
    }

    private static void Check(WebApiOptions options)
    {
        if (options.Partitions.Count == 0)
            throw new ArgumentException("the gateway needs a daemon: give --data DIR or --connect HOST:PORT");
        if (options.Rate < 1 || options.MaxConnections < 1 || options.MemberConnections < 1 || options.Subscriptions < 1)
            throw new ArgumentException("--rate, --max-connections, --member-connections and --subscriptions must be 1 or more");
        if (!IPAddress.IsLoopback(options.Listen) && options.Certificates is null && !options.AllowPlaintext)
            throw new ArgumentException("passwords would cross the network in the clear: give --tls-cert, or --allow-plaintext");
    }
}
