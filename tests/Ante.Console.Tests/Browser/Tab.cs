using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace Ante.WebConsole.Tests.Browser;

/// <summary>A page of the console. It fails its test if a script threw, the content policy was broken, or another host was asked.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private static readonly float TimeoutMs = (float)TimeSpan.FromSeconds(90).TotalMilliseconds;

    private readonly ConcurrentQueue<string> _faults = [];
    private readonly Uri _console;
    private readonly Action<IPage> _release;

    public Tab(IPage page, Uri console, Action<IPage> release)
    {
        (Page, _console, _release) = (page, console, release);
        page.SetDefaultTimeout(TimeoutMs);
        page.Dialog += OnDialog;
        page.PageError += OnError;
        page.Console += OnMessage;
        page.Request += OnRequest;
    }

    public IPage Page { get; }

    /// <summary>Answers the page's questions.</summary>
    public Func<string, bool> Agrees { get; set; } = _ => true;

    public async Task SignInAsync((string User, string Password) login)
    {
        await Page.GetByLabel("User").FillAsync(login.User);
        await Page.GetByLabel("Password").FillAsync(login.Password);
        await PressAsync("Enter");
    }

    public Task ShowsAsync(string selector, string text) =>
        UntilAsync(selector, Page.Locator(selector).AllInnerTextsAsync, texts => texts is [var only] && only.Contains(text), text);

    /// <summary>Waits until the visible matches of a selector have just these texts.</summary>
    public Task ListsAsync(string selector, params string[] texts) => UntilAsync(
        selector, Page.Locator($"{selector} >> visible=true").AllTextContentsAsync, texts.SequenceEqual, string.Join(" | ", texts));

    /// <summary>Checks that no panel scrolls sideways, and that something can be reached without any scrolling.</summary>
    public async Task FitsAsync(string selector)
    {
        const string TooWide = "all => all.filter(it => it.scrollWidth > it.clientWidth).map(it => it.id || it.parentElement.id)";
        Assert.Empty(await Page.Locator("body, header, main, h2, .body").EvaluateAllAsync<string[]>(TooWide));
        await Assertions.Expect(Page.Locator(selector)).ToBeInViewportAsync(new() { Ratio = 1, Timeout = TimeoutMs });
    }

    public Task ClickAsync(string within, string button) =>
        Page.Locator(within).GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    public async Task FillAsync(string within, params (string Name, string Value)[] fields)
    {
        foreach (var (name, value) in fields)
            await Page.FillAsync($"{within} [name='{name}']", value);
    }

    public async Task PressAsync(params string[] keys)
    {
        foreach (var key in keys)
            await Page.Keyboard.PressAsync(key);
    }

    /// <summary>With ANTE_SCREENSHOTS set to a folder, keeps a picture there.</summary>
    public async Task ScreenshotAsync(string name)
    {
        if (Environment.GetEnvironmentVariable("ANTE_SCREENSHOTS") is { } folder)
            await Page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{name}.png") });
    }

    public async ValueTask DisposeAsync()
    {
        await Page.UnrouteAllAsync(new() { Behavior = UnrouteBehavior.IgnoreErrors });
        await Page.Context.SetOfflineAsync(false);

        // A later console may get the same port.
        await Page.EvaluateAsync("() => { localStorage.clear(); sessionStorage.clear(); }");
        await Page.GotoAsync("about:blank");
        Page.Dialog -= OnDialog;
        Page.PageError -= OnError;
        Page.Console -= OnMessage;
        Page.Request -= OnRequest;
        _release(Page);
        Assert.Empty(_faults);
    }

    /// <summary>Playwright's own assertions look ever less often, and would spend most of a test's time waiting.</summary>
    private static async Task UntilAsync(
        string selector, Func<Task<IReadOnlyList<string>>> read, Func<string[], bool> passes, string wanted)
    {
        string[] texts = [];
        for (var waited = Stopwatch.StartNew(); waited.ElapsedMilliseconds < TimeoutMs; await Task.Delay(30))
        {
            try
            {
                if (passes(texts = [.. (await read()).Select(text => Regex.Replace(text, @"\s+", " ").Trim())]))
                    return;
            }
            catch (PlaywrightException reloading) when (reloading.Message.Contains("context was destroyed"))
            {
                texts = [];
            }
        }

        Assert.Fail($"{selector} shows '{string.Join(" | ", texts)}', and not '{wanted}'");
    }

    private void OnDialog(object? sender, IDialog question) =>
        _ = Agrees(question.Message) ? question.AcceptAsync() : question.DismissAsync();

    private void OnError(object? sender, string error) => _faults.Enqueue(error);

    private void OnMessage(object? sender, IConsoleMessage message) =>
        Fault(message.Text.Contains("Content Security Policy"), message.Text);

    private void OnRequest(object? sender, IRequest request) => Fault(new Uri(request.Url).Authority != _console.Authority, request.Url);

    private void Fault(bool isFault, string what)
    {
        if (isFault)
            _faults.Enqueue(what);
    }
}
