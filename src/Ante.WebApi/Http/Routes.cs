using System.Text.Json;
using Ante.Http;
using Microsoft.AspNetCore.Http;

namespace Ante.WebApi;

/// <summary>Finds a request's route, checks its origin, login and rate, and turns a refusal into JSON.</summary>
internal sealed class Routes
{
    public const string CommandsPath = "/v1/commands";
    public const string StreamPath = "/v1/stream";

    private const string DocumentPath = "/v1/openapi.json";

    private readonly WebApiMetrics _metrics;
    private readonly SessionTable _sessions;
    private readonly MemberLog _log;
    private readonly Route[] _routes;
    private readonly Lazy<byte[]> _document;

    public Routes(WebApiOptions options, SessionTable sessions, MemberLog log, CancellationToken stopping)
    {
        (_metrics, _sessions, _log) = (options.Metrics, sessions, log);
        _routes =
        [
            new("POST", CommandsPath, "Sends a command, or an array of them, and gives the events that they caused.",
                [], "event", CommandEndpoint.PostAsync),
            new("GET", "/v1/market", "The day, the classes, the series and their best prices.",
                ["class", "series", "event", "depth"], "event", ViewEndpoints.MarketAsync),
            new("GET", "/v1/orders", "The member's live orders, spreads and quotes.",
                ["member"], OpenApiDocument.LiveOrder, ViewEndpoints.OrdersAsync),
            new("GET", "/v1/fills", "The member's fills, and any busts and adjustments of them.",
                ["from", "member"], OpenApiDocument.FillChange, ViewEndpoints.FillsAsync),
            new("GET", "/v1/positions", "The member's positions, with their profit and loss and their greeks.",
                ["member"], OpenApiDocument.PositionWithGreeks, ViewEndpoints.PositionsAsync),
            new("GET", StreamPath, "A WebSocket: the present state and then every change. It also takes commands.",
                ["class", "series", "from", "depth"], OpenApiDocument.StreamItem, new StreamEndpoint(sessions, log, stopping).ServeAsync),
        ];
        _document = new(() => OpenApiDocument.Of(_routes));
    }

    public async Task ServeAsync(HttpContext http)
    {
        _metrics.Add(WebApiCounter.Requests);
        var headers = http.Response.Headers;
        (headers.CacheControl, headers.XContentTypeOptions, headers.ContentType) = ("no-store", "nosniff", "application/json");
        try
        {
            await DispatchAsync(http);
        }
        catch (Exception failure) when (!http.Response.HasStarted && !http.RequestAborted.IsCancellationRequested)
        {
            await RefuseAsync(http.Response, RefusalOf(failure));
        }
    }

    private static void CheckMethod(HttpContext http, string method)
    {
        if (http.Request.Method == method)
            return;
        http.Response.Headers.Allow = method;
        throw new RefusalException(Status405MethodNotAllowed, $"this address takes only {method}");
    }

    private async Task DispatchAsync(HttpContext http)
    {
        var path = http.Request.Path;
        if (path == DocumentPath)
        {
            CheckMethod(http, "GET");
            await http.Response.Body.WriteAsync(_document.Value, http.RequestAborted);
            return;
        }

        var route = Array.Find(_routes, route => route.Path == path) ?? throw new RefusalException(
            Status404NotFound, $"the addresses are {string.Join(", ", _routes.Select(route => route.Path))} and {DocumentPath}");
        CheckMethod(http, route.Method);
        if (http.Request.IsCrossSite())
            throw new RefusalException(Status403Forbidden, "requests from other sites' pages are refused");

        using var lease = await _sessions.EnterAsync(Credentials.Of(http.Request), http.Connection.RemoteIpAddress, http.RequestAborted);
        var session = lease.Session;
        ConnectionLimits.Claim(http, session.Member.ToString(), session.IsStaff);
        session.Rate.Admit();
        await route.ServeAsync(new ApiCall(http, new Query(http.Request, route.Parameters), session));
    }

    private RefusalException RefusalOf(Exception failure)
    {
        if (failure is RefusalException refusal)
            return refusal;
        if (failure is BadHttpRequestException bad)
            return new RefusalException(bad.StatusCode, bad.Message);

        _log.Write(default, $"a request failed: {failure}");
        return new RefusalException(Status500InternalServerError, "the gateway failed; its log says why");
    }

    private async Task RefuseAsync(HttpResponse response, RefusalException refusal)
    {
        _metrics.Add(WebApiCounter.Refusals);
        response.StatusCode = refusal.Status;
        if (refusal.Status == Status401Unauthorized)
            response.Headers.WWWAuthenticate = "Basic realm=\"Ante\"";
        if (refusal.Status is Status429TooManyRequests or Status503ServiceUnavailable)
            response.Headers.RetryAfter = "1";

        using (var json = new Utf8JsonWriter(response.BodyWriter))
        {
            json.WriteStartObject();
            EventJson.WriteError(json, refusal);
            json.WriteEndObject();
        }

        await response.BodyWriter.FlushAsync();
    }
}
