using Ante.Client;
using Ante.Market;

namespace Ante.Gateway;

/// <summary>
/// Serves security lists and market data. It opens its own logins at the first request, so a session that only trades does not receive the
/// whole market, and market data never delays fills.
/// </summary>
internal sealed class MarketDataHandler(
    IReadOnlyList<ClientOptions> logins, int maxSubjects, Action<FixMessage> send, Func<bool> maySend) : IAsyncDisposable
{
    private const int StepsPerCycle = 64;
    private const int MaxQueuedBytes = 1 << 20;

    private readonly CancellationTokenSource _closing = new();
    private readonly Queue<FixMessage> _requests = [];
    private readonly MarketState _market = new(MarketParts.Depth);
    private readonly StrategyIndex _strategies = new(logins.Count);

    /// <summary>A series' changes of depth wait here for the last of them, so that no snapshot shows half of a command.</summary>
    private readonly List<ExchangeEvent>[] _heldDepth = [.. logins.Select(_ => new List<ExchangeEvent>())];

    private readonly long[] _firstEvents = new long[logins.Count];
    private readonly Task?[] _nextEvents = new Task?[logins.Count];
    private VenueClient? _venue;
    private Task? _opening;
    private IEnumerator<FixMessage>? _answer;
    private int _queuedBytes;

    /// <summary>False while the queue of requests is full. The session then stops reading the client's messages.</summary>
    public bool HasRoom => _requests.Count < StepsPerCycle && _queuedBytes < MaxQueuedBytes;

    private IReadOnlyList<ExchangeClient> Clients => _venue?.Partitions ?? [];

    private DepthLoader Depth => field ??= new(_market);

    private Subscriptions Subscriptions => field ??= new(_market, _strategies, maxSubjects);

    private StatusSubscriptions Statuses => field ??= new(_market, maxSubjects);

    public static bool Takes(string type) =>
        type is MsgType.SECURITY_LIST_REQUEST or MsgType.MARKET_DATA_REQUEST || StatusSubscriptions.Answers(type);

    public void Handle(FixMessage message)
    {
        _opening ??= OpenAsync();
        _requests.Enqueue(message);
        _queuedBytes += FixFields.SizeOf(message);
    }

    /// <summary>
    /// Sends a bounded number of answers and updates. No event is applied while a request is being answered, so all its snapshots show the
    /// same moment.
    /// </summary>
    /// <exception cref="ExchangeLostException">The market can no longer be followed.</exception>
    public void Poll()
    {
        if (_opening is not { IsCompleted: true })
            return;
        if (_opening.Exception is { } failure)
            throw new ExchangeLostException(failure.InnerException);

        for (var step = 0; step < StepsPerCycle && (_answer is not null || MayAnswerNext()); step++)
        {
            _answer ??= AnswerNext().GetEnumerator();
            if (_answer.MoveNext())
                send(_answer.Current);
            else
                _answer = null;
        }

        for (var partition = 0; partition < Clients.Count && _answer is null; partition++)
        {
            for (var step = 0; step < 8 * StepsPerCycle && maySend() && TryRead(partition) is { } received; step++)
                Apply(partition, received);
            ExchangeConnections.ThrowIfEnded(Clients[partition]);
        }

        Depth.TryApply(Clients);
    }

    public void AddWaits(List<Task> waits)
    {
        if (_opening is null)
            return;
        if (!_opening.IsCompletedSuccessfully || _answer is not null || _requests.Count > 0)
        {
            waits.Add(_opening.IsCompletedSuccessfully && Depth.View is { } view ? view : _opening);
            return;
        }

        for (var partition = 0; partition < Clients.Count; partition++)
        {
            if (_nextEvents[partition] is not { IsCompleted: false })
                _nextEvents[partition] = Clients[partition].Events.WaitToReadAsync().AsTask();
            waits.Add(_nextEvents[partition]!);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await (_opening ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await (_venue?.DisposeAsync() ?? default);
        _closing.Dispose();
    }

    private async Task OpenAsync()
    {
        var following = logins.Select(login => login with { Follow = Follow.Market | Follow.Depth });
        _venue = await VenueClient.ConnectAsync([.. following], _closing.Token);
        foreach (var (partition, client) in Clients.Index())
            _firstEvents[partition] = await client.LoadIntoAsync(_market, MarketParts.None, row => Load(partition, row), _closing.Token);
    }

    private void Load(int partition, EventRecord record)
    {
        Depth.Note(partition, record);
        if (StrategyIndex.Takes(record.Kind))
            _strategies.Apply(partition, record);
        else
            _market.Apply(record);
    }

    private bool MayAnswerNext() => _requests.TryPeek(out var request) && Depth.IsReadyFor(request, Clients, _closing.Token);

    private ExchangeEvent? TryRead(int partition) =>
        Clients[partition].Events is var events && events.TryPeek(out var next) && !Depth.HoldsBack(partition, next)
        && events.TryRead(out var received) ? received : null;

    private IEnumerable<FixMessage> AnswerNext()
    {
        var request = _requests.Dequeue();
        _queuedBytes -= FixFields.SizeOf(request);
        if (StatusSubscriptions.Answers(FixFields.TypeOf(request)))
            return Statuses.Answer(request);
        return FixFields.TypeOf(request) == MsgType.SECURITY_LIST_REQUEST
            ? SecurityLists.Answer(request, _market, _strategies)
            : Subscriptions.Answer(request);
    }

    private void Apply(int partition, ExchangeEvent received)
    {
        if (received.N < _firstEvents[partition])
            return;

        if (received.Kind == EventKind.Depth)
            ApplyDepth(_heldDepth[partition], received);
        else if (!StrategyIndex.Takes(received.Kind))
            ApplyToMarket(partition, received.Record);
        else if (_strategies.Apply(partition, received.Record) is var (strategy, before, after))
            Send(Subscriptions.To(Subject.Covering(strategy)), subscription => subscription.Update(strategy, before, after));
    }

    private void ApplyDepth(List<ExchangeEvent> held, ExchangeEvent received)
    {
        held.Add(received);
        if (!received.Record.As<DepthChanged>().Last)
            return;

        var series = _market.FindSeries(received.Record.Series)!;
        var (deep, before) = DepthFollowersOf(series);
        held.ForEach(change => _market.Apply(change.Record));
        held.Clear();
        SendDepth(deep, series, before, trades: []);
    }

    private void ApplyToMarket(int partition, EventRecord record)
    {
        var series = _market.FindSeries(record.Series);
        var (abbo, phase) = (series?.Abbo ?? default, series?.Phase);
        var (deep, depth) = series is null ? ([], Book.Empty) : DepthFollowersOf(series);
        _market.Apply(record);
        Statuses.OnApplied(record, phase, send);
        if (series is null)
            return;

        var trades = Entry.OfTrade(record, partition);
        var top = Subscriptions.To(Subject.Covering(series, SubjectKind.Top));
        Send(top, subscription => subscription.Update(series, Book.Of(abbo), Book.Of(series.Abbo), trades));
        SendDepth(deep, series, depth, trades);
    }

    /// <summary>The subscriptions to a series' depth, and what they have been told of it.</summary>
    private (List<Subscription> Followers, Book Told) DepthFollowersOf(SeriesState series)
    {
        var followers = Subscriptions.To(Subject.Covering(series, SubjectKind.Depth));
        return (followers, followers.Count == 0 ? Book.Empty : Book.DepthOf(series));
    }

    private void SendDepth(List<Subscription> followers, SeriesState series, Book before, IEnumerable<Entry> trades) =>
        Send(followers, subscription => subscription.Update(series, before, Book.DepthOf(series), trades));

    private void Send(List<Subscription> subscriptions, Func<Subscription, FixMessage?> updateFor)
    {
        foreach (var subscription in subscriptions)
        {
            if (updateFor(subscription) is { } update)
                send(update);
        }
    }
}
