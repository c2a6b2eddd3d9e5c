using System.CommandLine;
using Ante.Cli.Demo;
using Ante.Quoting.Crowds;

namespace Ante.Cli.Commands;

internal sealed class CrowdCommand : ISubcommand
{
    public Command Define()
    {
        var command = new Command("crowd", """
            Run the demo's simulated market makers, brokers and feed against a daemon, as its operator. For test venues only.
            A daemon with nothing listed gets the built-in chain and a trading day; any other keeps its own classes.
            Example: ante crowd --data ./venue --rate 500
            """);
        var connection = new ConnectionOptions(command);
        var options = new CrowdOptions(command, "An option chain to list on an empty daemon, and to take volatilities from");
        command.SetAction(async (parsed, _) =>
        {
            var (login, plan) = (connection.Read(parsed), options.Read(parsed));
            using var stop = new StopSignal();
            await using var crowd = await CrowdRunner.ConnectAsync(login, stop.Token);
            await Trading.RunAsync(crowd, plan, () => new PlainView(crowd, TimeSpan.FromSeconds(5)), stop.Token);
            Console.WriteLine($"{crowd.Meter.Totals}.");
            return ExitStatus.Done;
        });
        return command;
    }
}
