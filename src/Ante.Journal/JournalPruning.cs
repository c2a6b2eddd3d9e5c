namespace Ante.Journal;

/// <summary>Removes a journal's oldest segments. It is safe while a writer works, since it never touches the newest.</summary>
public static class JournalPruning
{
    /// <summary>The segments that hold nothing after a record, oldest first.</summary>
    public static List<SegmentHeader> SegmentsThrough(IStorage storage, long seq)
    {
        var chain = SegmentChain.Walk(storage).ToList();
        return [.. chain.Zip(chain.Skip(1)).TakeWhile(pair => pair.Second.FirstSeq - 1 <= seq).Select(pair => pair.First)];
    }

    /// <summary>Deletes a segment and all before it, and leaves word that they are not missing.</summary>
    public static void RemoveThrough(IStorage storage, SegmentHeader last)
    {
        Mark.Replace(storage, Mark.Pruned, last.Number);
        foreach (var number in SegmentHeader.NumbersIn(storage).TakeWhile(number => number <= last.Number))
            storage.Delete(SegmentHeader.NameOf(number));
        storage.SyncNames();
    }
}
