namespace Ante.Recording.Tests;

/// <summary>Positions through prunings and copies, beginning with a folder that the first release wrote.</summary>
public sealed class PositionTests : IDisposable
{
    private readonly TempFolder _temp = new();
    private readonly List<string> _log = [];
    private readonly DataFolder _folder;
    private readonly IReadOnlyList<Position> _whole;

    public PositionTests()
    {
        _folder = FixtureTests.Copy(Repository.PathOf("tests", "Ante.Recording.Tests", "fixtures", "format-1"), _temp.PathOf("data"));
        using var playback = Playback.FromStart(_folder);
        playback.PlayThrough(long.MaxValue);
        _whole = playback.State.Positions.All();
        Assert.Contains(_whole, position => !position.Qty.IsZero);
    }

    [Fact]
    public void A_whole_journal_is_recounted_once_and_the_positions_then_outlast_pruning_and_a_restored_backup()
    {
        AssertWhole(Start(_folder));
        Assert.Equal("the snapshot lacks positions, so they are worked out from inputs 1 to 1027", _log[0]);

        _log.Clear();
        Pruning.Plan(_folder, keptSnapshots: 1).Remove();
        Assert.True(_folder.RequireJournal().FirstSeq > 1);
        AssertWhole(Start(_folder));
        AssertWhole(Start(CopyOf(CopyOf(_folder, "backup"), "restored")));
        Assert.Empty(_log);
    }

    [Fact]
    public void A_snapshot_that_is_taken_before_the_first_start_has_them_too()
    {
        Snapshots.TakeByReplay(_folder);
        Pruning.Plan(_folder, keptSnapshots: 1).Remove();

        AssertWhole(Start(_folder));
    }

    [Fact]
    public void A_folder_that_was_pruned_before_counts_from_its_oldest_snapshot_and_says_so()
    {
        var (later, time) = (new List<Fill>(), new Timestamp(_folder.Snapshots.ReadHeader(590).Time));
        using (var playback = Playback.BeforeInput(_folder, 591))
        {
            var lastTrade = LastTradeThrough(590);
            while (playback.Next())
            {
                foreach (var record in new EventReader(playback.Events))
                {
                    if (record.Is(out Fill fill) && (fill.Trade == 0 || fill.Trade > lastTrade))
                        later.Add(fill);
                    else if (record.Is(out FillBusted bust) && bust.Trade > lastTrade)
                        later.Add(default(Fill) with { Member = bust.Member, Side = bust.Side, Qty = -bust.Qty.Contracts });
                }
            }
        }

        Pruning.Plan(_folder, keptSnapshots: 3).Remove();
        Start(_folder);
        Pruning.Plan(_folder, keptSnapshots: 1).Remove();
        var positions = Start(_folder).Positions;

        Assert.Equal(time, positions.Since);
        Assert.StartsWith("positions count only the fills after input 590, at 2027-01-0", _log[^1]);
        Assert.NotEmpty(later);
        Assert.All(later.GroupBy(fill => fill.Member), fills => Assert.Equal(
            fills.Sum(fill => fill.Side == Side.Buy ? fill.Qty.Contracts : -fill.Qty.Contracts),
            positions.Of(fills.Key).Sum(position => position.ExpiredQty.Or(position.Qty).Contracts)));
    }

    [Fact]
    public void With_its_archive_a_pruned_folder_has_them_all_again()
    {
        var (pruning, archive) = (Pruning.Plan(_folder, keptSnapshots: 1), new DataFolder(_temp.PathOf("archive")));
        pruning.CopyTo(archive);
        pruning.Remove();
        var state = Start(_folder);
        Assert.NotNull(state.Positions.Since);

        EarlierPositions.Recount(Archive.Join(_folder, archive), state, report: null);

        AssertWhole(state);
    }

    [Fact]
    public void Damage_that_only_the_recount_meets_does_not_stop_the_start()
    {
        using (var segment = File.OpenWrite(_folder.Journal.PathOf(SegmentHeader.NameOf(1))))
        {
            segment.Position = 20_000;
            segment.Write("damage"u8);
        }

        Assert.NotNull(Start(_folder, checkedBytes: 0).Positions.Since);
        Assert.Contains(_log, line => line.StartsWith("the fills up to input 1027 cannot be counted: ", StringComparison.Ordinal));
    }

    public void Dispose() => _temp.Dispose();

    private RecordedExchange Start(DataFolder folder, long checkedBytes = long.MaxValue)
    {
        using var recorder = Recorder.Open(folder, Day.Tiny with { Report = _log.Add, CheckedOnOpeningBytes = checkedBytes });
        return recorder.State;
    }

    private long LastTradeThrough(long seq)
    {
        using var playback = Playback.FromStart(_folder);
        var last = 0L;
        while (playback.Seq < seq && playback.Next(seq - playback.Seq))
        {
            foreach (var record in new EventReader(playback.Events))
                last = record.Is(out Trade trade) ? trade.Number : last;
        }

        return last;
    }

    private DataFolder CopyOf(DataFolder folder, string name)
    {
        var target = new DataFolder(_temp.PathOf(name));
        using var copy = new FolderCopy(folder, target);
        copy.Stage(JournalReader.AcknowledgedIn(folder.Journal)!.Value, isArchive: false);
        copy.Commit();
        return target;
    }

    private void AssertWhole(RecordedExchange state)
    {
        Assert.Null(state.Positions.Since);
        Assert.Equal(_whole, state.Positions.All());
    }
}
