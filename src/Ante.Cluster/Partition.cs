using Serilog;

namespace Ante.Cluster;

/// <summary>The NATS connections, streams and state that a daemon uses both as the primary and as a standby.</summary>
internal sealed class Partition : IAsyncDisposable
{
    private readonly NatsSession _nats;

    public Partition(ClusterOptions options, ILogger log)
    {
        (Options, Log, Names) = (options, log, new Names(options.Partition));
        (_nats, Bulk) = (new NatsSession(options, "journal"), new NatsSession(options, "events"));
        Journal = new JournalStream(_nats, Names, options.RequestTimeout);
        Snapshots = new SnapshotBucket(Bulk, Names);
    }

    public ClusterOptions Options { get; }

    public ILogger Log { get; }

    public Names Names { get; }

    /// <summary>A second connection, so that a commit never queues behind a snapshot or a run of events.</summary>
    public NatsSession Bulk { get; }

    public JournalStream Journal { get; }

    public SnapshotBucket Snapshots { get; }

    public ClusterMonitor Monitor { get; } = new();

    public long Seq { get; set; }

    /// <summary>The last message of the journal stream that this daemon has read or written.</summary>
    public ulong Position { get; set; }

    /// <summary>The number of the latest term that this process has led or followed.</summary>
    public long TermNumber { get; set; }

    /// <summary>Why this daemon can neither lead nor follow, or null. Each new problem is logged.</summary>
    public string? Problem
    {
        get;
        set
        {
            if (value is not null && value != field)
                Log.Warning("This daemon can neither lead nor follow: {Problem}", value);
            field = value;
        }
    } = "looking for the primary, or catching up with it";

    public void Warn(string warning) => Log.Warning("{Warning}", warning);

    /// <summary>A server that is cut off from the other two still answers pings, so the connection would never leave it.</summary>
    public async Task TryAnotherServerAsync() => await Task.WhenAll(_nats.SwitchServerAsync(), Bulk.SwitchServerAsync());

    public async ValueTask DisposeAsync()
    {
        await Bulk.DisposeAsync();
        await _nats.DisposeAsync();
    }
}
