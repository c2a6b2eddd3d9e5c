namespace Ante.Journal;

/// <summary>
/// Does the slow work on segment files for the writer, off its thread. It fills the next one with zeros beforehand, because a sync that
/// changes neither a file's size nor its blocks need not wait for the file system's own journal; and it closes the full ones.
/// </summary>
internal sealed class SegmentKeeper(IStorage storage, JournalOptions options) : IDisposable
{
    public const string SpareName = "spare";

    /// <summary>The most that a commit can find queued before it at the disk.</summary>
    private const int StepBytes = 256 * 1024;

    private Task _work = Task.CompletedTask;
    private volatile IStorageFile? _spare;
    private volatile bool _isStopping;
    private bool _isOrdered;

    /// <summary>Starts on a spare, unless one is ready or under way.</summary>
    public void OrderSpare(long bytes)
    {
        if (!_isOrdered)
            StartSpare(bytes);
    }

    /// <summary>Hands over the spare if it is ready, and throws if any work here has failed.</summary>
    public IStorageFile? TakeSpare()
    {
        if (!_work.IsCompleted)
            return null;

        _work.GetAwaiter().GetResult();
        var spare = _spare;
        (_spare, _isOrdered) = (null, false);
        return spare;
    }

    /// <summary>Cuts a full segment to its frames, syncs it and closes it.</summary>
    public void Retire(IStorageFile file, long length) => Run(() =>
    {
        using (file)
        {
            file.Truncate(length);
            file.Sync();
        }
    });

    /// <summary>Waits for the work under way, throws if it failed, and removes the spare.</summary>
    public void Finish()
    {
        Dispose();
        _work.GetAwaiter().GetResult();
        storage.Delete(SpareName);
    }

    public void Dispose()
    {
        _isStopping = true;
        Task.WaitAny(_work);
        _spare?.Dispose();
    }

    private void StartSpare(long bytes)
    {
        _isOrdered = true;
        Run(() =>
        {
            var spare = _spare = storage.Create(SpareName);

            // Where commits are not synced, zeros would buy nothing.
            for (var at = 0L; at < bytes && options.Durability == Durability.Sync && !_isStopping; at += StepBytes)
            {
                spare.WriteZeros(at, Math.Min(bytes, at + StepBytes));
                spare.Sync();
                if (options.UsesBackgroundThread)
                    Thread.Sleep(1);
            }
        });
    }

    private void Run(Action job)
    {
        if (!options.UsesBackgroundThread)
        {
            job();
            return;
        }

        var before = _work;
        _work = Task.Factory.StartNew(
            () =>
            {
                before.GetAwaiter().GetResult();
                job();
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
    }
}
