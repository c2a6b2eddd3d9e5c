using System.Globalization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Ante.Server.Operations;

/// <summary>
/// The daemon's HTTP port. It needs no login, so it serves nothing that names a member: only health, metrics and the feed's snapshot.
/// </summary>
internal sealed class HttpPort(DaemonContext context, Func<Pipeline?> pipeline)
{
    private const int ChunkBytes = 64 * 1024;
    private static readonly TimeSpan SnapshotTimeout = TimeSpan.FromSeconds(30);

    private int? RulesVersion => pipeline() is null ? context.Options.Cluster?.RulesVersion : context.Rules.InForce;

    public static Task<HttpHost> StartAsync(DaemonContext context, Func<Pipeline?> pipeline)
    {
        var (options, port) = (context.Options, new HttpPort(context, pipeline));
        PrometheusExporter.Register(context.Metrics, pipeline, context.Options.Cluster, () => port.RulesVersion);
        context.Time.Export(context.Metrics.Registry);
        return HttpHost.StartAsync(options.Listen, options.HttpPort, options.Certificates, context.Sockets.Http, app =>
        {
            app.MapGet("/healthz", port.HealthAsync);
            app.MapGet("/metrics", http => HttpHost.WriteMetricsAsync(http, context.Metrics.Registry));
            app.MapGet("/feed/snapshot", port.SnapshotAsync);
            options.Routes?.Invoke(app);
        });
    }

    private Task HealthAsync(HttpContext http)
    {
        var (options, metrics, isPrimary) = (context.Options, context.Metrics, pipeline() is not null);
        var role = isPrimary ? "primary" : options.Cluster is null ? "starting" : "standby";
        var problem = options.Cluster?.Problem ?? (role == "starting" ? "the daemon is not trading" : context.Connections.Problem);
        var cluster = options.Cluster?.Status;
        string[] warnings = [.. context.Time.Warnings, .. cluster?.Warnings ?? []];
        var isWanted = http.Request.Query["role"] is not [var wanted] || wanted == role;
        http.Response.StatusCode = problem is null && isWanted ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
        return http.Response.WriteAsJsonAsync(new
        {
            status = problem is not null ? "unavailable" : warnings.Length > 0 ? "degraded" : "ok",
            role,
            seq = isPrimary ? metrics.Seq : options.Cluster?.Seq ?? 0,
            digest = isPrimary ? metrics.Digest.ToString("x16", CultureInfo.InvariantCulture) : null,
            rulesVersion = RulesVersion,
            latestRulesVersion = Engine.Exchange.RulesVersion,
            problem,
            warnings,
            tradingDay = context.Time.TradingDay == default ? null : $"{context.Time.TradingDay}",
            publishLag = cluster?.PublishedThrough is null ? (long?)null : cluster.LagBehind(metrics.Events),
            hasOldDamage = metrics.Damage is not null,
        });
    }

    private async Task SnapshotAsync(HttpContext http)
    {
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted);
        waiting.CancelAfter(SnapshotTimeout);
        var (snapshot, problem) = (default(byte[]), "this daemon is not sending a feed");
        try
        {
            snapshot = pipeline() is { } trading ? await trading.SnapshotFeedAsync(waiting.Token) : null;
        }
        catch (OperationCanceledException) when (!http.RequestAborted.IsCancellationRequested)
        {
            problem = $"no snapshot could be taken in {SnapshotTimeout.TotalSeconds} s: ask again, or raise the daemon's --view-rate";
        }

        if (snapshot is null)
        {
            http.Response.StatusCode =
                context.Options.Feed is null ? StatusCodes.Status404NotFound : StatusCodes.Status503ServiceUnavailable;
            await http.Response.WriteAsync($"{problem}\n");
            return;
        }

        (http.Response.ContentType, http.Response.ContentLength) = ("application/octet-stream", snapshot.Length);

        // Kestrel copies whatever it is given, so a slow reader is given a piece at a time.
        for (var rest = snapshot.AsMemory(); !rest.IsEmpty; rest = rest[Math.Min(ChunkBytes, rest.Length)..])
            await http.Response.Body.WriteAsync(rest[..Math.Min(ChunkBytes, rest.Length)], http.RequestAborted);
    }
}
