using static Ante.WebConsole.Tests.ConsoleFixture;

namespace Ante.WebConsole.Tests.Browser;

[Collection(nameof(Chromium))]
public sealed class SessionTests(Chromium chromium)
{
    [Needs("chromium")]
    public async Task A_login_is_needed_lasts_through_a_reload_and_ends_at_signing_out()
    {
        await using var fixture = await OpenAsync();
        await using var tab = await chromium.OpenAsync($"{fixture.Console.Url}#key=stale");
        await tab.ShowsAsync("#sign-in-problem", "That link is not this console's");
        await tab.ScreenshotAsync("sign-in");

        await tab.SignInAsync((fixture.Daemon.LoginOf("OFF").User, "wrong"));
        await tab.ShowsAsync("#sign-in-problem", "password");
        await tab.SignInAsync(fixture.Daemon.LoginOf("OFF"));
        await tab.ShowsAsync("#no-ticket", "This role does not trade");
        await tab.Page.ReloadAsync();
        await tab.ShowsAsync("#user", "OFF, official");

        await tab.ClickAsync("header", "Sign out");
        await tab.ListsAsync("h1", "ANTE");
        await tab.Page.WaitForSelectorAsync("#sign-in");
        Assert.DoesNotContain("XYZ", await tab.Page.ContentAsync());
    }

    [Needs("chromium")]
    public async Task It_says_when_it_is_disconnected_and_catches_up_by_itself()
    {
        await using var fixture = await OpenAsync();
        await using var tab = await chromium.SignInAsync(fixture, "BRK");
        await tab.ShowsAsync("#link", "Live");

        await tab.Page.Context.SetOfflineAsync(true);
        await tab.ShowsAsync("#problem", "The console does not answer");
        await fixture.SendAsync("order by=BRK id=1 side=buy qty=3");
        await tab.Page.Context.SetOfflineAsync(false);
        await tab.ShowsAsync("#series-ask-size", "177");

        await fixture.Daemon.Daemon.DisposeAsync();
        await tab.ShowsAsync("#link", "Disconnected");
        await tab.Page.ClickAsync("#send-order");
        await tab.ShowsAsync("#outcome", "Not sent");
        await tab.ScreenshotAsync("disconnected");

        await fixture.Daemon.RestartAsync();
        await fixture.SendAsync("order by=BRK id=2 side=buy qty=4");
        await tab.ShowsAsync("#link", "Live");
        await tab.ListsAsync("#orders tbody td:nth-child(2)", "2", "1");
        await tab.ListsAsync("#prints tbody td:nth-child(3)", "4", "3");
        await tab.ShowsAsync("#series-ask-size", "173");
    }

    [Needs("chromium")]
    public async Task A_page_on_another_port_cannot_use_the_console()
    {
        await using var fixture = await OpenAsync();

        // It is not disposed, since it is meant to ask another host.
        var other = await chromium.OpenAsync(new Uri(fixture.Daemon.Daemon.Http, "healthz").ToString());
        var signIn = new Uri(fixture.Console.Url, "api/session").ToString();

        var response = await other.Page.RunAndWaitForResponseAsync(
            () => other.Page.EvaluateAsync(
                """
                action => document.body.appendChild(Object.assign(document.createElement('form'), { action, method: 'post' })).submit()
                """,
                signIn),
            signIn);

        Assert.Equal(403, response.Status);
        await other.Page.CloseAsync();
    }
}
