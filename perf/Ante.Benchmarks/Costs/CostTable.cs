using System.Diagnostics;
using Ante.Engine;

namespace Ante.Benchmarks.Costs;

/// <summary>Times each case against two books in alternate rounds, and prints the medians and their ratio.</summary>
internal static class CostTable
{
    private const double Bar = 2;
    private const int Rounds = 9;

    // Long enough for the runtime to have optimized the code that a case uses.
    private const int WarmUpRounds = 30;

    private static readonly TimeSpan RoundTime = TimeSpan.FromMilliseconds(8);

    /// <summary>Returns whether no case allocated.</summary>
    public static bool Report(int size, int times)
    {
        var allocated = 0L;
        Console.WriteLine($"{"nanoseconds a cycle",-52} {"book",8} {"ns",10} {"larger",8} {"ns",10} {"ratio",6}");
        foreach (var one in Cases.All)
        {
            var larger = one.Limit ?? size * times;
            allocated += Compare((one, larger / times), (one, larger));
        }

        var ordinary = Cases.WithIds("two orders and cancels; ordinary, then colliding ids", number => (ulong)number);
        allocated += Compare((ordinary, size), (Cases.WithIds(ordinary.Name, Cases.CollidingId), size));
        foreach (var matching in Enum.GetValues<Matching>())
        {
            var oneLot = MatchingCases.OneLot(matching, Messages.Text.Words.Of(matching));
            allocated += Compare((oneLot, size / 10), (oneLot, size * times));
        }

        foreach (var depth in (int[])[5, Limits.DepthLevels])
        {
            var plain = MatchingCases.OrderAndCancel($"best order and cancel; no depth, then depth={depth}", depth: 0);
            allocated += Compare((plain, size), (MatchingCases.OrderAndCancel(plain.Name, depth), size), mayDiffer: true);
        }

        var deep = MatchingCases.OrderAndCancel($"best order and cancel, depth={Limits.DepthLevels}", Limits.DepthLevels);
        allocated += Compare((deep, size / 10), (deep, size * times));

        var spreads = Math.Min(size, Limits.SpreadsOfAMember);
        allocated += Compare((MatchingCases.QuotesBesideSpreads(spreads), 0), (MatchingCases.QuotesBesideSpreads(spreads), spreads));
        return allocated == 0;
    }

    /// <summary>Returns the bytes that the timed rounds allocated.</summary>
    private static long Compare((Case Case, int Size) first, (Case Case, int Size) second, bool mayDiffer = false)
    {
        var (name, expected, _, limit) = first.Case;
        var (one, other) = (new Book(first.Size), new Book(second.Size));
        first.Case.Build(one);
        second.Case.Build(other);
        var rounds = Enumerable.Range(0, WarmUpRounds + Rounds).Select(_ => (One: Round(one, expected), Other: Round(other, expected)))
            .ToList()[WarmUpRounds..];

        var (cost, otherCost) = (Median(rounds.Select(round => round.One.Cost)), Median(rounds.Select(round => round.Other.Cost)));
        var note = limit is not null ? "  up to its limit" : !mayDiffer && otherCost > Bar * cost ? "  warning: over twice" : "";
        Console.WriteLine($"{name,-52} {first.Size,8} {cost,10:F0} {second.Size,8} {otherCost,10:F0} {otherCost / cost,6:F2}{note}");

        var allocated = rounds.Sum(round => round.One.Bytes + round.Other.Bytes);
        if (allocated > 0)
            Console.Error.WriteLine($"{name}: the engine allocated {allocated} bytes in steady state");
        return allocated;
    }

    private static double Median(IEnumerable<double> values) => values.Order().ElementAt(Rounds / 2);

    private static (double Cost, long Bytes) Round(Book book, EventKind expected)
    {
        var (cycles, bytes, start) = (0, GC.GetAllocatedBytesForCurrentThread(), Stopwatch.GetTimestamp());
        for (; Stopwatch.GetElapsedTime(start) < RoundTime; cycles += 1 + (cycles / 4))
        {
            for (var i = 0; i <= cycles / 4; i++)
                book.Run();
        }

        var result = (Stopwatch.GetElapsedTime(start).TotalNanoseconds / cycles, GC.GetAllocatedBytesForCurrentThread() - bytes);
        book.Check(expected);
        return result;
    }
}
