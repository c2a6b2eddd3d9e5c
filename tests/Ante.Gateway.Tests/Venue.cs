using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Ante.Client;
using Ante.Journal;

namespace Ante.Gateway.Tests;

/// <summary>A daemon and a gateway in this process.</summary>
internal sealed class Venue : IAsyncDisposable
{
    /// <summary>A specialist works the Display Book, and takes are shared.</summary>
    public const string Manual = "class id=XYZ handling=manual take-window=1h quote-assist=1h link-timeout=1h";

    /// <summary>Today's matching, with the put quoted 1.00 to 1.20.</summary>
    public const string Modern = $"""
        halt class=XYZ
        class id=XYZ matching=pro-rata
        quote by=SPEC series={Put} bid=1.00 bid-size=100 ask=1.20 ask-size=100
        rotate class=XYZ
        """;

    private readonly List<FixClient> _clients = [];
    private GatewayOptions _options = null!;

    public TestDaemon Daemon { get; private init; } = null!;

    public FixGateway Gateway { get; private set; } = null!;

    public ConcurrentQueue<string> Log { get; } = [];

    public string Store => _options.Store;

    /// <summary>
    /// The tests' clients block their threads while they read, and the servers beside them must not wait for the pool to grow.
    /// </summary>
    [ModuleInitializer]
    public static void SpareThreads() => ThreadPool.SetMinThreads(32, 32);

    /// <summary>The small venue, with a put that is open and unquoted, and then <paramref name="script"/>.</summary>
    public static async Task<Venue> StartAsync(
        string script = "", Func<GatewayOptions, GatewayOptions>? configure = null,
        Func<Server.DaemonOptions, Server.DaemonOptions>? configureDaemon = null)
    {
        var daemon = await TestDaemon.StartAsync($"{TestDaemon.SmallVenue}series id={Put}\nrotate series={Put}\n{script}", configureDaemon);
        var venue = new Venue { Daemon = daemon };
        var options = new GatewayOptions
        {
            Partitions = [new ClientOptions { DataFolder = venue.Daemon.Folder, SilenceLimit = ChildProcess.Timeout }],
            Store = Path.Combine(venue.Daemon.Folder, "fix"),
            Durability = Durability.Os,
            LogonTimeout = ChildProcess.Timeout,
            WriteTimeout = ChildProcess.Timeout,
            Log = venue.Log.Enqueue,
        };
        venue._options = configure?.Invoke(options) ?? options;
        venue.Gateway = FixGateway.Start(venue._options);
        return venue;
    }

    public FixClient ClientOf(string member, string target = "ANTE")
    {
        _clients.Add(new FixClient(Daemon.LoginOf(member).User, Daemon.LoginOf(member).Password, target));
        return _clients[^1];
    }

    public FixClient LogOn(string member, string target = "ANTE")
    {
        var client = ClientOf(member, target);
        LogOn(client);
        return client;
    }

    public FixText LogOn(FixClient client, bool reset = false)
    {
        var answer = client.LogOn(Gateway.Address, reset);
        Assert.True(answer?.Type == "A", $"{answer}\n{string.Join('\n', Log)}");
        return answer;
    }

    /// <summary>Sends a script as the operator. None of it may be rejected.</summary>
    public async Task RunAsync(string script) =>
        Assert.DoesNotContain(await Daemon.SendAsync(script), received => received.Fields is Messages.Rejected);

    public async Task WaitForLogAsync(string text, int times = 1)
    {
        for (var waited = System.Diagnostics.Stopwatch.StartNew(); Log.Count(line => line.Contains(text)) < times; await Task.Delay(10))
            Assert.True(waited.Elapsed < ChildProcess.Timeout, $"'{text}' is not in:\n{string.Join('\n', Log)}");
    }

    public async Task RestartGatewayAsync(Func<GatewayOptions, GatewayOptions>? configure = null)
    {
        await Gateway.DisposeAsync();
        Gateway = FixGateway.Start(_options = configure?.Invoke(_options) ?? _options);
    }

    public async ValueTask DisposeAsync()
    {
        _clients.ForEach(client => client.Dispose());
        await Gateway.DisposeAsync();
        await Daemon.DisposeAsync();
    }
}
