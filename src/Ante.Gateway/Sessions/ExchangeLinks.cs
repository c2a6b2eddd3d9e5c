using Ante.Client;
using Ante.Client.Routing;
using Ante.Gateway.Storage;
using Ante.Gateway.Trading;
using Ante.Messages;

namespace Ante.Gateway.Sessions;

/// <summary>A session's logins to every partition.</summary>
internal sealed class ExchangeLinks : IAsyncDisposable
{
    /// <summary>The input stream of each login that the gateway uses. The daemon's count of it outlives both processes.</summary>
    public const byte Stream = 255;

    /// <summary>With this many commands unanswered, the client's further messages wait in its socket.</summary>
    private const int Window = 2048;

    private static readonly TimeSpan FlushPatience = TimeSpan.FromSeconds(2);

    private readonly Ledger _ledger;
    private readonly PartitionLink[] _links;
    private readonly PartitionMap _map;
    private readonly CancellationToken _stop;

    private ExchangeLinks(Ledger ledger, IReadOnlyList<ExchangeClient> clients, CancellationToken stop)
    {
        (_ledger, Clients, _map, _stop) = (ledger, clients, new PartitionMap(clients), stop);
        _links = [.. clients.Select((client, index) => new PartitionLink(index, client, ledger))];
    }

    public IReadOnlyList<ExchangeClient> Clients { get; }

    public Name Member => Clients[0].Member;

    public int Count => _links.Length;

    public bool HasRoom => _links.Sum(link => link.Unsettled) < Window;

    public bool IsHolding => _links.Any(link => link.IsHolding);

    public bool HasCaughtUp => _links.All(link => link.HasCaughtUp);

    /// <summary>Logs in, asking each partition for the events that the session has not seen.</summary>
    public static async Task<ExchangeLinks> OpenAsync(
        IReadOnlyList<ClientOptions> partitions, Ledger ledger, bool isCopy, CancellationToken stop)
    {
        var known = ledger.Position.NextEvent;
        if (known.Count > partitions.Count)
            throw new InvalidDataException($"the session has used {known.Count} partitions, and the gateway has {partitions.Count}");

        var clients = await ConnectAsync(
            partitions.Select((options, index) => options with
            {
                Follow = Follow.Own,
                FromEvent = known.ElementAtOrDefault(index),
                Stream = isCopy ? default : Stream,
            }),
            stop);
        known.AddRange(clients.Skip(known.Count).Select(client => client.FirstNewEvent));
        return new ExchangeLinks(ledger, clients, stop);
    }

    /// <summary>Logs in to all, or to none.</summary>
    public static async Task<IReadOnlyList<ExchangeClient>> ConnectAsync(IEnumerable<ClientOptions> partitions, CancellationToken stop)
    {
        var clients = new List<ExchangeClient>();
        try
        {
            foreach (var options in partitions)
                clients.Add(await ExchangeClient.ConnectAsync(options, stop));
            return clients;
        }
        catch
        {
            await CloseAsync(clients);
            throw;
        }
    }

    public static Task CloseAsync(IEnumerable<ExchangeClient> clients) =>
        Task.WhenAll(clients.Select(client => client.DisposeAsync().AsTask()));

    public static void ThrowIfEnded(ExchangeClient client)
    {
        if (client.Events.Completion.IsCompleted)
            throw new ExchangeLostException(client.Events.Completion.Exception?.InnerException);
    }

    public ValueTask<int> PartitionOfAsync(Symbol series) => _map.IndexOfAsync(series, _stop);

    public ValueTask<int> PartitionOfAsync(Name @class) => _map.IndexOfAsync(@class, _stop);

    public void Submit(Request request)
    {
        (request.Number, request.Time) = (_ledger.Position.NewId(), Ledger.Now);
        _ledger.Requests.Put(request.Key, request);
        foreach (var part in request.Parts)
            _links[part.Partition].Hold(request, part);
    }

    /// <summary>Carries on with what an earlier connection left unanswered. Of what is too old to send, only cancels still go.</summary>
    public void Resume(IDesk desk, TimeSpan staleAfter)
    {
        foreach (var request in _ledger.Requests.Rows.OrderBy(request => request.Number).ToList())
        {
            var isStale = Ledger.Now - request.Time > staleAfter.TotalMilliseconds && request.Type != MsgType.ORDER_CANCEL_REQUEST;
            foreach (var part in request.Parts.Where(part => !part.IsDone))
                _links[part.Partition].Resume(request, part, isStale, desk);
        }
    }

    public void Release()
    {
        foreach (var link in _links)
            link.Release();
    }

    public void Pump(IDesk desk)
    {
        foreach (var link in _links)
            link.Pump(desk);
    }

    public void AddWaits(List<Task> waits)
    {
        foreach (var link in _links)
            link.AddWaits(waits);
    }

    /// <summary>Gives the commands that are on their way a moment to arrive, and logs out, which pulls the session's quotes.</summary>
    public async ValueTask DisposeAsync()
    {
        var flushed = Task.WhenAll(Clients.Where(client => client.IsConnected).Select(async client => await client.FlushAsync()));
        await flushed.WaitAsync(FlushPatience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await CloseAsync(Clients);
    }
}

/// <summary>A login has ended and will not come back. The session's own state is sound.</summary>
internal sealed class ExchangeLostException(Exception? cause) : Exception(cause?.Message ?? "the exchange ended the login", cause);
