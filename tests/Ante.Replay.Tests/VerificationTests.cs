using Ante.Journal;

namespace Ante.Replay.Tests;

public sealed class VerificationTests
{
    [Fact]
    public void A_good_folder_is_vouched_for_to_its_last_input()
    {
        using var day = Recorded.Day(8);

        var result = Verification.Of(day.Job);

        Assert.Empty(result.Problems);
        Assert.Equal(
            (1, day.LastSeq, day.LastSeq, day.Events.Count, day.Folder.Snapshots.List().Count),
            (result.FirstSeq, result.LastSeq, result.DigestedSeq, result.EventCount, result.Snapshots));
    }

    [Fact]
    public void Each_bad_snapshot_and_the_first_bad_segment_are_named()
    {
        using var day = Recorded.Day(8);
        var snapshot = day.Folder.Snapshots.PathOf(day.Folder.Snapshots.List()[0]);
        var segment = day.Folder.Journal.PathOf(SegmentChain.Walk(day.Folder.Journal).SkipLast(1).Last().Name);
        Recorded.Damage(snapshot);
        Recorded.Damage(segment);

        Assert.Equal([snapshot, segment], Verification.Of(day.Job).Problems.Select(problem => problem.Split(" is damaged at offset ")[0]));
    }

    [Fact]
    public void A_snapshot_of_another_history_is_found_although_its_checksums_hold()
    {
        using var day = Recorded.Day(8);
        using var other = Recorded.Day(9);
        using var playback = Playback.FromStart(other.Folder);
        playback.PlayThrough(100);
        var exchange = playback.State.Exchange;
        day.Folder.Snapshots.Write(
            new(day.Folder.RequireJournal().JournalId, 100, exchange.EventCount, exchange.Now.Nanoseconds), playback.State.Save);

        Assert.EndsWith("was taken after other events than the journal gives", Assert.Single(Verification.Of(day.Job).Problems));
    }
}
