using Ante.Client;
using Ante.Gateway.Fix;
using Ante.Gateway.Sessions;
using Ante.Messages;

namespace Ante.Gateway.Market;

/// <summary>
/// Security lists and market data. They come over logins of their own, made at the first request, so that a session that only trades is
/// not sent the whole market, and a busy market does not hold up its fills.
/// </summary>
internal sealed class MarketDesk(IReadOnlyList<ClientOptions> logins, Action<FixMessage> send) : IAsyncDisposable
{
    private const int StepsInTurn = 64;

    private readonly CancellationTokenSource _closing = new();
    private readonly Queue<FixMessage> _requests = [];
    private readonly Listings _listings = new();
    private readonly Subscriptions _subscriptions = new();
    private readonly long[] _firstEvents = new long[logins.Count];
    private readonly Task?[] _arriving = new Task?[logins.Count];
    private IReadOnlyList<ExchangeClient> _clients = [];
    private Task? _opening;
    private IEnumerator<FixMessage>? _answer;

    /// <summary>False while so many requests wait that the client's further messages should too.</summary>
    public bool HasRoom => _requests.Count < StepsInTurn;

    /// <summary>False if the message is not for this desk.</summary>
    public bool Take(FixMessage message)
    {
        if (FixFields.TypeOf(message) is not (MsgType.SECURITY_LIST_REQUEST or MsgType.MARKET_DATA_REQUEST))
            return false;

        _opening ??= OpenAsync();
        _requests.Enqueue(message);
        return true;
    }

    /// <summary>Sends a little of what is due. Events wait while a request is being answered, so its snapshots are of one moment.</summary>
    /// <exception cref="ExchangeLostException">The market can no longer be followed.</exception>
    public void Pump()
    {
        if (_opening is not { IsCompleted: true })
            return;
        if (_opening.Exception is { } failure)
            throw new ExchangeLostException(failure.InnerException);

        for (var step = 0; step < StepsInTurn && (_answer is not null || _requests.Count > 0); step++)
        {
            _answer ??= Answer(_requests.Dequeue()).GetEnumerator();
            if (_answer.MoveNext())
                send(_answer.Current);
            else
                _answer = null;
        }

        for (var partition = 0; partition < _clients.Count && _answer is null; partition++)
        {
            for (var step = 0; step < 8 * StepsInTurn && _clients[partition].Events.TryRead(out var received); step++)
                Apply(partition, received);
            ExchangeLinks.ThrowIfEnded(_clients[partition]);
        }
    }

    public void AddWaits(List<Task> waits)
    {
        if (_opening is null)
            return;
        if (!_opening.IsCompletedSuccessfully || _answer is not null || _requests.Count > 0)
        {
            waits.Add(_opening);
            return;
        }

        for (var partition = 0; partition < _clients.Count; partition++)
        {
            if (_arriving[partition] is not { IsCompleted: false })
                _arriving[partition] = _clients[partition].Events.WaitToReadAsync().AsTask();
            waits.Add(_arriving[partition]!);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await (_opening ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await ExchangeLinks.CloseAsync(_clients);
        _closing.Dispose();
    }

    private async Task OpenAsync()
    {
        _clients = await ExchangeLinks.ConnectAsync(logins.Select(login => login with { Follow = Follow.Market }), _closing.Token);
        for (var partition = 0; partition < _clients.Count; partition++)
        {
            var picture = await _clients[partition].ViewAsync(View.Market, _closing.Token);
            _firstEvents[partition] = picture.NextEvent;
            foreach (var row in picture.Rows)
                _listings.Apply(row.Fields);
        }
    }

    private IEnumerable<FixMessage> Answer(FixMessage request) => FixFields.TypeOf(request) == MsgType.SECURITY_LIST_REQUEST
        ? SecurityLists.Answer(request, _listings)
        : _subscriptions.Answer(request, _listings);

    private void Apply(int partition, ExchangeEvent received)
    {
        if (received.N < _firstEvents[partition] || received.Fields is not { } change)
            return;

        var listing = _listings.Find(received.Record.Series);
        var before = listing?.Abbo ?? default(Abbo);
        _listings.Apply(change);
        if (listing is null)
            return;

        foreach (var subscription in _subscriptions.To(listing))
        {
            if (subscription.Update(listing, before, change, partition) is { } update)
                send(update);
        }
    }
}
