using System.Globalization;
using Ante.Cluster.Nats;
using Ante.Recording;
using NATS.Client.ObjectStore;

namespace Ante.Cluster.Replication;

/// <summary>A partition's snapshots in a NATS object store, each named for its last input. The store checks their hashes.</summary>
internal sealed class SharedSnapshots(NatsLink link, Names names)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);
    private const long SlowestBytesASecond = 2 << 20;

    private readonly NatsObjContext _stores = new(link.JetStream);
    private readonly string _bucket = names.Stream("SNAPSHOTS");

    public async Task UploadAsync(DataFolder folder, long seq, CancellationToken stop)
    {
        var store = await OpenAsync(stop);
        var limit = PatienceFor(folder.Snapshots.LengthOf(seq));

        // The contents can be read only inside the call.
        folder.Snapshots.Read(seq, contents => link.AskAsync(
            token => store.PutAsync(NameOf(seq), contents, leaveOpen: true, token), limit, stop).AsTask().GetAwaiter().GetResult());
    }

    public async Task<RecordedExchange> DownloadAsync(long seq, CancellationToken stop)
    {
        var store = await OpenAsync(stop);
        var size = (await link.AskAsync(limit => store.GetInfoAsync(NameOf(seq), cancellationToken: limit), Patience, stop)).Size;
        var path = Path.GetTempFileName();
        await using var file = File.Create(path, bufferSize: 1 << 16, FileOptions.DeleteOnClose);
        await link.AskAsync(limit => store.GetAsync(NameOf(seq), file, leaveOpen: true, limit), PatienceFor((long)size), stop);
        file.Position = 0;
        return RecordedExchange.Load(file);
    }

    public async Task DeleteAllButAsync(long[] kept, CancellationToken stop)
    {
        var store = await OpenAsync(stop);
        await link.AskAsync(DeleteAsync, Patience, stop);

        async ValueTask<bool> DeleteAsync(CancellationToken limit)
        {
            var present = await store.ListAsync(cancellationToken: limit).Select(snapshot => snapshot.Name).ToListAsync(limit);
            foreach (var name in present.Except(kept.Select(NameOf)))
                await store.DeleteAsync(name, limit);
            return true;
        }
    }

    private static string NameOf(long seq) => seq.ToString(CultureInfo.InvariantCulture);

    private static TimeSpan PatienceFor(long bytes) => Patience + TimeSpan.FromSeconds(bytes / SlowestBytesASecond);

    private async Task<INatsObjStore> OpenAsync(CancellationToken stop)
    {
        await link.ConnectAsync(stop);
        return await link.AskAsync(GetOrCreateAsync, Patience, stop);
    }

    private async ValueTask<INatsObjStore> GetOrCreateAsync(CancellationToken limit)
    {
        try
        {
            return await _stores.GetObjectStoreAsync(_bucket, limit);
        }
        catch (NATS.Client.JetStream.NatsJSApiException missing) when (missing.Error.ErrCode == ErrorCodes.NoSuchStream)
        {
            return await _stores.CreateObjectStoreAsync(new NatsObjConfig(_bucket) { NumberOfReplicas = link.Replicas }, limit);
        }
    }
}
