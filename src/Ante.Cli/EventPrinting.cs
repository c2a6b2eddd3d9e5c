using System.Threading.Channels;
using Ante.Client;
using Ante.Messages.Text;

namespace Ante.Cli;

internal static class EventPrinting
{
    /// <summary>Prints a client's events as they come, until they end or it is told to stop.</summary>
    public static async Task PrintAsync(this ChannelReader<ExchangeEvent> events, EventPrinter printer, CancellationToken stop)
    {
        try
        {
            while (await events.WaitToReadAsync(stop))
            {
                while (!stop.IsCancellationRequested && events.TryRead(out var received))
                    printer.Print(received.Record);
                printer.Flush();
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // That is the usual way to stop following.
        }
    }
}
