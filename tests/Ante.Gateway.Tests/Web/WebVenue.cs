using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using Ante.Client;
using Ante.Server;
using Ante.WebApi;

namespace Ante.Gateway.Tests.Web;

internal sealed record Answer(HttpStatusCode Status, string Text, HttpResponseHeaders Headers)
{
    public JsonElement[] Rows => Status == HttpStatusCode.OK ? [.. JsonElement.Parse(Text).EnumerateArray()] : throw new IOException(Text);

    public string[] Kinds => [.. Rows.Select(row => row.Text("event"))];

    public (int, string) Refusal => ((int)Status, JsonElement.Parse(Text).Text("error"));
}

internal static class JsonRows
{
    /// <summary>Empty if the key is missing.</summary>
    public static string Text(this JsonElement row, string key) => row.TryGetProperty(key, out var value) ? value.ToString() : "";

    public static long Number(this JsonElement row, string key) => row.GetProperty(key).GetInt64();

    /// <summary>Each row's values of some keys, with spaces between.</summary>
    public static string[] Show(this IEnumerable<JsonElement> rows, params string[] keys) =>
        [.. rows.Select(row => string.Join(' ', keys.Select(key => row.Text(key)).Where(text => text is not "")))];

    public static IEnumerable<JsonElement> Only(this IEnumerable<JsonElement> rows, params string[] kinds) =>
        rows.Where(row => kinds.Contains(row.Text("event")));
}

/// <summary>The web API in this process, in front of a daemon for each partition.</summary>
internal sealed class WebVenue : IAsyncDisposable
{
    public const string Modern = "QRS270115C00075000", ModernPut = "QRS270115P00075000";

    /// <summary>A pro-rata class that publishes depth, to go with <see cref="TestDaemon.SmallVenue"/>.</summary>
    public const string ModernClass = $"""
        class id=QRS matching=pro-rata depth=3 tick=penny close=off legal-width=off
        series id={Modern}
        series id={ModernPut}
        assign member=SPEC class=QRS
        underlying class=QRS state=open price=75
        quote by=SPEC series={Modern} bid=3.00 bid-size=100 ask=3.20 ask-size=100
        quote by=SPEC series={ModernPut} bid=1.00 bid-size=100 ask=1.20 ask-size=100
        rotate class=QRS

        """;

    private readonly Dictionary<string, (string User, string Password)> _logins = [];

    private WebVenue(TestDaemon[] daemons, WebApiOptions options) => (Daemons, Options) = (daemons, options);

    public TestDaemon[] Daemons { get; }

    public TestDaemon Daemon => Daemons[0];

    public WebApiOptions Options { get; }

    public WebApiServer Server { get; private set; } = null!;

    public HttpClient Http { get; set; } = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = ChildProcess.Timeout };

    public static string Order(int id, string price = "1.5", string series = Call, string side = "buy", int qty = 1) =>
        $$"""{"command":"order","id":{{id}},"series":"{{series}}","side":"{{side}}","qty":{{qty}},"price":{{price}}}""";

    public static async Task<WebVenue> StartAsync(
        Func<WebApiOptions, WebApiOptions>? configure = null, bool isSplit = false, Func<DaemonOptions, DaemonOptions>? daemon = null)
    {
        var members = string.Concat(TestDaemon.SmallVenue.Split('\n').Where(line => line.Split(' ')[0] is "start-day" or "member")
            .Select(line => $"{line}\n"));
        string[] scripts = isSplit ? [TestDaemon.SmallVenue, members + ModernClass] : [TestDaemon.SmallVenue + ModernClass];
        var daemons = await Task.WhenAll(scripts.Select(script => TestDaemon.StartAsync(script, daemon)));
        var options = new WebApiOptions
        {
            Partitions = [.. daemons.Select(it => new ClientOptions { DataFolder = it.Folder, SilenceLimit = ChildProcess.Timeout })],
            RequestTimeout = ChildProcess.Timeout,
            SilenceLimit = ChildProcess.Timeout,
        };
        var venue = new WebVenue(daemons, configure?.Invoke(options) ?? options);
        venue.Server = await WebApiServer.StartAsync(venue.Options);
        return venue;
    }

    /// <summary>A login that every partition knows. One that was added under this name before is used again.</summary>
    public (string User, string Password) LoginOf(string user, string? member = null, bool cancelOnDisconnect = false)
    {
        lock (_logins)
        {
            if (_logins.TryGetValue(user, out var known))
                return known;
            _logins[user] = Daemon.Daemon.Logins.Add(member ?? user, user, cancelOnDisconnect);
            foreach (var other in Daemons.Skip(1))
                Daemon.Daemon.Logins.CopyTo(other.Daemon.Logins, _ => { });
            return _logins[user];
        }
    }

    /// <summary>The same login to the daemon itself.</summary>
    public Task<ExchangeClient> ConnectAsync(string user, Follow follow, int partition = 0, long from = 0, byte stream = 0) =>
        Daemons[partition].ConnectAsync(Options.Partitions[partition] with
        {
            User = user,
            Password = LoginOf(user).Password,
            Follow = follow,
            FromEvent = from,
            Stream = stream,
        });

    public string AuthorizationOf(string user) => Basic(LoginOf(user).User, LoginOf(user).Password);

    public static string Basic(string user, string password) =>
        $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"{user}:{password}"))}";

    public Task<Answer> GetAsync(string user, string path) => SendAsync(path, null, ("Authorization", AuthorizationOf(user)));

    public Task<Answer> PostAsync(string user, string body, string? key = null) =>
        SendAsync("v1/commands", body, ("Authorization", AuthorizationOf(user)), ("Idempotency-Key", key));

    public async Task<Answer> SendAsync(string path, string? body, params (string Name, string? Value)[] headers)
    {
        using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, new Uri(Server.Url, path));
        request.Content = body is null ? null : new StringContent(body);
        foreach (var (name, value) in headers.Where(header => header.Value is not null))
            request.Headers.TryAddWithoutValidation(name, value);
        using var response = await Http.SendAsync(request);
        return new Answer(response.StatusCode, await response.Content.ReadAsStringAsync(), response.Headers);
    }

    public Task<WebStream> OpenAsync(string user, string query = "") => WebStream.OpenAsync(Server.Url, AuthorizationOf(user), query);

    public async Task RestartGatewayAsync(Func<Task>? meanwhile = null)
    {
        await Server.DisposeAsync();
        await (meanwhile?.Invoke() ?? Task.CompletedTask);
        Server = await WebApiServer.StartAsync(Options);
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await Server.DisposeAsync();
        await Task.WhenAll(Daemons.Select(daemon => daemon.DisposeAsync().AsTask()));
    }
}
