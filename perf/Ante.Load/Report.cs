namespace Ante.Load;

internal static class Report
{
    // What docs/performance.md records. Machines differ and drift, so falling behind these is a warning and never a failure.
    private const double RecordedOsRatio = 1.35;
    private const double RecordedSyncRatio = 1.64;
    private const double RecordedInputsPerSecond = 4.1e6;
    private const double IdleLimitPercent = 2;
    private const double WellBehind = 1.5;

    /// <summary>
    /// The smallest object has 24 bytes, so this is well under one for each batch. Snapshots and new segments make up the rest.
    /// </summary>
    private const double MostBytesPerInput = 0.25;

    /// <summary>Prints the tables, and says whether the hot path was free of allocation.</summary>
    public static bool Print(Results results)
    {
        results.Latency.ForEach(Print);
        if (results.IdlePercentOfACore is { } idle)
        {
            Console.WriteLine($"idle, one client connected: {idle:0.00}% of a core");
            Warn(idle > IdleLimitPercent, $"an idle daemon should take under {IdleLimitPercent}% of a core");
        }

        if (results.First is { } first)
        {
            Console.WriteLine(
                $"the day's first order: {first.WarmMicroseconds:N0} µs, or {first.ColdMicroseconds:N0} µs with --no-warm-up");
        }

        return results.Throughput is not { } sustained || Print(sustained);
    }

    private static void Print(LatencyRow row)
    {
        void Line(string name, Percentiles of, string ratios = "") =>
            Console.WriteLine($"  {name,-22}{of.P50,10:N1}{of.P99,10:N1}{of.P999,10:N1}{of.Max,10:N0}  {ratios}".TrimEnd());

        Console.WriteLine($"{$"{row.Rate:N0} orders/s, µs",-24}{"p50",10}{"p99",10}{"p99.9",10}{"max",10}");
        Line("echo", row.Echo);
        Line("ante, os", row.Os, $"p50 {row.OsP50Ratio:0.00} x echo");
        Line("echo, sender sleeps", row.SleepingEcho);
        Line("synced write", row.Write);
        Line("echo that syncs", row.SyncingEcho);
        Line("ante, sync", row.Sync, $"p50 {row.SyncP50Ratio:0.00} x, p99 {row.SyncP99Ratio:0.00} x (echo + synced write)");
        if (row.Rate != Plan.TargetRate)
            return;

        Warn(row.OsP50Ratio > WellBehind * RecordedOsRatio, $"the os ratio is well behind the recorded {RecordedOsRatio}");
        Warn(row.SyncP50Ratio > WellBehind * RecordedSyncRatio, $"the sync ratio is well behind the recorded {RecordedSyncRatio}");
    }

    private static bool Print(Sustained run)
    {
        Console.WriteLine(
            $"through TCP, synced, for {run.Seconds:0.0} s: {run.InputsPerSecond / 1e6:0.00} M inputs/s "
            + $"(slowest second {run.SlowestSecond / 1e6:0.00}), "
            + $"{run.EventsPerSecond / 1e6:0.00} M events/s, {run.DaemonCores:0.00} cores, "
            + $"{run.Collections} collections, {run.BytesPerInput:0.000} bytes allocated an input");
        Warn(
            WellBehind * run.InputsPerSecond < RecordedInputsPerSecond,
            $"the rate is well behind the recorded {RecordedInputsPerSecond / 1e6} M/s");

        var isClean = run.Collections == 0 && run.BytesPerInput <= MostBytesPerInput;
        if (!isClean)
            Console.WriteLine("error: the daemon allocates on its hot path");
        return isClean;
    }

    private static void Warn(bool isDue, string warning)
    {
        if (isDue)
            Console.WriteLine($"warning: {warning}");
    }
}
