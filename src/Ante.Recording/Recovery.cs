namespace Ante.Recording;

/// <summary>A folder brought back to its last input, and ready for more.</summary>
/// <param name="State">The state after that input.</param>
/// <param name="Writer">The journal, open at its end.</param>
/// <param name="WorkAtSnapshot">How much of the state's work came from a snapshot.</param>
/// <param name="UncheckedBefore">The frames before this input have not been read.</param>
internal sealed record Recovery(RecordedExchange State, JournalWriter Writer, long WorkAtSnapshot, long UncheckedBefore)
{
    /// <summary>Everything is read before anything is written, so a folder that is refused stays as it was.</summary>
    public static Recovery Of(DataFolder folder, RecorderOptions options)
    {
        if (Opening.WasInterrupted(folder))
        {
            Opening.Empty(folder);
            Opening.End(folder);
            options.Report?.Invoke($"the first start in {folder.Path} did not finish, so what it wrote was set aside");
        }

        if (folder.FirstSegment() is null)
        {
            var (state, label) = (new RecordedExchange(options.FirstRulesVersion), RulesLabel.Under(options.FirstRulesVersion));
            var writer = JournalWriter.Create(folder.Journal, Guid.NewGuid(), firstSeq: 1, label.Bytes, options.Journal);
            return new Recovery(state, writer, WorkAtSnapshot: 0, UncheckedBefore: 0);
        }

        using var playback = Playback.FromLatest(folder, options.Report);
        var workAtSnapshot = playback.State.Work;
        var checkedFrom = StartOfRecent(folder, playback.StartSeq, options.CheckedOnOpeningBytes);
        CheckFrames(folder, checkedFrom, playback.StartSeq, CancellationToken.None);
        if (playback.State.WasSavedWithoutPositions)
            EarlierPositions.Recount(folder, playback.State, options.Report);
        if (EarlierPositions.Caveat(playback.State) is { } caveat)
            options.Report?.Invoke(caveat);
        for (var firstSeq = playback.Seq + 1; playback.Next(); firstSeq = playback.Seq + 1)
            options.Observer?.Invoke(firstSeq, playback.Commands, playback.Events);

        RulesLabel.Read(playback.Reader.Segment.Label, playback.Reader.Path);
        playback.State.Rules = RulesLabel.Current;
        folder.Journal.DeleteUnfinished();
        folder.Snapshots.Storage.DeleteUnfinished();
        return new Recovery(playback.State, Resume(folder, playback, options), workAtSnapshot, checkedFrom);
    }

    /// <summary>Checks the frames that hold a range of inputs, without applying them.</summary>
    public static void CheckFrames(DataFolder folder, long from, long through, CancellationToken stop)
    {
        using var reader = JournalReader.Open(folder.Journal, from);
        while (reader?.LastSeq < through && reader.TryRead(out _))
            stop.ThrowIfCancellationRequested();
    }

    private static JournalWriter Resume(DataFolder folder, Playback playback, RecorderOptions options)
    {
        var (reader, hadMark) = (playback.Reader, JournalReader.AcknowledgedIn(folder.Journal) is not null);
        var label = RulesLabel.Under(playback.State.Exchange.RulesInForce);
        var writer = JournalWriter.Resume(folder.Journal, reader, label.Bytes, options.Journal);
        if (!hadMark)
            options.Report?.Invoke($"the record of what was acknowledged in {folder.Path} could not be read, and has been made again");
        if (reader.TornBytes > 0)
        {
            options.Report?.Invoke(
                $"trimmed a torn tail of {reader.TornBytes} bytes after input {reader.LastSeq} from {reader.Path}; a copy is beside it");
        }

        return writer;
    }

    /// <summary>The first input of the oldest segment that lies within so many bytes before an input.</summary>
    private static long StartOfRecent(DataFolder folder, long seq, long bytes)
    {
        foreach (var segment in SegmentChain.Walk(folder.Journal).Where(segment => segment.FirstSeq <= seq).Reverse())
        {
            if ((bytes -= folder.Journal.LengthOf(segment.Name)) < 0)
                return segment.FirstSeq;
        }

        return 0;
    }
}
