using System.Diagnostics;
using Ante.Engine;
using Ante.Recording;

namespace Ante.Restart;

/// <summary>Times a replay from files, with checksums and digests, and the bare engine on the same inputs in memory, turn about.</summary>
internal static class ReplayRate
{
    private const int Inputs = 3_000_000;
    private const int Rounds = 7;

    public static void Measure()
    {
        var folder = Directory.CreateTempSubdirectory("ante-replay-rate-");
        try
        {
            var (batches, inputs) = Record(folder.FullName);

            // The first round warms the compiler.
            var rounds = Enumerable.Range(0, Rounds + 1)
                .Select(_ => (Engine: inputs / Seconds(() => Apply(batches)),
                    Replay: inputs / Seconds(() => Replay(folder.FullName, inputs))))
                .ToList()[1..];
            Console.WriteLine($"{inputs:N0} inputs, medians of {Rounds} rounds");
            Console.WriteLine($"engine in memory  {Median(rounds.Select(round => round.Engine)) / 1e6:F2} M inputs/s");
            Console.WriteLine($"replay from disk  {Median(rounds.Select(round => round.Replay)) / 1e6:F2} M inputs/s");
            Console.WriteLine($"ratio             {Median(rounds.Select(round => round.Replay / round.Engine)):P0}");
            var counting = Median(Enumerable.Range(0, Rounds).Select(_ => CountingOverMatching(batches)));
            Console.WriteLine($"counting positions takes {counting:P0} of the time that matching does");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static double Median(IEnumerable<double> values) => values.Order().ElementAt(Rounds / 2);

    private static double Seconds(Action work)
    {
        GC.Collect();
        var start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private static (List<byte[]> Batches, long Inputs) Record(string path)
    {
        using var recorder = RunRecorder.Create(path);
        var (batches, events) = (new List<byte[]>(), new EventBuffer());
        foreach (var batch in Batches.OfOptionsFlow().TakeWhile(_ => recorder.Exchange.Seq < Inputs))
        {
            events.Clear();
            recorder.Apply(batch.Bytes, events);
            batches.Add(batch.Bytes.ToArray());
        }

        recorder.Close();
        return (batches, recorder.Exchange.Seq);
    }

    private static void Apply(List<byte[]> batches)
    {
        var (exchange, events) = (new Exchange(), new EventBuffer());
        foreach (var batch in batches)
        {
            events.Clear();
            exchange.ApplyAll(batch, events);
        }
    }

    /// <summary>The median over the batches, each matched and then counted.</summary>
    private static double CountingOverMatching(List<byte[]> batches)
    {
        var (state, events, ratios) = (new RecordedExchange(), new EventBuffer(), new List<double>());
        foreach (var batch in batches)
        {
            events.Clear();
            var start = Stopwatch.GetTimestamp();
            state.ApplyWithoutDigest(batch, events, int.MaxValue);
            var matched = Stopwatch.GetTimestamp();
            state.CountPositions(events.Bytes);
            ratios.Add((double)(Stopwatch.GetTimestamp() - matched) / (matched - start));
        }

        return ratios.Order().ElementAt(ratios.Count / 2);
    }

    private static void Replay(string path, long inputs)
    {
        using var playback = Playback.FromStart(new DataFolder(path));
        playback.PlayThrough(long.MaxValue);
        if (playback.VerifiedSeq != inputs)
            throw new InvalidDataException($"the replay was verified up to input {playback.VerifiedSeq} of {inputs}");
    }
}
