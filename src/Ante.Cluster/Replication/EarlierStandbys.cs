using System.Buffers.Text;
using NATS.Client.Core;

namespace Ante.Cluster;

/// <summary>
/// Notices a standby of release 0.1.0, which would stop at a command that it does not know. A standby leaves nothing on the server, so
/// this listens to the reads of the journal stream: those of later releases have <see cref="Names.ReaderHeader"/>.
/// </summary>
internal sealed class EarlierStandbys(Partition partition, Func<int?> rulesVersion)
{
    /// <summary>A standby reads 40 times a second. This outlasts its move to another NATS server.</summary>
    private const long RememberedMilliseconds = 10_000;

    private static readonly TimeSpan RetryAfter = TimeSpan.FromMilliseconds(250);

    private long _until;

    public bool AnyFollows => Environment.TickCount64 < Volatile.Read(ref _until) && MayFollow;

    /// <summary>None gets past the input that changed the rules.</summary>
    private bool MayFollow => rulesVersion() is null or 1;

    private static ReadOnlySpan<byte> BeforePosition => """{"seq":"""u8;

    public async Task ListenAsync(CancellationToken stop)
    {
        while (MayFollow && !stop.IsCancellationRequested)
        {
            try
            {
                await partition.Bulk.ConnectAsync(stop);
                var subject = partition.Journal.Stream.ReadSubject;
                await using var reads = await partition.Bulk.Connection.SubscribeCoreAsync<byte[]>(subject, cancellationToken: stop);
                while (MayFollow)
                    Note(await reads.Msgs.ReadAsync(stop));
            }
            catch (Exception failure) when (failure is not OutOfMemoryException)
            {
                // The journal's own connection reports trouble with NATS.
                await Task.Delay(RetryAfter, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    /// <summary>Only a read beyond the end counts. A daemon that restarts and stops at the same input each time makes none.</summary>
    private void Note(NatsMsg<byte[]> read)
    {
        var request = read.Data.AsSpan();
        if (read.Headers?.ContainsKey(Names.ReaderHeader) == true || !request.StartsWith(BeforePosition)
            || !Utf8Parser.TryParse(request[BeforePosition.Length..], out ulong position, out _) || position <= partition.Position)
        {
            return;
        }

        if (!AnyFollows)
            partition.Warn("A standby runs release 0.1.0. Until it is upgraded, the primary refuses the commands that it does not know");
        Volatile.Write(ref _until, Environment.TickCount64 + RememberedMilliseconds);
    }
}
