using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using Ante.Client;
using Ante.Gateway;
using Ante.Messages;
using Ante.Server;
using Ante.Server.Calendar;
using Ante.Simulation;
using Ante.WebApi;
using Ante.WebConsole;

namespace Ante.Cli;

internal sealed class DemoCommand : ISubcommand
{
    public Command Define()
    {
        var httpPort = SimulationFlags.Number("--http-port", "The port of the web console and the metrics [default: a free one]", 0, 65535);
        var fixPort = SimulationFlags.Number("--fix-port", "The FIX port [default: a free one]", 0, 65535);
        var webPort = SimulationFlags.Number("--web-port", "The port of the web API [default: a free one]", 0, 65535);
        var keep = new Option<bool>("--keep") { Description = "Keep the data folder, for ante replay and ante report" };
        var data = Flag("--data", "DIR", "Keep the venue in this folder, and go on from where its last run stopped");
        var scenario = Choice<Scenario>("--scenario", "Something out of the ordinary for the market to play");
        var command = new Command("demo", """
            Run a whole options market on this machine: a daemon, simulated market makers and brokers, a live view, the web console,
            and the gateway with a login for your bot.
            On stopping, it replays the journal and checks that the events come out the same.
            Example: ante demo --chain spy_quotedata.csv --seconds 30
            """) { httpPort, fixPort, webPort, keep, data, scenario };
        var flags = new SimulationFlags(command, "An option chain to trade, as ante import reads it");
        command.SetAction(async (parsed, _) =>
        {
            var options = flags.Read(parsed) with { Scenario = parsed.GetResult(scenario) is null ? null : parsed.GetValue(scenario) };
            using var stop = new StopSignal();
            using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop.Token);

            // Closing the terminal must not leave a journal behind in the temporary folder.
            using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal =>
            {
                signal.Cancel = true;
                ending.Cancel();
            });
            using var demo = new DemoMarket(options, parsed.GetValue(data), parsed.GetValue(keep), Console.Out, Console.Error);
            int?[] asked = [parsed.GetValue(httpPort), parsed.GetValue(fixPort), parsed.GetValue(webPort)];
            int Earlier(string name) => demo.Record.Ports?.GetValueOrDefault(name) is { } port && !asked.Contains(port) && IsFree(port)
                ? port
                : 0;
            var ports = new Ports(asked[0] ?? Earlier("http"), asked[1] ?? Earlier("fix"), asked[2] ?? Earlier("web"));
            await ServeAsync(demo, options.Chain?.Day, ports, ending.Token);
            demo.VerifyReplay();
        });
        return command;
    }

    /// <summary>Runs a daemon, its console and its gateway for as long as the demo trades.</summary>
    private static async Task ServeAsync(DemoMarket demo, DateOnly? chainDay, Ports ports, CancellationToken stop)
    {
        Console.Error.WriteLine("ante: starting an exchange and opening its market");

        // A chain trades on its own date, on which none of its series has expired.
        var venue = new CommandBuffer();
        if (chainDay is { } day)
            venue.AddWithRef(StartDay.InNewYork(day), TradingCalendar.Force);
        await using var daemon =
            await Daemon.StartAsync(new DaemonOptions { DataFolder = demo.Folder, Venue = venue, Calendar = TradingCalendar.Always });
        var local = new ClientOptions { DataFolder = demo.Folder };
        var site = new ConsoleOptions { Daemon = local, Port = ports.Console, PassesOnMetrics = true };
        await using var console = await ConsoleServer.StartAsync(site, stop);
        var gateway = new GatewayOptions { Partitions = [local], Store = StoreFolder.In(demo.Folder), Port = ports.Fix };
        await using var fix = FixGateway.Start(gateway);
        await using var web = await WebApiServer.StartAsync(GatewayCommand.WebApiBeside(gateway, ports.Web));

        var (user, password) = demo.Record is { User: { } known, Password: { } secret }
            && daemon.Logins.Read().Any(login => login.User == known && login.Accepts(secret))
            ? (known, secret)
            : daemon.Logins.Add(DemoMarket.Guest.ToString());
        var used = new Dictionary<string, int> { ["http"] = console.Url.Port, ["fix"] = fix.Address.Port, ["web"] = web.Url.Port };
        demo.Remember(user, password, used);
        var access = new DemoAccess($"{console.SignInLink}", demo.Folder, fix.Address, web.Url, user, password);
        await demo.TradeAsync(simulation => CreateView(simulation, access), stop);
    }

    private static bool IsFree(int port)
    {
        try
        {
            using var probe = new TcpListener(IPAddress.Loopback, port);
            probe.Start();
            return true;
        }
        catch (Exception failure) when (failure is SocketException or ArgumentOutOfRangeException)
        {
            return false;
        }
    }

    private static IMarketView CreateView(SimulationRunner simulation, DemoAccess access)
    {
        if (Screen.IsAvailable)
            return new LiveView(simulation, access);

        Console.WriteLine($"Console: {access.ConsoleLink}");
        Console.WriteLine($"Data folder: {access.DataFolder}");
        Console.WriteLine($"FIX 4.4: {access.Fix}");
        Console.WriteLine($"Web API: {access.WebApi}");
        Console.WriteLine($"Login: user={access.User} password={access.Password}");
        Console.WriteLine("For a bot, paste this line into its terminal, and try: curl $ANTE_URL/v1/market");
        Console.WriteLine(access.LineToPaste);
        return new PlainView(simulation, TimeSpan.FromSeconds(1));
    }

    /// <summary>0 picks a free one, so that nothing else on the machine can be in the demo's way.</summary>
    private sealed record Ports(int Console, int Fix, int Web);
}
