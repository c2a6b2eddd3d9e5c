using BenchmarkDotNet.Attributes;

namespace Ante.Benchmarks.Micro;

[MemoryDiagnoser]
public class QuoteBenchmarks
{
    private const int Operations = 200;

    private Workbench _updates = null!;
    private Workbench _fills = null!;

    [Params(5, 20)]
    public int Makers { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        _updates = new Workbench(Makers, _ => { }, AddUpdates, EventKind.Abbo);
        _fills = new Workbench(Makers, _ => { }, AddFills, EventKind.Fill);
    }

    [Benchmark(OperationsPerInvoke = Operations)]
    public int QuoteUpdate() => _updates.RunCycle();

    /// <summary>An order that every maker has a share of. The quotes are refilled once in 200 orders.</summary>
    [Benchmark(OperationsPerInvoke = Operations)]
    public int SharedFill() => _fills.RunCycle();

    private void AddUpdates(CommandBuffer into)
    {
        var random = new Random(1);
        for (var i = 0; i < Operations; i++)
        {
            var (bid, ask) = (2.00m - (0.01m * random.Next(3)), 2.02m + (0.01m * random.Next(3)));
            into.Add(new Quote(Workbench.Series, bid, random.Next(10, 100), ask, random.Next(10, 100)), Venue.Makers[i % Makers]);
        }
    }

    private void AddFills(CommandBuffer into)
    {
        for (var i = 0; i < Makers; i++)
            into.Add(new Quote(Workbench.Series, 2.00m, 10, 2.02m, 20_000 + (1_000 * i)), Venue.Makers[i]);
        for (var i = 0; i < Operations; i++)
            into.Add(new Order(1, Workbench.Series, Side.Buy, 50 + (i % 50)), Venue.Broker);
    }
}
