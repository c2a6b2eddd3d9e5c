using System.Diagnostics;
using Ante.Client;
using Ante.Messages;
using Ante.Testing;
using HdrHistogram;

namespace Ante.FixLoad;

/// <summary>The same orders without the gateway.</summary>
internal sealed class NativeLoad(ExchangeClient client)
{
    public async Task<LongHistogram> OneAtATimeAsync(int count)
    {
        var (latencies, series) = (Latencies.New(), Symbol.Parse(TestDaemon.Series));
        for (var id = 0UL; id < (ulong)count; id++)
        {
            var start = Stopwatch.GetTimestamp();
            var events = await client.SendAsync(new Order(id + 1, series, (Side)(id % 2), 1, new Price(2.10m)));
            latencies.RecordSince(start);
            if (events[0].Kind != EventKind.Accepted)
                throw new InvalidDataException($"an order was not accepted: {events[0]}");
        }

        return latencies;
    }
}
