using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Ante.Messages;
using Ante.WebApi;
using static Ante.Gateway.Tests.Web.WebVenue;

namespace Ante.Gateway.Tests.Web;

public sealed class WebAccessTests
{
    private const string Quote = $$"""{"command":"quote","series":"{{Call}}","bid":1.5,"bid-size":10,"ask":2.5,"ask-size":10}""";

    [Fact]
    public async Task A_wrong_login_gets_401_even_while_the_right_one_has_a_session_and_a_revoked_one_stops_working()
    {
        await using var venue = await StartAsync();
        Assert.Empty((await venue.GetAsync("BRK", "v1/orders")).Rows);
        using var stream = await venue.OpenAsync("BRK");
        var password = venue.LoginOf("BRK").Password;
        string?[] wrong =
        [
            null, $"Bearer {password}", "Basic !", Basic("BRK", ""), Basic("BRK", password[1..]), Basic("", password),
            Basic(venue.LoginOf("BRK2").User, password), Basic("operator", ""), Basic("BRK", new string('x', 1000)),
        ];

        var answers = await Task.WhenAll(wrong.Select(header => venue.SendAsync("v1/orders", null, ("Authorization", header))));

        Assert.All(answers, answer => Assert.Equal(HttpStatusCode.Unauthorized, answer.Status));
        Assert.All(answers, answer => Assert.Equal("Basic", answer.Headers.WwwAuthenticate.Single().Scheme));
        Assert.All(answers, answer => Assert.DoesNotContain("127.0.0.1", answer.Text));

        venue.Daemon.Daemon.Logins.Revoke("BRK");
        Assert.Equal("401", (await stream.ReadThroughAsync("error"))[^1].Text("status"));
        Assert.Null(await stream.ReadAsync());
        Assert.Equal(4401, (int)stream.Socket.CloseStatus!);
        await Eventually.TrueAsync(async () => (await venue.GetAsync("BRK", "v1/orders")).Status == HttpStatusCode.Unauthorized);
    }

    [Fact]
    public async Task Requests_share_one_login_whose_quotes_are_pulled_when_it_has_been_idle()
    {
        var time = new ManualTime();
        await using var venue = await StartAsync(options => options with { Time = time });
        var watcher = await venue.ConnectAsync("MM", Client.Follow.Own);
        await venue.PostAsync("MM", Quote);

        // A second login for these would have found the quote pulled, or would have left two sessions.
        var answers = await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => venue.GetAsync("MM", "v1/orders")));
        Assert.All(answers, answer => Assert.Equal(["quote buy", "quote sell"], answer.Rows.Show("place", "side")));
        Assert.Equal(1, venue.Options.Metrics[WebApiCounter.Sessions]);

        await Eventually.TrueAsync(() =>
        {
            time.Advance(TimeSpan.FromMinutes(5));
            return venue.Options.Metrics[WebApiCounter.Sessions] == 0;
        });
        Assert.Equal(QuoteCause.Disconnected, (await watcher.NextAsync<QuotePulled>()).Cause);
        Assert.Empty((await venue.GetAsync("MM", "v1/orders")).Rows);
    }

    [Fact]
    public async Task A_page_of_another_site_cannot_use_a_password_that_the_browser_remembers()
    {
        await using var venue = await StartAsync();
        var (login, own) = (("Authorization", venue.AuthorizationOf("BRK")), $"http://{venue.Server.Url.Authority}");

        foreach (var header in (IEnumerable<(string, string)>)[("Origin", "http://localhost:1"), ("Sec-Fetch-Site", "same-site")])
            Assert.Equal(HttpStatusCode.Forbidden, (await venue.SendAsync("v1/commands", Order(1), login, header)).Status);
        Assert.Equal(403, await WebStream.RefusalOfAsync(WebStream.OpenAsync(venue.Server.Url, login.Item2, "", origin: "null")));

        Assert.Equal(["accepted", "booked"], (await venue.SendAsync("v1/commands", Order(1), login, ("Origin", own))).Kinds);
    }

    [Fact]
    public async Task A_member_over_its_rate_or_its_share_is_refused_and_another_is_not()
    {
        var time = new ManualTime();
        await using var venue = await StartAsync(options => options with { Rate = 5, MemberConnections = 2, Time = time });
        await venue.PostAsync("BRK", $"[{string.Join(',', Enumerable.Range(1, 8).Select(id => Order(id)))}]");

        var refused = await venue.PostAsync("BRK", Order(9));
        Assert.Equal((429, "this login may send 5 messages a second; nothing was done, so try again"), refused.Refusal);
        Assert.NotNull(refused.Headers.RetryAfter);
        Assert.Equal("accepted", (await venue.PostAsync("BRK2", Order(1))).Kinds[0]);

        time.Advance(TimeSpan.FromSeconds(2));
        Assert.Equal(8, (await venue.GetAsync("BRK", "v1/orders")).Rows.Length);
        using var stream = await venue.OpenAsync("BRK");
        Assert.Equal(429, await WebStream.RefusalOfAsync(venue.OpenAsync("BRK")));
        venue.LoginOf("second", member: "BRK");
        Assert.Contains("BRK has its share", (await venue.GetAsync("second", "v1/orders")).Refusal.Item2);
        using var other = await venue.OpenAsync("BRK2");
    }

    [Fact]
    public async Task Without_a_daemon_a_command_gets_503_and_is_not_sent_when_the_daemon_is_back()
    {
        await using var venue = await StartAsync(options => options with { OutageTimeout = TimeSpan.Zero });
        using var stream = await venue.OpenAsync("BRK");
        venue.LoginOf("BRK2");
        await venue.Daemon.Daemon.DisposeAsync();
        Assert.Equal("503", (await stream.ReadThroughAsync("error"))[^1].Text("status"));
        await Eventually.TrueAsync(() => venue.Options.Metrics[WebApiCounter.Sessions] == 0);

        foreach (var user in (string[])["BRK", "BRK2"])
        {
            var answer = await venue.PostAsync(user, Order(1));
            Assert.Equal((503, "the exchange cannot be reached; nothing was done, so try again"), answer.Refusal);
        }

        await venue.Daemon.RestartAsync();
        Assert.Empty((await venue.GetAsync("BRK", "v1/orders")).Rows);
    }

    [Fact]
    public async Task With_a_certificate_the_port_speaks_only_TLS()
    {
        using var key = ECDsa.Create();
        var (request, names) = (new CertificateRequest("CN=ante", key, HashAlgorithmName.SHA256), new SubjectAlternativeNameBuilder());
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        await using var venue = await StartAsync(options => options with { Certificates = [certificate] });
        await Assert.ThrowsAsync<HttpRequestException>(() => venue.Http.GetAsync($"http://{venue.Server.Url.Authority}/v1/openapi.json"));

        var trust = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, CustomTrustStore = { certificate } };
        venue.Http = new HttpClient(new SocketsHttpHandler { UseProxy = false, SslOptions = { CertificateChainPolicy = trust } });
        Assert.Equal("accepted", (await venue.PostAsync("BRK", Order(1))).Kinds[0]);
    }
}
