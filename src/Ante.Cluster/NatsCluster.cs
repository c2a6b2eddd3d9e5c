using Ante.Cluster.Logins;
using Ante.Cluster.Replication;
using Ante.Recording;
using Ante.Server;
using Ante.Server.Access;
using Serilog;

namespace Ante.Cluster;

/// <summary>A daemon's place in a partition on NATS JetStream. Dispose it after the daemon.</summary>
public sealed class NatsCluster : ICluster, IAsyncDisposable
{
    private readonly Partition _partition;
    private readonly CancellationTokenSource _disposed = new();
    private Task? _sharingLogins;

    /// <exception cref="ArgumentException">An option cannot be right.</exception>
    public NatsCluster(ClusterOptions options, ILogger log) => _partition = new Partition(options, log);

    public string? Problem => _partition.Problem;

    public long Seq => _partition.Seq;

    public async Task<ITerm> LeadAsync(DataFolder folder, Func<RecorderOptions> options, CancellationToken stop)
    {
        var replica = new Replica(folder, options);
        replica.Open();
        try
        {
            _sharingLogins ??= new LoginSharing(_partition, LoginFile.In(folder.Path)).RunAsync(_disposed.Token);
            _partition.Seq = replica.Reached.Seq;
            var (claim, position) = await new Standby(_partition, replica).FollowAsync(stop);
            _partition.Problem = null;
            _partition.Log.Information("Primary of partition {Partition} after input {Seq}", _partition.Options.Partition, claim.Reached.Seq);
            if (_partition.Bulk.Connection.ServerInfo is { Cluster: null or "" })
                _partition.Warn("The NATS server is not in a cluster, so it keeps the only copy of the stream");
            return new Term(_partition, folder, replica.Recorder, claim, position);
        }
        catch (OperationCanceledException)
        {
            using (replica.Recorder)
                replica.Recorder.Close();
            throw;
        }
        catch
        {
            replica.Recorder.Dispose();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _disposed.CancelAsync();
        await (_sharingLogins ?? Task.CompletedTask);
        await _partition.DisposeAsync();
    }
}
