using Ante.Cluster.Nats;
using Ante.Cluster.Publishing;
using Ante.Recording;

namespace Ante.Cluster.Replication;

/// <summary>Shares the primary's snapshots, and purges the stream of what came before the last but one.</summary>
internal sealed class SnapshotSharing(Partition partition, DataFolder folder, EntryHeader claim, Downstream downstream)
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(500);

    public long SharedSeq { get; private set; } = claim.SnapshotSeq;

    public Task RunAsync(CancellationToken stop) =>
        Chore.Repeat("Sharing a snapshot", LookEvery, () => ShareAsync(stop), partition.Warn, stop);

    private async Task ShareAsync(CancellationToken stop)
    {
        // A standby that starts from a snapshot cannot publish the events before it, so they must be out already.
        bool IsDue(long seq) => seq > SharedSeq && downstream.IsPast(folder.Snapshots.ReadHeader(seq).OutputCount);
        var seq = claim.SnapshotOwed > SharedSeq
            ? Snapshots.TakeByReplay(folder, report: null, stop)
            : folder.Snapshots.List().LastOrDefault(IsDue);
        if (seq <= SharedSeq)
            return;

        await partition.Snapshots.UploadAsync(folder, seq, stop);
        var previous = SharedSeq;
        SharedSeq = seq;
        partition.Log.Information("Shared the snapshot at input {Seq}", seq);

        if (previous > 0 && await partition.Journal.LastAsync(stop) is { } last)
            await partition.Journal.Stream.PurgeBeforeAsync(await partition.Journal.FindAfterAsync(previous, last, stop), stop);
        await partition.Snapshots.DeleteAllButAsync([previous, seq], stop);
    }
}
