using System.Diagnostics;
using HdrHistogram;

namespace Ante.Load;

/// <summary>In microseconds.</summary>
internal sealed record Percentiles(double P50, double P99, double P999, double Max);

internal sealed class Samples
{
    private readonly LongHistogram _ticks = new(3600 * Stopwatch.Frequency, numberOfSignificantValueDigits: 3);

    public Percentiles Summary => new(At(50), At(99), At(99.9), At(100));

    public void Add(long ticks) => _ticks.RecordValue(ticks);

    private double At(double percentile) => Math.Round(_ticks.GetValueAtPercentile(percentile) * 1e6 / Stopwatch.Frequency, 1);
}
