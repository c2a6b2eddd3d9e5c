using System.Net;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Text.Json;
using Ante.Http;
using Microsoft.AspNetCore.Http;

namespace Ante.WebConsole;

/// <summary>Refuses cross-site requests, sets the security headers, and turns exceptions into JSON errors.</summary>
/// <param name="onlyLoopbackNames">Refuses any other host name, which stops DNS rebinding.</param>
internal sealed class SecurityMiddleware(bool onlyLoopbackNames)
{
    private const string ContentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = ContentPolicy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        headers["Cross-Origin-Opener-Policy"] = "same-origin";
        try
        {
            Check(context.Request);
            await next(context);
        }
        catch (Exception failure) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            context.Response.StatusCode = StatusOf(failure);
            var cause = failure is JsonException ? "the request is not the JSON that this address takes" : failure.Message;
            await Json.WriteAsync(context, new { Error = cause });
        }
    }

    private static int StatusOf(Exception failure) => failure switch
    {
        RefusalException refusal => refusal.Status,
        AuthenticationException => StatusCodes.Status401Unauthorized,
        BadHttpRequestException bad => bad.StatusCode,
        FormatException or ArgumentException or JsonException => StatusCodes.Status400BadRequest,
        IOException or SocketException or HttpRequestException or TimeoutException => StatusCodes.Status503ServiceUnavailable,
        _ => StatusCodes.Status500InternalServerError,
    };

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(host, out var ip) && IPAddress.IsLoopback(ip));

    private void Check(HttpRequest request)
    {
        if (onlyLoopbackNames && !IsLoopback(request.Host.Host))
            throw RefusalException.Forbidden("this console answers only at localhost or a loopback address");

        // Following a link to the page does nothing but show it.
        var opensThePage = HttpMethods.IsGet(request.Method) && request.Path == "/";
        if (!opensThePage && request.IsCrossSite())
            throw RefusalException.Forbidden("requests from other sites are refused");
    }
}
