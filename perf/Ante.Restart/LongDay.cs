using System.Diagnostics;
using Ante.Journal;
using Ante.Recording;

namespace Ante.Restart;

/// <summary>Shows that neither memory nor the time to restart grows with the length of the day.</summary>
internal static class LongDay
{
    private static readonly RecorderOptions Options = new() { Journal = new JournalOptions { Durability = Durability.Os } };

    public static void Record(string path, long inputs)
    {
        var folder = new DataFolder(path);
        if (folder.FirstSegment() is not null)
            throw new IOException($"{path} already has a journal");

        using var recorder = Recorder.Open(folder, Options);
        var (events, nextReport, pauses) = (new EventBuffer(), inputs / 10, new List<double>());
        foreach (var batch in Batches.OfOptionsFlow())
        {
            events.Clear();
            recorder.Append(batch.Bytes, recorder.State.Apply(batch.Bytes, events));
            recorder.Commit();
            if (recorder.CommittedSeq >= nextReport)
            {
                Console.WriteLine($"{recorder.CommittedSeq,13:N0} inputs: {Memory()}");
                nextReport += inputs / 10;
            }

            if (!recorder.IsSnapshotDue)
                continue;
            if (recorder.CommittedSeq >= inputs)
                break;

            var start = Stopwatch.GetTimestamp();
            recorder.BeginSnapshot();
            pauses.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        pauses.Sort();
        if (pauses.Count > 0)
            Console.WriteLine($"{pauses.Count} snapshots paused matching: median {pauses[pauses.Count / 2]:F1} ms, most {pauses[^1]:F1}");
    }

    public static void Restart(string path)
    {
        var folder = new DataFolder(path);
        folder.RequireJournal();
        using var recorder = Recorder.Open(folder, Options);
        var seconds = (DateTime.Now - Process.GetCurrentProcess().StartTime).TotalSeconds;
        var tail = recorder.CommittedSeq - folder.Snapshots.List().LastOrDefault();
        Console.WriteLine(
            $"{recorder.CommittedSeq:N0} inputs, {tail:N0} after the snapshot: ready {seconds:F2} s after launch, {Memory()}");
    }

    private static string Memory() =>
        $"heap {GC.GetTotalMemory(forceFullCollection: true) >> 20} MiB, resident {Environment.WorkingSet >> 20} MiB";
}
