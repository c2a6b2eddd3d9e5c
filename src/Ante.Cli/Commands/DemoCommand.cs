using System.CommandLine;
using System.Runtime.InteropServices;
using Ante.Cli.Demo;

namespace Ante.Cli.Commands;

internal sealed class DemoCommand : ISubcommand
{
    public Command Define()
    {
        var httpPort = CrowdOptions.Number("--http-port", "The port of the web console and the metrics [default: a free one]", 0, 65535);
        var keep = new Option<bool>("--keep") { Description = "Keep the data folder, for ante replay and ante report" };
        var command = new Command("demo", """
            Run a whole options market on this machine: a daemon, a crowd of market makers and brokers, a live view and the web console.
            On stopping, it replays the journal and checks that the events come out the same.
            Example: ante demo --chain spy_quotedata.csv --seconds 30
            """) { httpPort, keep };
        var options = new CrowdOptions(command, "An option chain to trade, as ante import reads it");
        command.SetAction(async (parsed, _) =>
        {
            var demo = new DemoMarket(options.Read(parsed), parsed.GetValue(httpPort) ?? 0, parsed.GetValue(keep));
            using var stop = new StopSignal();
            using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop.Token);

            // Closing the terminal must not leave a journal behind in the temporary folder.
            using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal =>
            {
                signal.Cancel = true;
                ending.Cancel();
            });
            await demo.RunAsync(ending.Token);
            return ExitStatus.Done;
        });
        return command;
    }
}
