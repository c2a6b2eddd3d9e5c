namespace Ante.Recording;

/// <summary>
/// The one writer of a data folder. It has two halves, which may run on different threads at once: the engine's is <see cref="State"/> and
/// the snapshots, and the disk's is <see cref="Append(ReadOnlySpan{byte}, in Applied)"/> and <see cref="Commit"/>.
/// </summary>
public sealed class Recorder : IDisposable
{
    private const int InputsBetweenDigests = 256;
    private const long NanosecondsBetweenDigests = 100_000_000;

    private readonly DataFolder _folder;
    private readonly RecorderOptions _options;
    private readonly IDisposable _lock;
    private readonly JournalWriter _writer;
    private readonly BackgroundSnapshots _snapshots;
    private readonly long _uncheckedBefore;
    private Applied _appended;
    private Applied _digested;

    private Recorder(DataFolder folder, RecorderOptions options, IDisposable folderLock, Recovery recovery)
    {
        (_folder, _options, _lock) = (folder, options, folderLock);
        (State, _writer, _uncheckedBefore) = (recovery.State, recovery.Writer, recovery.UncheckedBefore);
        _snapshots = new BackgroundSnapshots(folder, _writer.JournalId, options, recovery.WorkAtSnapshot);
        _appended = _digested = new Applied(0, State.Exchange.Seq, State.Exchange.Now, State.Digest, State.ClockOffset);

        // Until a snapshot holds the positions, each start would work them out again, and a pruning could lose them.
        if (State.WasSavedWithoutPositions)
            _snapshots.TakeNow(State);
    }

    public RecordedExchange State { get; }

    /// <summary>The number of the last input committed.</summary>
    public long CommittedSeq => _writer.CommittedSeq;

    public bool IsSnapshotDue => _snapshots.IsDue(State);

    /// <summary>Locks a folder, and recovers it or begins a journal in it.</summary>
    /// <exception cref="InvalidDataException">The folder is damaged. Nothing has been changed.</exception>
    /// <exception cref="InputFailedException">A journaled input makes the engine throw. Nothing has been changed.</exception>
    public static Recorder Open(DataFolder folder, RecorderOptions options)
    {
        var folderLock = folder.Lock();
        try
        {
            return new Recorder(folder, options, folderLock, Recovery.Of(folder, options));
        }
        catch
        {
            folderLock.Dispose();
            throw;
        }
    }

    /// <summary>Adds a batch that has been applied to the next commit. Batches must come in the order in which they were applied.</summary>
    public void Append(ReadOnlySpan<byte> commands, in Applied applied)
    {
        if (_writer.Pending.LastSeq + applied.Count != applied.LastSeq)
            throw new InvalidOperationException($"the batch that ends with input {applied.LastSeq} is out of turn");

        if (!_writer.HasRoomFor(commands.Length, applied.Count))
            Commit();
        if (applied.ClockOffset != _appended.ClockOffset)
            AppendNote(NoteKind.ClockOffset, applied.ClockOffset);
        if (_writer.HasRoomFor(commands.Length, applied.Count))
            _writer.Append(commands, applied.Count);
        else
            Append(commands);
        _appended = applied;
    }

    /// <summary>Adds inputs whose events are not known, such as those up to one that made the engine throw.</summary>
    public void Append(ReadOnlySpan<byte> commands)
    {
        foreach (var command in new CommandReader(commands))
            _writer.Append(command.Bytes, count: 1);
    }

    /// <summary>Returns once all that was appended is safe. After an <see cref="IOException"/> nothing more can be committed.</summary>
    public void Commit()
    {
        if (_appended.LastSeq - _digested.LastSeq >= InputsBetweenDigests
            || (_appended.Now - _digested.Now).Nanoseconds >= NanosecondsBetweenDigests)
        {
            AppendDigest();
        }

        _writer.Commit();
    }

    /// <summary>Starts a snapshot unless one is under way. All that has been applied must have been committed.</summary>
    public void BeginSnapshot()
    {
        if (State.HasFailed || State.Exchange.Seq != CommittedSeq)
            throw new InvalidOperationException("a snapshot may hold only what has been committed");
        _snapshots.Begin(State);
    }

    /// <summary>Unless <see cref="EndOpening"/> is reached, the next start finds this folder empty again.</summary>
    public void BeginOpening()
    {
        if (_writer.Pending.LastSeq != 0)
            throw new InvalidOperationException("only an empty journal has an opening");
        Opening.Begin(_folder);
    }

    public void EndOpening()
    {
        Commit();
        Opening.End(_folder);
    }

    /// <summary>Checks the part of the journal that opening did not. It may run on any thread, while the rest goes on.</summary>
    /// <exception cref="InvalidDataException">That part is damaged.</exception>
    public void CheckOlderSegments(CancellationToken stop) => Recovery.CheckFrames(_folder, from: 0, _uncheckedBefore, stop);

    /// <summary>Stops cleanly, once neither half is in use: the journal ends with a digest, and a long tail gets a snapshot.</summary>
    public void Close()
    {
        _writer.Commit();
        AppendDigest();
        _writer.Close();
        _snapshots.Stop();
        var isWorthSaving = State.Work - _snapshots.WorkAtLast >= _options.SnapshotInterval / 10;
        if (isWorthSaving && !State.HasFailed && State.Exchange.Seq == CommittedSeq)
            _snapshots.TakeNow(State);
        Dispose();
    }

    /// <summary>Lets go of the folder. Without <see cref="Close"/> first, it is left as a crash would leave it.</summary>
    public void Dispose()
    {
        _snapshots.Dispose();
        _writer.Dispose();
        _lock.Dispose();
    }

    private void AppendDigest()
    {
        if (_appended.LastSeq != _writer.Pending.LastSeq)
            return;

        AppendNote(NoteKind.Digest, _appended.Digest);
        _digested = _appended;
    }

    private void AppendNote(NoteKind kind, long value) => _writer.AppendNote(MemoryMarshal.AsBytes([new Note(kind, value)]));
}
