using System.Diagnostics;
using Ante.Client;

namespace Ante.Gateway;

/// <summary>A session's logins to every partition.</summary>
internal sealed class ExchangeConnections(SessionStore store, VenueClient venue, MessageSender sender, CancellationToken stop)
    : IAsyncDisposable
{
    /// <summary>The gateway's input stream on every login. The daemon's count of its inputs survives restarts of both processes.</summary>
    public const byte Stream = 255;

    /// <summary>With this many commands unanswered, the client's further messages wait in its socket.</summary>
    private const int MaxInFlight = 2048;

    /// <summary>The same for the entries of mass quotes, which are kept until their request is answered.</summary>
    private const int MaxEntriesInFlight = 100_000;

    private static readonly TimeSpan FlushTimeout = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan TodayKeptFor = TimeSpan.FromSeconds(10);

    private readonly PartitionConnection[] _partitions =
        [.. venue.Partitions.Select((client, index) => new PartitionConnection(index, client, store, sender))];

    private readonly Queue<Request> _massQuotes = [];
    private List<(Request Request, RequestPart Part)> _unsent = [];
    private (Date Date, long AskedAt) _today;
    private int _entriesInFlight;

    public IReadOnlyList<ExchangeClient> Clients => venue.Partitions;

    public Name Member => Clients[0].Member;

    public int Count => _partitions.Length;

    /// <summary>The partitions that no longer have the events which the session missed.</summary>
    public List<int> Pruned { get; private init; } = [];

    /// <summary>A new request also waits for those that the log has lost: it may repeat one's ClOrdID or cancel its order.</summary>
    public bool HasRoom
    {
        get
        {
            var (inFlight, knowsAll) = (0, true);
            foreach (var partition in _partitions)
                (inFlight, knowsAll) = (inFlight + partition.InFlight, knowsAll && partition.KnowsAllInputs);
            return knowsAll && inFlight < MaxInFlight && _entriesInFlight < MaxEntriesInFlight;
        }
    }

    public bool HasQueued => Array.Exists(_partitions, partition => partition.HasQueued);

    public bool HasCaughtUp => Array.TrueForAll(_partitions, partition => partition.HasCaughtUp);

    public PartitionConnection Lead => _partitions[store.Progress.Lead];

    /// <summary>Logs in, asking each partition for the events that the session has not seen.</summary>
    public static async Task<ExchangeConnections> OpenAsync(
        IReadOnlyList<ClientOptions> partitions, SessionStore store, MessageSender sender, Logon logon, CancellationToken stop)
    {
        var (known, isCopy) = (store.Progress.Partitions, logon.IsCopy);
        if (known.Count > partitions.Count)
            throw new InvalidDataException($"the session has used {known.Count} partitions, and the gateway has {partitions.Count}");

        var logins = partitions.Select((options, index) => options with
        {
            Follow = Follow.Own,
            FromEvent = known.ElementAtOrDefault(index)?.NextEvent ?? 0,
            Stream = isCopy ? default : Stream,
        });
        var (venue, pruned) = await PartitionLogins.OpenAsync([.. logins], maySkip: logon.Resets(store.Progress), stop);

        // A user name can pass to another member if the login file is lost.
        var member = venue.Partitions[0].Member.ToString();
        store.Progress.Member ??= (isCopy ? null : store.Orders.All.FirstOrDefault()?.Member.ToString()) ?? member;
        if (store.Progress.Member != member)
        {
            await venue.DisposeAsync();
            throw new InvalidDataException($"the stored session is {store.Progress.Member}'s, not {member}'s: remove its folder");
        }

        known.AddRange(venue.Partitions.Skip(known.Count)
            .Select(client => new PartitionProgress { NextEvent = client.FirstNewEvent, LastInput = client.LastInput }));
        return new ExchangeConnections(store, venue, sender, stop) { Pruned = pruned };
    }

    public static void ThrowIfEnded(ExchangeClient client)
    {
        if (client.Events.Completion.IsCompleted)
            throw new ExchangeLostException(client.Events.Completion.Exception?.InnerException);
    }

    public ValueTask<int> PartitionOfAsync(Symbol series) => venue.Map.IndexOfAsync(series, stop);

    public ValueTask<int> PartitionOfAsync(Name @class) => venue.Map.IndexOfAsync(@class, stop);

    /// <summary>The exchange's trading day. Only the view of the whole market tells it, so the answer is kept for a while.</summary>
    public async ValueTask<Date> TodayAsync()
    {
        if (_today.AskedAt == 0 || Stopwatch.GetElapsedTime(_today.AskedAt) > TodayKeptFor)
        {
            var rows = (await Clients[0].ViewAsync(View.Market, stop)).RawRows;
            var date = rows is [var first, ..] && new EventRecord(first).Is(out DayStarted day) ? day.Date : default;
            _today = (date, Stopwatch.GetTimestamp());
        }

        return _today.Date;
    }

    /// <summary>Queues the commands of the last message received. <paramref name="newOrder"/> is the order that it enters.</summary>
    public void Submit(Request request, TrackedOrder? newOrder = null)
    {
        (request.Time, request.Resets) = (SessionStore.Now, store.Progress.Resets);
        request.Number = newOrder?.Id ?? store.Progress.NewId();
        var memo = new RequestMemo
        {
            MessageNumber = store.Progress.NextIn - 1,
            Resets = request.Resets,
            Request = request,
            NewOrder = newOrder,
        };
        store.MustSync |= request.Parts is not [var only] || request.Entries?.Count > Request.MaxEntriesInMemo
            || !only.TryAttach(store.Codec.Write(memo));

        foreach (var part in request.Parts)
            _partitions[part.Partition].Enqueue(request, part);
        store.Requests.Put(request.Key, request);
        if (request.Entries is { Count: > 1 } entries)
        {
            _massQuotes.Enqueue(request);
            _entriesInFlight += entries.Count;
        }
    }

    /// <summary>Takes up the requests that an earlier connection left, as far as the exchange has them.</summary>
    public void ResumeSent()
    {
        var parts = store.Requests.Rows.OrderBy(request => request.Number)
            .SelectMany(request => request.Parts.Where(part => !part.IsDone).Select(part => (Request: request, Part: part)))
            .ToLookup(left => _partitions[left.Part.Partition].HasTaken(left.Part));
        _unsent = [.. parts[false]];
        Array.ForEach(_partitions, partition => partition.ForgetUnsentNumbers());
        foreach (var (request, part) in parts[true])
            _partitions[part.Partition].Await(request, part);
    }

    /// <summary>Sends the rest of them. Old ones are rejected as stale, except cancels.</summary>
    public void ResumeUnsent(ISessionHandler handler, TimeSpan staleAfter)
    {
        foreach (var (request, part) in _unsent)
        {
            store.MustSync = true;
            if (SessionStore.Now - request.Time > staleAfter.TotalMilliseconds && Staleness.AppliesTo(request.Type))
            {
                request.Rejection = Rejection.Stale;
                _partitions[part.Partition].Complete(request, part, handler);
            }
            else
            {
                _partitions[part.Partition].Enqueue(request, part);
            }
        }

        foreach (var request in _unsent.Select(left => left.Request).Distinct().Where(request => request.PartsDone < request.Parts.Count))
            store.Requests.Put(request.Key, request);
        _unsent.Clear();
    }

    /// <summary>After a takeover from a backup, any partition's reports may have been sent, and not only the lead's.</summary>
    public void DoubtHistory() => Array.ForEach(_partitions, partition => partition.DoubtHistory());

    public void Release() => Array.ForEach(_partitions, partition => partition.Release());

    public void Poll(ISessionHandler handler)
    {
        foreach (var partition in _partitions)
            partition.Poll(handler);
        while (_massQuotes.TryPeek(out var oldest) && oldest.PartsDone == oldest.Parts.Count)
            _entriesInFlight -= _massQuotes.Dequeue().Entries!.Count;
    }

    public void AddWaits(List<Task> waits) => Array.ForEach(_partitions, partition => partition.AddWaits(waits));

    /// <summary>Waits briefly for commands in flight, then logs out. The exchange then pulls the session's quotes.</summary>
    public async ValueTask DisposeAsync()
    {
        var flushed = Task.WhenAll(Clients.Where(client => client.IsConnected).Select(async client => await client.FlushAsync()));
        await flushed.WaitAsync(FlushTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await venue.DisposeAsync();
    }
}

/// <summary>A login has ended for good. The session's store is still consistent.</summary>
internal sealed class ExchangeLostException(Exception? cause) : Exception(cause?.Message ?? "the exchange ended the login", cause)
{
    public bool IsSuperseded => InnerException is GoodbyeException { Reason: Wire.Goodbye.Superseded };
}
