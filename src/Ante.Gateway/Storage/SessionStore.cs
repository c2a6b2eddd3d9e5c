using Ante.Journal;

namespace Ante.Gateway;

/// <summary>A session's durable state. Each logon reads it from disk, which discards what a failed connection left uncommitted.</summary>
internal sealed class SessionStore : IDisposable
{
    private readonly CommitBuffer _commit = new();
    private readonly Table<SessionProgress> _progress;

    /// <exception cref="InvalidDataException">A file is damaged or missing, or from a later release.</exception>
    public SessionStore(IStorage folder)
    {
        // The file names a table by its index in this list, so add new tables only at the end.
        var tables = new List<Table>();
        (_progress, Requests, var orders, ClOrdIds) = (Add<SessionProgress>(), Add<Request>(), Add<TrackedOrder>(), Add<UsedClOrdId>());
        (Fills, Quotes, CommandRefs) = (Add<TrackedFill>(), Add<TrackedQuote>(), Add<CommandRef>());
        (PendingOrders, FirstEvents) = (Add<PendingOrder>(), Add<FirstEvent>());
        Orders = new OrderTable(orders, ClOrdIds);
        Log = new SessionLog(folder, _commit, [.. tables]);
        Progress = _progress.Find("progress") ?? new SessionProgress();
        try
        {
            if (!Log.Exists)
                Log.Create(Import);
        }
        catch
        {
            Log.Dispose();
            throw;
        }

        Table<TRow> Add<TRow>()
            where TRow : class, IRow, new()
        {
            tables.Add(new Table<TRow>((byte)tables.Count, _commit, Codec));
            return (Table<TRow>)tables[^1];
        }
    }

    public static long Now => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    public RowCodec Codec { get; } = new();

    public SessionLog Log { get; }

    public SessionProgress Progress { get; set; }

    /// <summary>Requests that the exchange has not finished answering.</summary>
    public Table<Request> Requests { get; }

    public OrderTable Orders { get; }

    /// <summary>By ClOrdID.</summary>
    public Table<UsedClOrdId> ClOrdIds { get; }

    public Table<TrackedFill> Fills { get; }

    /// <summary>By series.</summary>
    public Table<TrackedQuote> Quotes { get; }

    /// <summary>By partition. Only a drop copy has this table and the next two.</summary>
    public Table<CommandRef> CommandRefs { get; }

    /// <summary>By partition: an order that is not reported yet, because more events may describe it.</summary>
    public Table<PendingOrder> PendingOrders { get; }

    /// <summary>By partition and member.</summary>
    public Table<FirstEvent> FirstEvents { get; }

    /// <summary>
    /// Whether nothing may be sent until the log is synced. What a power cut takes from the log is rebuilt from the journal of the lead
    /// partition: commands carry their requests, and the same events give the same reports in the same order. So only what that journal
    /// cannot tell sets this: a message that no event gave, a request too large for its command, and anything of another partition.
    /// </summary>
    public bool MustSync { get; set; }

    /// <summary>Whether any row has changed, or any message has been stored, since the last commit.</summary>
    public bool HasChanges => _commit.Length > 0;

    /// <summary>Writes the state. It must be between two messages or events.</summary>
    public void Commit(CommitFlags flags = CommitFlags.None)
    {
        _progress.Put("progress", Progress);
        Log.Commit(Progress.Partitions is [var first, ..] ? first.NextEvent : 0, flags);
    }

    /// <summary>Ends a connection's part of the log. The last commit also shows that all before it were synced.</summary>
    public void Close()
    {
        Commit();
        Log.Sync();
        Commit(CommitFlags.Closes);
    }

    public void Dispose() => Log.Dispose();

    private void Import(IReadOnlyList<LogFile> oldFiles)
    {
        Format1Import.Run(oldFiles, this);
        Commit();
        Commit(CommitFlags.Closes);
    }
}
