using System.Globalization;
using System.Text.Json;
using Ante.Explanations;
using Ante.Http;
using Ante.Messages.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Ante.WebConsole;

/// <summary>
/// What the page asks of the console. A session's token travels in a header and never in a cookie, so a browser does not attach it to
/// another site's request, or send it to another port.
/// </summary>
internal sealed class Api(SessionStore sessions)
{
    private const string Bearer = "Bearer ";
    private const int MostExpiries = 200;
    private const int MostLegs = 8;

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapPost("/api/session", SignInAsync);
        routes.MapDelete("/api/session", context => sessions.EndAsync(SessionOf(context)));
        routes.MapGet("/api/screen", Frame((session, context) => LiveScreen.ReadAsync(session, QueryOf(context), context.RequestAborted)));
        routes.MapGet("/api/replay", Frame((session, context) => session.Replay.ShowAsync(QueryOf(context), context.RequestAborted)));
        routes.MapPost("/api/command", Answer(SendAsync));
        routes.MapPost("/api/listing", Answer(ListAsync));
        routes.MapGet("/api/day-jump", Answer((session, context) => Task.FromResult(new { Warning = WarnOfJump(session, context) })));
        routes.MapGet("/api/explanation", Answer((session, context) =>
            session.Explainer.ExplainAsync(session, NumberIn(context, "trade") ?? 0, context.RequestAborted)));
    }

    private static async Task<CommandResult> SendAsync(Session session, HttpContext context) => await session.Daemon.Require()
        .SendAsync(await Json.ReadAsync<JsonElement>(context), isSure: TextIn(context, "sure") == "yes", context.RequestAborted);

    private static async Task<CommandResult> ListAsync(Session session, HttpContext context) => session.Role == Role.Operator
        ? await session.Daemon.Require().ListAsync(await Json.ReadAsync<Listing>(context), context.RequestAborted)
        : throw RefusalException.Forbidden("only an operator lists series");

    private static string? WarnOfJump(Session session, HttpContext context)
    {
        if (session.Role != Role.Operator)
            throw RefusalException.Forbidden("only an operator starts a day");
        if (!Values.TryDate(TextIn(context, "date"), out var date))
            throw new FormatException("date must be a date like 2027-01-04");

        var live = session.Daemon.Require();
        lock (live.SyncRoot)
            return new DayJump(live.State).Start(date);
    }

    private static ScreenQuery QueryOf(HttpContext context) => new()
    {
        Page = TextIn(context, "page"),
        Class = Name.TryParse(TextIn(context, "class"), out var optionClass) ? optionClass : default,
        Series = Symbol.TryParse(TextIn(context, "series"), out var series) ? series : default,
        Member = TextIn(context, "member") is { } member ? Name.Parse(member) : default,
        WantsClassTape = TextIn(context, "tape") is "class" or "spreads",
        WantsStrategies = TextIn(context, "tape") == "spreads",
        Expiries = ListIn(context, "expiries", MostExpiries).Select(ExpiryOf).ToHashSet(),
        Legs = [.. ListIn(context, "legs", MostLegs).Select(LegOf)],
        Payoff = TextIn(context, "payoff"),
        Listing = TextIn(context, "listing"),
        Since = NumberIn(context, "since") ?? 0,
        Seq = NumberIn(context, "seq"),
        Trade = NumberIn(context, "trade"),
        Time = NumberIn(context, "time") is { } ms ? new Timestamp(Math.Min(ms, long.MaxValue / 1_000_000) * 1_000_000) : null,
    };

    private static Date ExpiryOf(string text) =>
        DateOnly.TryParseExact($"20{text}", "yyyyMMdd", CultureInfo.InvariantCulture, default, out var date)
            ? date
            : throw new FormatException("an expiry must be like 270115");

    private static Leg LegOf(string text) =>
        text.Split(':') is [var series, var side and ("buy" or "sell"), var count] && Values.TryInteger(count, out byte ratio)
            ? new Leg(Symbol.Parse(series), side == "buy" ? Side.Buy : Side.Sell, ratio)
            : throw new FormatException("a leg must be like XYZ270115C00050000:buy:1");

    private static string[] ListIn(HttpContext context, string key, int most) =>
        (TextIn(context, key)?.Split(',') ?? []) is var items && items.Length <= most
            ? items
            : throw new FormatException($"{key} may have at most {most} items");

    private static string? TextIn(HttpContext context, string key) =>
        context.Request.Query[key].ToString() is { Length: > 0 } text ? text : null;

    private static long? NumberIn(HttpContext context, string key) =>
        TextIn(context, key) is not { } text ? null
        : long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number
        : throw new FormatException($"{key} must be a whole number");

    private async Task SignInAsync(HttpContext context)
    {
        var identity = await sessions.AuthenticateAsync(await Json.ReadAsync<Credentials>(context), context.RequestAborted);
        ConnectionLimits.Claim(context, identity.Member.ToString(), identity.IsStaff);
        var session = await sessions.StartAsync(identity, context.RequestAborted);
        await Json.WriteAsync(context, new { session.Token, session.Member, session.Role, session.MayReplay });
    }

    private RequestDelegate Answer<T>(Func<Session, HttpContext, Task<T>> answer) =>
        async context => await Json.WriteAsync(context, await answer(SessionOf(context), context));

    /// <summary>A session has one frame under way at a time, which bounds the threads and the memory that it can hold.</summary>
    private RequestDelegate Frame(Func<Session, HttpContext, Task<Screen>> read) => async context =>
    {
        var session = SessionOf(context);
        using var turn = await session.Frames.TakeAsync(context.RequestAborted);
        await session.Share.WaitForCpuAsync(context.RequestAborted);

        // The session may have ended during the wait.
        var screen = await read(SessionOf(context), context);
        await Json.SendAsync(context, session.Share.Charge(() => Json.Serialize(screen)));
    };

    private Session SessionOf(HttpContext context)
    {
        var header = context.Request.Headers.Authorization.ToString();
        var session = sessions.Find(header.StartsWith(Bearer, StringComparison.Ordinal) ? header[Bearer.Length..] : "");
        ConnectionLimits.Claim(context, session.Member.ToString(), session.IsStaff);
        return session;
    }
}
