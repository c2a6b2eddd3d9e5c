namespace Ante.WebApi;

/// <summary>
/// Sends the commands of requests that have an idempotency key, each at most once. They go on one numbered stream of inputs, and a login
/// that takes a stream over shuts out the one that had it. So what the journal shows of the stream at that moment is all that any earlier
/// gateway sent, and the keys are read back from there.
/// </summary>
internal sealed class KeyedCommands : ISessionPart
{
    /// <summary>FIX sessions have the next.</summary>
    public const byte Stream = 254;

    private static readonly Duration ReadBack = TimeSpan.FromHours(1);

    private readonly KeyTable[] _tables;
    private readonly Lock _gate = new();
    private Task _discarding = Task.CompletedTask;

    private KeyedCommands(VenueClient venue) => (Venue, _tables) = (venue, [.. venue.Partitions.Select(_ => new KeyTable())]);

    public VenueClient Venue { get; }

    public bool HasEnded => Venue.EndCause() is not null;

    public static async Task<KeyedCommands> OpenAsync(WebSession session, CancellationToken closed)
    {
        var keyed = await ConnectAsync(session.Logins, closed);
        if (keyed.Venue.Partitions.All(client => client.LastInput == 0))
            return keyed;

        await keyed.DisposeAsync();
        var logins = await HistorySearch.FindAsync(session, (now, _) => new Timestamp(now.Nanoseconds - ReadBack.Nanoseconds), closed);
        return await ConnectAsync(logins, closed);
    }

    /// <summary>Queues those of the commands that were not sent under this key before, and gives the answers to all of them.</summary>
    public List<Task<List<Reply>>> Send(string text, List<Command> commands, List<Batch> batches)
    {
        var (key, digest) = (KeyNote.HashOf(text), KeyNote.DigestOf(commands));
        lock (_gate)
        {
            var entries = Array.ConvertAll(_tables, table => table.Find(key));
            var answers = new List<Task<List<Reply>>>();
            foreach (var entry in entries.OfType<KeyTable.Entry>())
            {
                if (entry.Digest != digest)
                    throw new RefusalException(Status422UnprocessableEntity, "this key was used for other commands; nothing was done");
                answers.AddRange(entry.Answers ?? throw new RefusalException(
                    Status409Conflict, "these commands were sent before, and their answer is no longer kept; nothing was done again"));
            }

            // A command for one partition counts as sent if any has it: its order or series may be found elsewhere this time.
            var copies = batches.SelectMany(batch => batch.Indexes).CountBy(index => index).ToDictionary();
            bool WasSent(int index, int partition) =>
                copies[index] == 1 ? entries.Any(entry => entry?.HasSent(index) == true) : entries[partition]?.HasSent(index) == true;
            var unsent = batches.Select(batch => batch with { Indexes = [.. batch.Indexes.Where(it => !WasSent(it, batch.Partition))] });
            foreach (var batch in unsent.Where(batch => batch.Indexes.Length > 0))
            {
                var note = new KeyNote(key, digest, batch.Indexes);
                answers.Add(batch.SendAsync(Venue.Partitions[batch.Partition], commands, note));
                _tables[batch.Partition].Add(note, answers[^1]);
            }

            return answers;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Venue.DisposeAsync();
        await _discarding.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static async Task<KeyedCommands> ConnectAsync(IEnumerable<ClientOptions> logins, CancellationToken closed)
    {
        // A client that reconnected would send its commands again by their numbers, which another gateway may have used meanwhile.
        var once = logins.Select(login => login with { Stream = Stream, Follow = Follow.Replies, ReconnectLimit = TimeSpan.Zero });
        var keyed = new KeyedCommands(await VenueClient.ConnectAsync([.. once], closed));
        try
        {
            await Task.WhenAll(keyed.Venue.Partitions.Select(async (client, partition) =>
            {
                var recovery = new KeyRecovery(keyed._tables[partition], partition);
                await client.ReadHistoryAsync(recovery.Take, closed);
                recovery.EndBefore(client.LastInput + 1);
            }));
        }
        catch
        {
            await keyed.DisposeAsync();
            throw;
        }

        keyed._discarding = Task.WhenAll(keyed.Venue.Partitions.Select(DiscardAsync));
        return keyed;
    }

    private static async Task DiscardAsync(ExchangeClient client)
    {
        await foreach (var _ in client.Events.ReadAllAsync())
        {
            // A new command's events also come as its answer.
        }
    }
}
