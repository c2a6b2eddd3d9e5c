using Ante.Benchmarks.Flows;

namespace Ante.Restart;

internal static class Batches
{
    private const int BatchBytes = 8 * 1024;

    /// <summary>Single quotes and orders in 3,000 series, without end. A batch is good until the next is asked for.</summary>
    public static IEnumerable<CommandBuffer> OfOptionsFlow()
    {
        var flow = new OptionsFlow(seriesCount: 3_000, quoters: 20, inSweeps: false);
        foreach (var part in flow.Opening())
            yield return part;

        for (var batch = new CommandBuffer(); ; batch.Clear())
        {
            while (batch.Bytes.Length < BatchBytes)
                flow.Next(batch);
            yield return batch;
        }
    }
}
