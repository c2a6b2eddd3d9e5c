using Ante.Recording;
using Ante.Server;
using Ante.Server.Access;
using Serilog;

namespace Ante.Cluster;

/// <summary>Makes a daemon the primary or a standby of a partition on NATS JetStream. Dispose it after the daemon.</summary>
public sealed class NatsCluster : ICluster, IAsyncDisposable
{
    private static readonly TimeSpan WaitForLongerHistory = TimeSpan.FromSeconds(2);

    private readonly Partition _partition;
    private readonly CancellationTokenSource _disposed = new();
    private readonly EarlierStandbys _earlierStandbys;
    private Task? _background;
    private Replica? _replica;

    /// <exception cref="ArgumentException">An option cannot be right.</exception>
    public NatsCluster(ClusterOptions options, ILogger log)
    {
        _partition = new Partition(options, log);
        _earlierStandbys = new EarlierStandbys(_partition, () => RulesVersion);
    }

    public string? Problem => _partition.Problem;

    public long Seq => _partition.Seq;

    public int? RulesVersion => _replica?.Recorder.State.Exchange is { Seq: > 0 } exchange ? exchange.RulesInForce : null;

    public bool HasEarlierStandby => _earlierStandbys.AnyFollows;

    public ClusterStatus Status => _partition.Monitor.Status;

    public async Task<ITerm> LeadAsync(DataFolder folder, Func<RecorderOptions> options, CancellationToken stop)
    {
        var replica = new Replica(folder, options);
        replica.Open();
        _replica = replica;
        try
        {
            _background ??= Task.WhenAll(
                new LoginSync(_partition, LoginFile.In(folder.Path)).RunAsync(_disposed.Token),
                _earlierStandbys.ListenAsync(_disposed.Token));
            _partition.Seq = replica.Reached.Seq;
            var term = await BecomePrimaryAsync(folder, replica, stop);
            term.BeginPublishing();
            _partition.Problem = null;
            _partition.Log.Information("Primary of partition {Partition} after input {Seq}", _partition.Options.Partition, Seq);
            if (_partition.Bulk.Connection.ServerInfo is { Cluster: null or "" })
                _partition.Warn("The NATS server is not in a cluster, so it keeps the only copy of the stream");
            return term;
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
        await (_background ?? Task.CompletedTask);
        await _partition.DisposeAsync();
    }

    private async Task<Term> BecomePrimaryAsync(DataFolder folder, Replica replica, CancellationToken stop)
    {
        while (true)
        {
            var standby = new Standby(_partition, replica);
            var (claim, position) = await standby.FollowAsync(stop);
            var term = new Term(_partition, folder, replica.Recorder, claim, position);

            // Another daemon's folder may hold an even longer history. That daemon can take over only before this one accepts an input, so
            // give it time. Its events would be voided if publishing began now.
            if (standby.WasAhead)
                await Task.Delay(WaitForLongerHistory, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!term.Ended.IsCancellationRequested && !stop.IsCancellationRequested)
                return term;

            term.Dispose();
            stop.ThrowIfCancellationRequested();
        }
    }
}
