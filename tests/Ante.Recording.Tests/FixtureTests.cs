using Ante.Messages.Scripts;
using Ante.Reference;

namespace Ante.Recording.Tests;

/// <summary>Folders that earlier releases wrote. If one fails, users' journals no longer open: mend the code.</summary>
public sealed class FixtureTests
{
    private const string CrowdDay = """
        start-day date=2098-01-06
        class id=NEW
        series id=NEW990116C00050000
        member id=S.1 role=specialist
        member id=B.1 role=floor-broker
        assign member=S.1 class=NEW
        default series=NEW990116C00050000
        quote by=S.1 bid=2.00 bid-size=50 ask=2.20 ask-size=50
        09:30:00 underlying class=NEW state=open
        rotate class=NEW
        crowd-order by=B.1 id=1 side=buy qty=10 price=2.15
        crowd-answer by=S.1 member=B.1 id=1 qty=10 price=2.15
        crowd-trade by=S.1 member=B.1 id=1 price=2.15
        """;

    private static readonly string Root = Repository.PathOf("tests", "Ante.Recording.Tests", "fixtures");

    [Fact]
    public void Each_committed_folder_replays_with_its_digests_and_starts_from_each_of_its_snapshots()
    {
        var current = Path.Combine(Root, $"format-{SegmentHeader.Format}");
        if (Environment.GetEnvironmentVariable("ANTE_WRITE_FIXTURE") is "1")
            Write(current);

        Assert.Contains(current, Directory.GetDirectories(Root, "format-*"));
        foreach (var fixture in Directory.GetDirectories(Root, "format-*"))
        {
            using var temp = new TempFolder();
            var folder = Copy(fixture, temp.Path);
            var (last, snapshots) = (JournalReader.AcknowledgedIn(folder.Journal)!.Value, folder.Snapshots.List());
            Assert.NotEmpty(snapshots);
            foreach (var start in snapshots.Prepend(0))
            {
                using var playback = Playback.BeforeInput(folder, start + 1);
                playback.PlayThrough(long.MaxValue);
                Assert.Equal((start, last), (playback.StartSeq, playback.VerifiedSeq));
            }

            using var recorder = Recorder.Open(folder, Day.Tiny with { Report = AssertIsRoutine });
            Assert.Equal(last, recorder.CommittedSeq);
        }
    }

    [Fact]
    public void A_folder_from_before_fills_had_a_source_trades_on_and_then_verifies_from_every_snapshot()
    {
        using var temp = new TempFolder();
        var folder = Copy(Path.Combine(Root, "format-1"), temp.Path);
        var (released, last) = (JournalReader.AcknowledgedIn(folder.Journal)!.Value, 0L);
        foreach (var script in (string[])[CrowdDay, "order by=B.1 id=2 series=NEW990116C00050000 side=buy qty=1"])
        {
            var options = Day.Tiny with { Report = AssertIsRoutine, SnapshotInterval = 1 };
            using var recorder = Recorder.Open(folder, options);
            var commands = Script.Parse(script).Commands.Bytes;
            recorder.Append(commands, recorder.State.Apply(commands, new EventBuffer()));
            recorder.Close();
            last = recorder.CommittedSeq;
        }

        Assert.Contains(folder.Snapshots.List(), seq => seq > released);
        foreach (var start in folder.Snapshots.List().Prepend(0).Reverse())
        {
            using var playback = Playback.BeforeInput(folder, start + 1);
            var fills = new List<(bool IsReleased, Optional<FillSource> Source)>();
            while (playback.Next())
            {
                foreach (var record in new EventReader(playback.Events))
                {
                    if (record.Is<Fill>(out var fill))
                        fills.Add((record.Seq <= released, fill.Source));
                }
            }

            Assert.Equal(last, playback.VerifiedSeq);
            if (start != 0)
                continue;
            Assert.Contains(fills, fill => fill.IsReleased);
            Assert.Equal([default, FillSource.Answer, default, default], fills.Where(fill => !fill.IsReleased).Select(fill => fill.Source));
        }
    }

