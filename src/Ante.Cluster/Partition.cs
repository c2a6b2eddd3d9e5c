using Ante.Cluster.Nats;
using Ante.Cluster.Replication;
using Serilog;

namespace Ante.Cluster;

/// <summary>What a daemon has of its partition, whichever its role.</summary>
internal sealed class Partition : IAsyncDisposable
{
    private readonly NatsLink _link;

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

    /// <summary>The number of the latest term that this process has led or followed.</summary>
    public long TermNumber { get; set; }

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
    } = "looking for the primary, or catching up with it";

    public void Warn(string warning) => Log.Warning("{Warning}", warning);

    /// <summary>A server that is cut off from the other two still answers pings, so the connection would never leave it.</summary>
    public async Task TryAnotherServerAsync() => await Task.WhenAll(_link.MoveAsync(), Bulk.MoveAsync());

    public async ValueTask DisposeAsync()
    {
        await Bulk.DisposeAsync();
        await _link.DisposeAsync();
    }
}
