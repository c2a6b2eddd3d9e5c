using Xunit.Abstractions;

namespace Ante.Recording.Tests;

public sealed class FaultSimulationTests(ITestOutputHelper output)
{
    private static int Setting(string name, int fallback) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), out var set) ? set : fallback;

    [Fact]
    public void Every_fault_schedule_recovers_all_that_was_acknowledged_or_refuses_with_the_cause()
    {
        var (first, count) = (Setting("ANTE_FIRST_SEED", 0), Setting("ANTE_SCHEDULES", 300));
        var endings = Enumerable.Range(first, count).Select(Run).CountBy(ending => ending).ToDictionary();

        output.WriteLine(string.Join(", ", endings));
        Assert.True(endings[Ending.Recovered] > count * 3 / 4, "refusing is the exception");
    }

    private static Ending Run(int seed)
    {
        try
        {
            return new FaultSchedule(seed).Run();
        }
        catch (Exception failure)
        {
            throw new InvalidOperationException($"ANTE_FIRST_SEED={seed} ANTE_SCHEDULES=1 repeats this", failure);
        }
    }
}
