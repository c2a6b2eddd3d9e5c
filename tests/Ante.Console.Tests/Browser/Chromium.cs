using Microsoft.Playwright;

namespace Ante.WebConsole.Tests.Browser;

/// <summary>One browser for all the tests, started when the first needs it. Windows are slow to open, so they are reused.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private readonly Stack<IPage> _spare = [];
    private IPlaywright? _playwright;
    private IBrowser? _browser;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await (_browser?.CloseAsync() ?? Task.CompletedTask);
        _playwright?.Dispose();
    }

    internal async Task<Tab> OpenAsync(string url, int width = 1440)
    {
        _playwright ??= await Playwright.CreateAsync();
        _browser ??= await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = ChildProcess.Find("chromium") });
        var page = _spare.TryPop(out var spare) ? spare : await _browser.NewPageAsync(new() { ReducedMotion = ReducedMotion.Reduce });
        await page.SetViewportSizeAsync(width, width < 1440 ? 768 : 900);
        var tab = new Tab(page, new Uri(url), _spare.Push);
        await tab.Page.GotoAsync(url);
        return tab;
    }

    internal async Task<Tab> SignInAsync(ConsoleFixture fixture, string member, string opensOn = ConsoleFixture.Call, int width = 1440)
    {
        var tab = await OpenAsync(fixture.Console.Url.ToString(), width);
        await tab.SignInAsync(fixture.Daemon.LoginOf(member));
        await tab.ShowsAsync("#series-symbol", opensOn);
        return tab;
    }
}

[CollectionDefinition(nameof(Chromium))]
public sealed class SharedChromium : ICollectionFixture<Chromium>;
