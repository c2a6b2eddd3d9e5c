using System.Net;
using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Ante.Http;

/// <summary>A web server that members share.</summary>
/// <param name="Address">Where it listens.</param>
/// <param name="Port">0 picks a free one.</param>
/// <param name="Certificates">The certificate with its key, then any chain. If set, the port accepts only TLS.</param>
/// <param name="Limits">Its connections, and the size of a request.</param>
public sealed record MemberSite(IPAddress Address, int Port, X509Certificate2Collection? Certificates, ConnectionLimits Limits)
{
    /// <summary>The longest method, path and query.</summary>
    public int MaxRequestLineBytes { get; init; } = 8 * 1024;

    /// <summary>A server that has no routes yet, and has not started.</summary>
    public WebApplication Build()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(Listen);
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, CallersLifetime>();
        builder.Services.AddSingleton<IConnectionListenerFactory>(Limits);
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(2));

        var web = builder.Build();
        web.Use(YieldAsync);
        return web;
    }

    /// <summary>Where a program on this machine finds the server, once it has started.</summary>
    public Uri UrlOf(WebApplication web)
    {
        var url = new UriBuilder(web.Urls.Single()) { Scheme = Certificates is null ? "http" : "https" };
        if (Address.Equals(IPAddress.Any) || Address.Equals(IPAddress.IPv6Any))
            url.Host = "localhost";
        return url.Uri;
    }

    /// <summary>Sends each request to the back of the thread pool's queue, so that a client cannot keep a thread by pipelining.</summary>
    private static async Task YieldAsync(HttpContext context, RequestDelegate next)
    {
        await Task.Yield();
        await next(context);
    }

    private void Listen(KestrelServerOptions kestrel)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = Limits.MaxRequestBytes;
        kestrel.Limits.MaxRequestBufferSize = Limits.MaxRequestBytes;
        kestrel.Limits.MaxRequestLineSize = MaxRequestLineBytes;
        kestrel.Listen(Address, Port, listener =>
        {
            // With one request at a time on a connection, the limits on connections also bound the requests.
            listener.Protocols = HttpProtocols.Http1;
            if (Certificates is not { } chain)
                return;
            var certificate = SslStreamCertificateContext.Create(chain[0], chain, offline: true);
            listener.UseHttps(new TlsHandshakeCallbackOptions
            {
                OnConnection = _ => ValueTask.FromResult(new SslServerAuthenticationOptions { ServerCertificateContext = certificate }),
            });
        });
    }

    /// <summary>Leaves SIGINT and SIGTERM to the program that started the server.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