    /// <summary>A standby has no label from its primary: it can follow one of an earlier release only if its own is the same.</summary>
    [Fact]
    public void A_new_exchange_comes_to_the_digests_of_an_earlier_release_without_reading_its_label()
    {
        using var temp = new TempFolder();
        using var playback = Playback.FromStart(Copy(Path.Combine(Root, "format-1"), temp.Path));
        var standby = new RecordedExchange(rulesVersion: 1);
        while (playback.Next())
            Assert.Equal(playback.State.Digest, standby.Apply(playback.Commands, new EventBuffer(256)).Digest);

        Assert.Equal(standby.Exchange.Seq, playback.VerifiedSeq);
    }

    [Fact]
    public void A_folder_with_the_four_corrected_cases_keeps_their_first_results_until_an_input_changes_the_rules()
    {
        using var temp = new TempFolder();
        var folder = Copy(Path.Combine(Root, "rules-1"), temp.Path);
        (bool, bool, bool, bool) first = (true, true, true, true), second = (false, false, false, false);

        // The second day's cases were begun before the snapshot. On the third the rules change between their halves.
        Assert.Equal(first, TradeOn("2027-01-05", "include end.inc"));
        Assert.Equal(1, RulesLabel.Read(folder.FirstSegment()!.Label, "").RulesVersion);
        Assert.Equal((true, false, false, true), TradeOn("2027-01-06", "include begin.inc\nrules version=2\ninclude end.inc", isNew: true));
        Assert.Equal(second, TradeOn("2027-01-07", "include begin.inc\ninclude end.inc", isNew: true));

        Assert.True(folder.Snapshots.List().Count > 1);
        foreach (var start in folder.Snapshots.List().Prepend(0))
        {
            using var playback = Playback.BeforeInput(folder, start + 1);
            playback.PlayThrough(long.MaxValue);
            Assert.Equal((JournalReader.AcknowledgedIn(folder.Journal), 2), (playback.VerifiedSeq, playback.State.Exchange.RulesInForce));
        }

        // Whether each case went as under version 1.
        (bool, bool, bool, bool) TradeOn(string date, string lines, bool isNew = false)
        {
            var script = Script.Parse($"start-day date={date}\n{lines}", Path.Combine(temp.Path, "next.ante"));
            var commands = script.Commands.Bytes[script.Steps[isNew ? 0 : 1].Offset..];
            var (buffer, events) = (new EventBuffer(), new List<IEvent?>());
            using var recorder = Recorder.Open(folder, Day.Tiny with { SnapshotInterval = 1 });
            recorder.Append(commands, recorder.State.Apply(commands, buffer));
            recorder.Close();
            foreach (var record in buffer)
                events.Add(record.ToObject());
            return (
                events.Exists(one => one is Fill { Rule: FillRule.Entitlement, Qty.Contracts: 66 }),
                events.Exists(one => one is Fill { Rule: FillRule.Customer, Id: 3 }),
                events.Exists(one => one is Released { By: Releaser.QuoteAssist }),
                events.FindLast(one => one is Busted or Rejected) is Busted);
        }
    }

    internal static DataFolder Copy(string from, string to)
    {
        foreach (var file in Directory.GetFiles(from, "*", SearchOption.AllDirectories))
        {
            var copy = Path.Combine(to, Path.GetRelativePath(from, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        return new DataFolder(to);
    }

    private static void AssertIsRoutine(string line) => Assert.Matches("^(wrote |the snapshot lacks positions)", line);

    private static void Write(string path)
    {
        if (Directory.Exists(path))
            Directory.Delete(path, recursive: true);

        var journal = Day.Tiny.Journal with { FirstSegmentBytes = 40_000, SegmentBytes = 40_000 };
        var options = Day.Tiny with { Journal = journal, SnapshotInterval = 1000 };
        using (var recorder = Recorder.Open(new DataFolder(path), options))
        {
            recorder.State.ClockOffset = 1_000_000;
            foreach (var command in RandomDay.Generate(seed: 1, length: 1000))
            {
                recorder.Append(command.Bytes, recorder.State.Apply(command.Bytes, new EventBuffer(256)));
                if (recorder.State.Exchange.Seq % 10 != 0)
                    continue;

                recorder.Commit();
                if (recorder.IsSnapshotDue)
                    recorder.BeginSnapshot();
            }

            recorder.Close();
        }

        File.Delete(Path.Combine(path, "lock"));
    }
}
