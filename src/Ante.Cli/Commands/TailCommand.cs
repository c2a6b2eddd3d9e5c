using Ante.Client;
using Ante.Messages.Text;

namespace Ante.Cli;

internal sealed class TailCommand : ISubcommand
{
    public Command Define()
    {
        var from = Flag<long>("--from", "N", "Start with the event of this number, not with the next one");
        var snapshot = new Option<bool>("--snapshot") { Description = "Start with the present state: the market, and live orders" };
        var depth = new Option<bool>("--depth") { Description = "Also follow depth by price, in the classes that publish it" };
        var format = EventFormatFlag();
        var command = new Command("tail", """
            Follow the events that a login may see, through restarts of the daemon, until Ctrl-C.
            Example: ante tail --data data --from 1 --format json
            """) { from, snapshot, depth, format };
        var (connection, wait) = (new ConnectionOptions(command), new DaemonWait(command));
        command.SetAction(async (parsed, _) =>
        {
            var first = parsed.GetValue(from) is >= 0 and var n ? n : throw new ArgumentException("events are numbered from 1");
            if (first > 0 && parsed.GetValue(snapshot))
                throw new ArgumentException("--snapshot starts from the present and --from from the past: give only one");

            var follow = parsed.GetValue(depth) ? Follow.All | Follow.Depth : Follow.All;
            using var stop = new StopSignal();
            using var printer = new EventPrinter(StandardOutput.Open(), parsed.GetValue(format));
            await using var client =
                await wait.ConnectAsync(parsed, connection.Read(parsed) with { Follow = follow, FromEvent = first }, stop.Token);
            client.ConnectionChanged += (_, isConnected) =>
                Console.Error.WriteLine(isConnected ? "connected again" : "lost the daemon; trying again");
            if (parsed.GetValue(snapshot))
                first = await SnapshotPrinting.PrintAsync(client, parsed.GetValue(depth), printer, stop.Token);
            Console.Error.WriteLine($"following from event {(first > 0 ? first : client.FirstNewEvent)}");

            await client.Events.PrintAsync(printer, stop.Token);
        });
        return command;
    }
}
