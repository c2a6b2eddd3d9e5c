using BenchmarkDotNet.Attributes;

namespace Ante.Benchmarks.Micro;

[MemoryDiagnoser]
public class OrderBenchmarks
{
    private const int Operations = 1_000;

    private Workbench _joining = null!;
    private Workbench _alone = null!;

    /// <summary>Of bids, two cents apart.</summary>
    [Params(3, 3_000)]
    public int Levels { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        _joining = new Workbench(makers: 0, AddLevels, into => AddAndCancel(into, offset: 0), EventKind.Cancelled);
        _alone = new Workbench(makers: 0, AddLevels, into => AddAndCancel(into, offset: 0.01m), EventKind.Cancelled);
    }

    [Benchmark(OperationsPerInvoke = Operations)]
    public int AddAndCancelAtALevel() => _joining.RunCycle();

    [Benchmark(OperationsPerInvoke = Operations)]
    public int AddAndCancelANewLevel() => _alone.RunCycle();

    private static Order Bid(int id, int level, decimal offset) =>
        new((ulong)id, Workbench.Series, Side.Buy, 10, new Price(100m - (0.02m * level) - offset));

    private void AddLevels(CommandBuffer into)
    {
        for (var level = 0; level < Levels; level++)
            into.Add(Bid(level + 1, level, offset: 0), Venue.Broker);
    }

    private void AddAndCancel(CommandBuffer into, decimal offset)
    {
        var random = new Random(1);
        for (var id = Levels + 1; id <= Levels + Operations; id++)
        {
            into.Add(Bid(id, random.Next(Levels), offset), Venue.Broker);
            into.Add(new Cancel((ulong)id), Venue.Broker);
        }
    }
}
