using System.Diagnostics;
using HdrHistogram;

namespace Ante.FixLoad;

internal static class Latencies
{
    public static LongHistogram New() => new(highestTrackableValue: 600_000_000_000, numberOfSignificantValueDigits: 3);

    public static void RecordSince(this LongHistogram histogram, long start) =>
        histogram.RecordValue((long)Stopwatch.GetElapsedTime(start).TotalNanoseconds);
}
