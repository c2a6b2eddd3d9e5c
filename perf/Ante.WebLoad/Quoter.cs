using System.Diagnostics;
using Ante.Client;
using Ante.Messages;
using Ante.Testing;

namespace Ante.WebLoad;

/// <summary>Sends quotes that each change the ABBO's size, so that each is one event for a reader.</summary>
internal sealed class Quoter(ExchangeClient client)
{
    private const long Smallest = 101, Largest = 900_000;

    private static readonly Symbol Series = TestDaemon.Series;

    private long _size = Smallest;

    public static long SizeAfter(long size) => size == Largest ? Smallest : size + 1;

    /// <summary>The number of the first event that the next quote will cause.</summary>
    public async Task<long> NextEventAsync() => (await client.ViewAsync(View.Market)).NextEvent;

    /// <summary>Sends each quote once it is due by the clock, whatever has been read by then.</summary>
    public async Task SendAsync(int quotes, double rate, Stopwatch clock)
    {
        for (var sent = 0; sent < quotes; await Task.Delay(1))
        {
            for (var due = Math.Min(quotes, clock.Elapsed.TotalSeconds * rate); sent < due; sent++)
                await client.PostAsync(new Quote(Series, 2.00m, _size = SizeAfter(_size), 2.20m, 100));
        }

        await client.FlushAsync();
    }
}
