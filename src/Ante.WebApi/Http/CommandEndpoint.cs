using Microsoft.AspNetCore.Http;

namespace Ante.WebApi;

/// <summary><c>POST /v1/commands</c>.</summary>
internal static class CommandEndpoint
{
    public const string KeyHeader = "Idempotency-Key";
    public const int MaxKeyLength = 255;

    public static async Task PostAsync(ApiCall call)
    {
        var (http, session) = (call.Http, call.Session);
        var key = KeyOf(http.Request);
        using var body = new MemoryStream();
        await http.Request.Body.CopyToAsync(body, http.RequestAborted);
        session.Rate.ChargeForBytes((int)body.Length);
        using var json = CommandJson.Parse(body.GetBuffer().AsMemory(0, (int)body.Length));
        var commands = CommandJson.Read(json.RootElement, session);

        var replies = await session.Commands.SendAsync(commands, key, http.RequestAborted);
        await ArrayAnswer.WriteAsync(http, replies, (to, reply) => session.Json.Write(to, reply.Event.Record, reply.Partition));
    }

    private static string? KeyOf(HttpRequest request) => request.Headers[KeyHeader] switch
    {
        [] => null,
        [{ Length: > 0 and <= MaxKeyLength } key] => key,
        _ => throw RefusalException.Malformed($"give one {KeyHeader} header, of 1 to {MaxKeyLength} characters"),
    };
}
