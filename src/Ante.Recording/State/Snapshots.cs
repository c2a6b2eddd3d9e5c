namespace Ante.Recording;

/// <summary>Puts a <see cref="RecordedExchange"/> in a snapshot file, and finds the one to start from.</summary>
public static class Snapshots
{
    /// <summary>Replays to the last acknowledged input, apart from any daemon, and writes a snapshot there. Returns its number.</summary>
    public static long TakeByReplay(DataFolder folder, Action<string>? report = null, CancellationToken stop = default)
    {
        using var playback = Playback.FromLatest(folder, report);
        playback.StopsAtAcknowledged = true;
        var (start, lacksPositions) = (playback.Seq, playback.State.WasSavedWithoutPositions);
        if (lacksPositions)
            EarlierPositions.Recount(folder, playback.State, report, stop);
        while (playback.Next())
            stop.ThrowIfCancellationRequested();

        if (playback.Seq > start || lacksPositions)
            Write(folder, playback.Reader.Segment.JournalId, playback.State);
        return playback.Seq;
    }

    /// <exception cref="InvalidDataException">The file is damaged, or is from another journal.</exception>
    public static RecordedExchange Load(DataFolder folder, Guid journalId, long seq)
    {
        var (header, path) = (folder.Snapshots.ReadHeader(seq), folder.Snapshots.PathOf(seq));
        if (header.JournalId != journalId)
            throw new InvalidDataException($"{path} was taken from another journal");

        var state = folder.Snapshots.Read(seq, contents => LoadContents(contents, path));
        return HeaderOf(journalId, state) == header ? state : throw Corruption.At(path, 0, "its header and its contents disagree");
    }

    internal static SnapshotHeader HeaderOf(Guid journalId, RecordedExchange state) =>
        new(journalId, state.Exchange.Seq, state.Exchange.EventCount, state.Exchange.Now.Nanoseconds);

    internal static void Write(DataFolder folder, Guid journalId, RecordedExchange state) =>
        folder.Snapshots.Write(HeaderOf(journalId, state), state.Save);

    /// <summary>Loads the first of some snapshots that is good and suits. Each bad one is reported and passed over.</summary>
    internal static RecordedExchange? FirstGood(
        DataFolder folder, Guid journalId, IEnumerable<long> seqs, Func<SnapshotHeader, bool> suits, Action<string>? report)
    {
        foreach (var seq in seqs)
        {
            try
            {
                if (suits(folder.Snapshots.ReadHeader(seq)))
                    return Load(folder, journalId, seq);
            }
            catch (InvalidDataException bad)
            {
                report?.Invoke($"passing over a snapshot: {bad.Message}");
            }
        }

        return null;
    }

    private static RecordedExchange LoadContents(Stream contents, string path)
    {
        try
        {
            return RecordedExchange.Load(contents);
        }
        catch (InvalidDataException cause)
        {
            throw new InvalidDataException($"{path} cannot be loaded: {cause.Message}", cause);
        }
    }
}
