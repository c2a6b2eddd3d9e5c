using Ante.Gateway;
using Ante.Server.Operations;
using Ante.WebApi;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Prometheus;

namespace Ante.Cli;

/// <summary>The gateway's health and metrics. They need no login, so they name no member and no address.</summary>
internal sealed class GatewayHttpPort(GatewayOptions options, WebApiMetrics? web)
{
    private const int MaxConnections = 32;

    private static readonly (GatewayCounter Counter, string Name, string Help)[] Counters =
    [
        (GatewayCounter.Logons, "ante_fix_logons_total", "Logons that were accepted."),
        (GatewayCounter.RefusedLogons, "ante_fix_refused_logons_total", "Logons that were refused."),
        (GatewayCounter.UnusableSessions, "ante_fix_unusable_sessions_total", "Logons refused for damaged files or pruned events."),
        (GatewayCounter.MessagesReceived, "ante_fix_received_messages_total", "Messages from clients that have logged on."),
        (GatewayCounter.MessagesSent, "ante_fix_sent_messages_total", "Messages to clients, resent ones included."),
        (GatewayCounter.GarbledMessages, "ante_fix_garbled_messages_total", "Messages that were ignored as garbled."),
        (GatewayCounter.Resends, "ante_fix_resends_total", "Resends that clients asked for."),
        (GatewayCounter.SyncsWaitedFor, "ante_fix_awaited_syncs_total", "Times that a session synced its log before it could send."),
        (GatewayCounter.RecoveredRequests, "ante_fix_recovered_requests_total", "Requests that a log had lost and the journal gave back."),
        (GatewayCounter.SlowCycles, "ante_fix_slow_cycles_total", "Cycles of a session that took over 10 ms."),
        (GatewayCounter.SlowCollections, "ante_fix_slow_collections_total", "Garbage collections that paused it for over 10 ms."),
    ];

    private readonly CollectorRegistry _registry = Metrics.NewCustomRegistry();
    private readonly DaemonProbe _daemons = new(options.Partitions);

    /// <summary>False while it waits for another gateway's store.</summary>
    public bool IsServing { get; set; }

    public Task<HttpHost> StartAsync(int port)
    {
        if (port is < 0 or > ushort.MaxValue)
            throw new ArgumentException("--http-port is from 0 to 65535");

        var (factory, metrics) = (Metrics.WithCustomRegistry(_registry), options.Metrics);
        foreach (var (counter, name, help) in Counters)
            Count(name, help, () => metrics[counter]);
        Gauge("ante_fix_sessions", "Sessions that are logged on.", () => Sessions);
        Gauge("ante_fix_primary", "1 while this gateway serves, 0 while it is a standby.", () => IsServing ? 1 : 0);
        var reachable = factory.CreateGauge("ante_fix_daemons_reachable", "1 while a daemon of every partition accepts connections.");
        _registry.AddBeforeCollectCallback(async _ => reachable.Set(await _daemons.ProblemAsync() is null ? 1 : 0));
        if (web is not null)
        {
            Count("ante_web_requests_total", "Requests to the web API.", () => web[WebApiCounter.Requests]);
            Count("ante_web_refusals_total", "Those that got a status of 400 or more.", () => web[WebApiCounter.Refusals]);
            Count("ante_web_sent_events_total", "Events that were sent on streams.", () => web[WebApiCounter.EventsSent]);
            Gauge("ante_web_sessions", "Logins that have a session.", () => web[WebApiCounter.Sessions]);
            Gauge("ante_web_streams", "Streams that are open.", () => web[WebApiCounter.Streams]);
        }

        Count("process_cpu_seconds_total", "Processor time used.", () => Environment.CpuUsage.TotalTime.TotalSeconds);
        Gauge("process_resident_memory_bytes", "Resident memory.", () => Environment.WorkingSet);
        return HttpHost.StartAsync(options.Listen, port, options.Certificates, MaxConnections, app =>
        {
            app.MapGet("/healthz", HealthAsync);
            app.MapGet("/metrics", http => HttpHost.WriteMetricsAsync(http, _registry));
        });

        void Count(string name, string help, Func<double> read)
        {
            var counter = factory.CreateCounter(name, help);
            _registry.AddBeforeCollectCallback(() => counter.IncTo(read()));
        }

        void Gauge(string name, string help, Func<double> read)
        {
            var gauge = factory.CreateGauge(name, help);
            _registry.AddBeforeCollectCallback(() => gauge.Set(read()));
        }
    }

    private long Sessions => options.Metrics[GatewayCounter.Logons] - options.Metrics[GatewayCounter.Logoffs];

    private async Task HealthAsync(HttpContext http)
    {
        var (problem, role) = (await _daemons.ProblemAsync(), IsServing ? "primary" : "standby");
        var isWanted = http.Request.Query["role"] is not [var wanted] || wanted == role;
        http.Response.StatusCode = problem is null && isWanted ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
        await http.Response.WriteAsJsonAsync(new { status = problem is null ? "ok" : "unavailable", role, sessions = Sessions, problem });
    }
}
