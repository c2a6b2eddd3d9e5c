using System.Net;
using Ante.Http;
using Ante.Wire;
using Microsoft.AspNetCore.Builder;

namespace Ante.WebConsole;

/// <summary>The web console: its pages, and a session with the daemon for each person who signs in.</summary>
public sealed class ConsoleServer : IAsyncDisposable
{
    internal const int MaxRequestBytes = 64 * 1024;

    private const int MaxCpuPercent = 100_000;

    private readonly WebApplication _web;
    private readonly SessionStore _sessions;

    private ConsoleServer(WebApplication web, SessionStore sessions, Uri url) => (_web, _sessions, Url) = (web, sessions, url);

    public Uri Url { get; }

    /// <summary>Set if the limit of open files leaves less room than the options ask for.</summary>
    public string? Warning { get; private init; }

    /// <summary>Signs in as the operator; null without a data folder. The key is a fragment, so that no log has it.</summary>
    public string? SignInLink => _sessions.Key is { } key ? $"{Url}#key={key}" : null;

    /// <exception cref="IOException">The port is taken.</exception>
    public static async Task<ConsoleServer> StartAsync(ConsoleOptions options, CancellationToken cancellation = default)
    {
        if (options.Daemon.DataFolder is { } path && !Directory.Exists(path))
            throw new DirectoryNotFoundException($"there is no folder {path}; name the one that was given to `ante serve --data`");
        if (options is { Archive: not null, Daemon.DataFolder: null })
            throw new ArgumentException("--archive goes with --data");
        foreach (var address in options.Daemon.Addresses)
            HostAndPort.Parse(address);
        CheckShares(options);

        var capacity = Capacity.Of(options, OpenFiles.FreeForSockets());
        var owned = new FairShares<string>(capacity.Connections, options.MemberConnections, Capacity.StaffConnections);
        var limits = new ConnectionLimits(capacity.Anonymous, owned, MaxRequestBytes);
        var site = new MemberSite(options.Address, options.Port, options.Certificates, limits);

        var (web, sessions) = (site.Build(), new SessionStore(options with { MaxSessions = capacity.Sessions }, TimeProvider.System));
        var onlyLoopbackNames = IPAddress.IsLoopback(options.Address) && options.Certificates is null;
        web.Use(new SecurityMiddleware(onlyLoopbackNames).InvokeAsync);
        web.UseRouting();
        Assets.Map(web);
        new Api(sessions).Map(web);
        if (options is { PassesOnMetrics: true, Daemon.DataFolder: { } folder })
            MetricsRelay.Map(web, folder);

        try
        {
            await web.StartAsync(cancellation);
        }
        catch
        {
            await web.DisposeAsync();
            await sessions.DisposeAsync();
            throw;
        }

        return new ConsoleServer(web, sessions, site.UrlOf(web))
        {
            Warning = capacity.Sessions == options.MaxSessions && capacity.Connections == options.MaxConnections
                ? null
                : $"the limit of open files leaves room for {capacity.Sessions} sessions and {capacity.Connections} connections: "
                    + "raise it with ulimit -n or LimitNOFILE",
        };
    }

    public async ValueTask DisposeAsync()
    {
        await _web.StopAsync();
        await _web.DisposeAsync();
        await _sessions.DisposeAsync();
    }

    private static void CheckShares(ConsoleOptions options)
    {
        if (options.MaxConnections < 1 || options.MemberConnections < 1 || options.MaxSessions < 1 || options.MemberSessions < 1)
            throw new ArgumentException("--max-connections, --member-connections, --max-sessions and --member-sessions must be 1 or more");
        if (options.Explanations < 1)
            throw new ArgumentException("--explanations must be 1 or more");
        if (options.MemberCpuPercent is < 1 or > MaxCpuPercent)
            throw new ArgumentException($"--member-cpu is a percentage of one core, from 1 to {MaxCpuPercent}");
    }
}
