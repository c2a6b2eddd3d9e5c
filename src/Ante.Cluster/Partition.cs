using Ante.Cluster.Nats;
using Ante.Cluster.Replication;
using Serilog;

namespace Ante.Cluster;

/// <summary>What a daemon has of its partition, whichever its role.</summary>
internal sealed class Partition : IAsyncDisposable
{
    private readonly NatsLink _link;
    private bool _wasOpened;

    public Partition(ClusterOptions options, ILogger log)
    {
        (Options, Log, Names) = (options, log, new Names(options.Partition));
        (_link, Bulk) = (new NatsLink(options, "journal"), new NatsLink(options, "events"));
        Journal = new JournalStream(_link, Names, options.AnswerWithin);
        Snapshots = new SharedSnapshots(Bulk, Names);
    }

    public ClusterOptions Options { get; }

    public ILogger Log { get; }

    public Names Names { get; }

    /// <summary>A second connection, so that a commit never queues behind a snapshot or a run of events.</summary>
    public NatsLink Bulk { get; }

    public JournalStream Journal { get; }

    public SharedSnapshots Snapshots { get; }

    public long Seq { get; set; }

    /// <summary>Each change is logged.</summary>
    public string? Problem
    {
        get;
        set
        {
            if (value is not null && value != field)
                Log.Warning("This daemon can neither lead nor follow: {Problem}", value);
            field = value;
        }
    } = "looking for the primary";

    public void Warn(string warning) => Log.Warning("{Warning}", warning);

    /// <summary>
    /// Reads the journal stream's last entry. A read of a missing stream is simply not answered, so after any that fails the stream is
    /// looked for and made. That is not done every time, since it needs a leader of the whole NATS cluster, and trading does not.
    /// </summary>
    public async Task<Entry?> ReachAsync(CancellationToken stop)
    {
        if (!_wasOpened)
        {
            await Journal.Stream.OpenAsync(stop);
            _wasOpened = true;
            if (_link.Replicas == 1)
                Warn("The NATS server is not in a cluster, so it keeps the only copy of the stream");
        }

        try
        {
            return await Journal.LastAsync(stop);
        }
        catch (NatsTroubleException) when (Problem is not null)
        {
            await Journal.Stream.OpenAsync(stop);
            return await Journal.LastAsync(stop);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Bulk.DisposeAsync();
        await _link.DisposeAsync();
    }
}
