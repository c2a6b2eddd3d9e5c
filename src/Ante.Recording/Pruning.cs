using Ante.Journal;

namespace Ante.Recording;

/// <summary>The old segments and snapshots that a folder can do without. Removing them is safe while a daemon runs.</summary>
/// <param name="Folder">The folder.</param>
/// <param name="StartSeq">The snapshot from which the folder will begin, or 0 if nothing can go.</param>
/// <param name="Segments">The segments that hold nothing after it.</param>
/// <param name="Snapshots">The snapshots before it.</param>
public sealed record Pruning(DataFolder Folder, long StartSeq, IReadOnlyList<SegmentHeader> Segments, IReadOnlyList<long> Snapshots)
{
    public long Bytes => Segments.Sum(segment => Folder.Journal.LengthOf(segment.Name)) + Snapshots.Sum(Folder.Snapshots.LengthOf);

    /// <summary>
    /// Plans to keep so many snapshots that load, the journal from the oldest of them on, and at least all from an input on.
    /// </summary>
    public static Pruning Plan(DataFolder folder, int keptSnapshots, long keptFromSeq = long.MaxValue, Action<string>? report = null)
    {
        var first = folder.RequireJournal();
        var seqs = folder.Snapshots.List();
        var start = Enumerable.Reverse(seqs)
            .Where(seq => seq >= first.FirstSeq - 1)
            .Where(seq => Recording.Snapshots.FirstGood(folder, first.JournalId, [seq], _ => true, report) is not null)
            .Skip(keptSnapshots - 1)
            .FirstOrDefault(seq => seq < keptFromSeq);
        return start == 0
            ? new Pruning(folder, 0, [], [])
            : new Pruning(folder, start, JournalPruning.SegmentsThrough(folder.Journal, start), seqs.FindAll(seq => seq < start));
    }

    /// <summary>
    /// Copies what is to go into another folder, and reads the copies back. That folder can be replayed like any other, and takes the
    /// same journal's later prunings too.
    /// </summary>
    public void CopyTo(DataFolder archive)
    {
        if (Segments.Count == 0)
            return;

        using var archiveLock = archive.Lock();
        JournalPruning.Archive(Folder.Journal, Segments, archive.Journal);
        var last = JournalReader.AcknowledgedIn(archive.Journal) ?? 0;
        foreach (var seq in Folder.Snapshots.List().Where(seq => seq <= last))
            Folder.Snapshots.CopyTo(archive.Snapshots, seq);
        SkipList.Write(archive, SkipList.Read(Folder));
    }

    /// <summary>Deletes it, once the journal that stays has been read to its end.</summary>
    public void Remove()
    {
        Recovery.CheckFrames(Folder, StartSeq, long.MaxValue, CancellationToken.None);
        if (Segments.Count > 0)
            JournalPruning.RemoveThrough(Folder.Journal, Segments[^1]);
        foreach (var seq in Snapshots)
            Folder.Snapshots.Delete(seq);
    }
}
