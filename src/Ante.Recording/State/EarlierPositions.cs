namespace Ante.Recording;

/// <summary>Works out positions that a snapshot lacks, from as far back as the folder goes. The first release saved none.</summary>
public static class EarlierPositions
{
    /// <summary>
    /// Gives a state the positions of a replay that begins earlier than its own count does, if the folder allows one. Damage on the way is
    /// reported, and leaves the state as it was.
    /// </summary>
    public static void Recount(DataFolder folder, RecordedExchange state, Action<string>? report, CancellationToken stop = default)
    {
        var (seq, since) = (state.Exchange.Seq, state.PositionsSinceSeq);
        try
        {
            using var earlier = since == 0 ? null : Earliest(folder, seq);
            if (earlier is null || earlier.State.PositionsSinceSeq >= since)
                return;

            report?.Invoke($"the snapshot lacks positions, so they are worked out from inputs {earlier.Seq + 1} to {seq}");
            while (earlier.Seq < seq && earlier.Next(seq - earlier.Seq))
                stop.ThrowIfCancellationRequested();
            if (earlier.Seq == seq)
                state.TakePositionsOf(earlier.State);
        }
        catch (Exception failure) when (failure is InvalidDataException or InputFailedException or IOException)
        {
            report?.Invoke($"the fills up to input {since} cannot be counted: {failure.Message}");
        }
    }

    /// <summary>Says from when a state's positions count; null if they count every fill.</summary>
    public static string? Caveat(RecordedExchange state) => state.Positions.Since is { } since
        ? $"positions count only the fills after input {state.PositionsSinceSeq}, "
            + $"at {since.ToString(state.Exchange.Today.UtcOffset)}"
        : null;

    /// <summary>After a return to the first release, a snapshot may know more than both an older and a newer one.</summary>
    private static Playback? Earliest(DataFolder folder, long before)
    {
        var first = folder.RequireJournal();
        if (first.FirstSeq == 1)
            return Playback.FromStart(folder);

        var best = folder.Snapshots.List()
            .Where(seq => seq >= first.FirstSeq - 1 && seq < before)
            .Select(seq => Snapshots.FirstGood(folder, first.JournalId, [seq], _ => true, report: null))
            .OfType<RecordedExchange>()
            .MinBy(state => (state.PositionsSinceSeq, -state.Exchange.Seq));
        return best is null ? null : Playback.From(folder, best);
    }
}
