namespace Ante.Recording.Tests;

internal enum Ending
{
    Recovered,
    RefusedAfterFailedSync,
    RefusedAfterRot,
    RefusedAfterUnsyncedPowerCut,
}

/// <summary>
/// One seeded history of a data folder: a daemon that trades, snapshots and prunes, and is killed, loses power or meets a failing disk at
/// any step, recovery included, several times over.
/// </summary>
internal sealed class FaultSchedule
{
    private const int Days = 16;

    private readonly Random _random;
    private readonly FakeDisk _disk;
    private readonly DataFolder _folder;
    private readonly Day _day;
    private readonly RecorderOptions _options;
    private long _acknowledged;
    private long _offered;
    private bool _isOpening;

    /// <summary>The one cause, if any, for which the next start may be refused.</summary>
    private Ending? _excuse;

    public FaultSchedule(int seed)
    {
        _random = new Random(seed);
        _disk = new FakeDisk(_random);
        (_folder, _day) = (Day.FolderOn(_disk), Day.Of(seed % Days));
        _options = Day.Tiny with
        {
            Journal = Day.Tiny.Journal with { Durability = _random.Next(5) == 0 ? Durability.Os : Durability.Sync },
            LargestCopyBytes = _random.Next(4) == 0 ? 0 : Day.Tiny.LargestCopyBytes,
            SnapshotInterval = _random.Next(40, 400),
        };
    }

    public Ending Run()
    {
        for (var lives = _random.Next(2, 7); lives >= 0; lives--)
        {
            var isLast = lives == 0;
            _disk.StepsToDeath = isLast || _random.Next(6) == 0 ? int.MaxValue : _random.Next(_random.Next(2) == 0 ? 30 : 150);
            _disk.StepsToFailure = isLast || _random.Next(3) > 0 ? int.MaxValue : _random.Next(80);
            var before = _disk.Contents();
            try
            {
                Live(isLast);
            }
            catch (InvalidDataException refusal) when (_excuse is not null)
            {
                Assert.Matches(@"(journal|snapshots)/\S+ (is damaged at offset \d+|is missing): \w|no good snapshot", refusal.Message);
                if (_isOpening)
                    Assert.True(AreSame(before, _disk.Contents()), "a refusal changed the folder");
                return _excuse.Value;
            }
            catch (Exception fault) when (!isLast && fault is ProcessDiedException or IOException)
            {
                // Dying is the daemon's answer to a failed write.
            }

            if (!isLast)
                Crash();
        }

        return Ending.Recovered;
    }

    private static bool AreSame(SortedDictionary<string, byte[]> left, SortedDictionary<string, byte[]> right) =>
        left.Keys.SequenceEqual(right.Keys) && left.All(file => file.Value.AsSpan().SequenceEqual(right[file.Key]));

    private void Live(bool isLast)
    {
        _isOpening = true;
        using var recorder = Recorder.Open(_folder, _options);
        _isOpening = false;
        Assert.InRange(_day.Check(recorder.State), _acknowledged, _offered);

        // A daemon tells clients which inputs it has, so all that it recovered counts as acknowledged.
        _acknowledged = _offered = recorder.CommittedSeq;
        for (var commits = isLast ? 3 : _random.Next(40); commits > 0; commits--)
        {
            var count = _random.Next(1, 12);
            _offered = Math.Min(_day.Length, _offered + count);
            _day.Commit(recorder, count);
            _acknowledged = recorder.CommittedSeq;
            if (recorder.IsSnapshotDue)
                recorder.BeginSnapshot();
            if (_random.Next(25) == 0)
                Pruning.Plan(_folder, keptSnapshots: _random.Next(1, 3)).Remove();
        }

        if (isLast || _random.Next(4) == 0)
            recorder.Close();
        if (isLast)
            Assert.Equal(_acknowledged, _day.Replay(_folder));
    }

    private void Crash()
    {
        if (_random.Next(2) == 0)
        {
            var hasHole = _disk.HasHoleIn(".segment");
            _disk.CutPower();
            if (_options.Journal.Durability == Durability.Os)
                (_acknowledged, _excuse) = (0, _excuse ?? Ending.RefusedAfterUnsyncedPowerCut);
            else if (hasHole)
                _excuse ??= Ending.RefusedAfterFailedSync;
        }
        else if (_random.Next(12) == 0 && JournalReader.AcknowledgedIn(_folder.Journal) >= _acknowledged && _excuse is null)
        {
            Rot();
        }
    }

    /// <summary>Flips a bit or zeroes a block in any file, although it was synced.</summary>
    private void Rot()
    {
        var files = _disk.Contents().Where(file => file.Value.Length > 0).ToList();
        var (path, bytes) = files[_random.Next(files.Count)];
        var at = _random.Next(bytes.Length);
        if (_random.Next(2) == 0)
            bytes[at] ^= (byte)(1 << _random.Next(8));
        else
            bytes.AsSpan(at, Math.Min(512, bytes.Length - at)).Clear();
        _disk.Overwrite(path, bytes);
        _excuse = Ending.RefusedAfterRot;
    }
}
