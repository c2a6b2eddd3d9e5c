using Ante.Client;
using Ante.Quoting.Crowds;
using Ante.Server;
using Ante.WebConsole;

namespace Ante.Cli.Demo;

/// <summary>A daemon in a temporary folder, with its console and a crowd, and a check of its journal at the end.</summary>
internal sealed class DemoMarket(CrowdPlan plan, int httpPort, bool keepsFolder)
{
    /// <summary>A demo that is left running must not fill the disk.</summary>
    private const long MostBytes = 2L << 30;

    /// <exception cref="InvalidDataException">The journal does not give the events that the crowd received.</exception>
    public async Task RunAsync(CancellationToken stop)
    {
        var folder = Directory.CreateTempSubdirectory("ante-demo-").FullName;
        var isKept = false;
        try
        {
            var check = new ReplayCheck();
            await TradeAsync(folder, check, stop);

            // A folder that fails the check is the evidence.
            isKept = true;
            Console.WriteLine(check.Against(folder));
            isKept = keepsFolder;
        }
        finally
        {
            if (isKept)
                Console.WriteLine($"The data folder is kept. Try: ante replay {folder}");
            else
                Directory.Delete(folder, recursive: true);
        }
    }

    private async Task TradeAsync(string folder, ReplayCheck check, CancellationToken stop)
    {
        Console.Error.WriteLine("ante: starting an exchange and opening its market");
        var login = new ClientOptions { DataFolder = folder };
        await using var daemon = await Daemon.StartAsync(new DaemonOptions { DataFolder = folder });
        var site = new ConsoleOptions { Daemon = login, Port = httpPort, PassesOnMetrics = true };
        await using var console = await ConsoleServer.StartAsync(site, stop);
        await using var crowd = await CrowdRunner.ConnectAsync(login with { ReconnectLimit = TimeSpan.FromSeconds(10) }, stop);
        crowd.Received += check.Add;

        var chain = plan.Chain is null ? null : BuiltInChain.WithManualClass(plan.Chain);
        var invitation = new Invitation($"{console.SignInLink}", folder);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var filling = EndWhenFullAsync(folder, ending);
        try
        {
            await Trading.RunAsync(crowd, plan with { Chain = chain }, () => Show(crowd, invitation), ending.Token);
        }
        finally
        {
            await ending.CancelAsync();
        }

        if (await filling)
            Console.Error.WriteLine($"ante: stopped, as the demo's data has reached its limit of {MostBytes >> 30} GiB");
        Console.WriteLine($"{crowd.Meter.Totals}.");
    }

    private static async Task<bool> EndWhenFullAsync(string folder, CancellationTokenSource ending)
    {
        var (data, ended) = (new DirectoryInfo(folder), ending.Token);

        // The daemon may delete a file while it is being counted.
        while (data.EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Exists ? file.Length : 0) < MostBytes)
        {
            await Task.Delay(TimeSpan.FromSeconds(5), ended).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (ended.IsCancellationRequested)
                return false;
        }

        await ending.CancelAsync();
        return true;
    }

    private static IMarketView Show(CrowdRunner crowd, Invitation invitation)
    {
        if (Screen.IsAvailable)
            return new LiveView(crowd, invitation);

        Console.WriteLine($"Console: {invitation.Link}");
        Console.WriteLine($"Data folder: {invitation.Folder}");
        return new PlainView(crowd, TimeSpan.FromSeconds(1));
    }
}

/// <summary>The ways into a running demo.</summary>
internal sealed record Invitation(string Link, string Folder);
