using System.Text.Json;

namespace Ante.Benchmarks.Rates;

/// <summary>Prints rates, and sets each ratio to the floor against the one in <c>recorded.json</c>.</summary>
internal static class RateTable
{
    private const double WellBehind = 1.5;

    private static readonly JsonSerializerOptions Json =
        new() { PropertyNamingPolicy = JsonNamingPolicy.KebabCaseLower, WriteIndented = true };

    /// <summary>Returns whether every flow gave right results with no allocation.</summary>
    public static bool Report(IEnumerable<Rate> measurements, string? jsonPath)
    {
        Console.WriteLine("flow          M/s      ns  x floor  x 3k  events  fills a trade  allocated  heap MB  peak MB");
        var rates = new List<Rate>();
        foreach (var rate in measurements)
        {
            rates.Add(rate);
            var smallest = rates.Find(other => other.Flow == $"{rate.Flow.Split('-')[0]}-3k");
            Console.WriteLine(
                $"{rate.Flow,-11} {1e3 / rate.Nanoseconds,5:F1} {rate.Nanoseconds,7:F1} {rate.TimesTheFloor,8:F1} "
                + $"{rate.Nanoseconds / smallest?.Nanoseconds,5:F2} {rate.EventsAnUpdate,7:F2} {rate.FillsATrade,14:F1} "
                + $"{rate.AllocatedBytes,10} {rate.HeapBytes / 1e6,8:F0} {rate.PeakResidentBytes / 1e6,8:F0}");
        }

        if (jsonPath is not null)
            File.WriteAllText(jsonPath, JsonSerializer.Serialize(rates, Json));

        var recordedPath = Path.Combine(AppContext.BaseDirectory, "recorded.json");
        var recorded = JsonSerializer.Deserialize<Dictionary<string, double>>(File.ReadAllText(recordedPath))!;
        foreach (var rate in rates.Where(rate => recorded.TryGetValue(rate.Flow, out var ratio) && rate.TimesTheFloor > WellBehind * ratio))
            Console.WriteLine($"warning: {rate.Flow} costs {rate.TimesTheFloor:F1} times the floor, up from {recorded[rate.Flow]:F1}");

        var failed = rates.FindAll(rate => rate.Problem is not null || rate.AllocatedBytes > 0);
        foreach (var rate in failed)
            Console.Error.WriteLine($"{rate.Flow}: {rate.Problem ?? $"the engine allocated {rate.AllocatedBytes} bytes in steady state"}");
        return failed is [];
    }
}
