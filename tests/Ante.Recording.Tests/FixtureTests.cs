using Ante.Reference;

namespace Ante.Recording.Tests;

/// <summary>Folders that earlier releases wrote. If one fails, users' journals no longer open: mend the code.</summary>
public sealed class FixtureTests
{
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

            using var recorder = Recorder.Open(folder, Day.Tiny with { Report = Assert.Fail });
            Assert.Equal(last, recorder.CommittedSeq);
        }
    }

    private static DataFolder Copy(string from, string to)
    {
        foreach (var file in Directory.GetFiles(from, "*", SearchOption.AllDirectories))
        {
            var copy = Path.Combine(to, Path.GetRelativePath(from, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        return new DataFolder(to);
    }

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
