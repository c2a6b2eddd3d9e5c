using System.Diagnostics;
using System.Text.Json;
using Ante.Chains;
using Ante.Client;
using Ante.Quoting;

namespace Ante.Simulation;

/// <summary>Runs a <see cref="MarketSimulator"/> as a daemon's operator. Orders, quotes and venue commands each have a login.</summary>
public sealed class SimulationRunner : IAsyncDisposable
{
    public const int MaxRate = 50_000;

    private static readonly TimeSpan StepInterval = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan SessionInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(30);

    private readonly SimulationStep _step = new();
    private readonly ClientOptions _options;
    private readonly VenueClient _logins;
    private readonly ExchangeClient _venue, _quotes, _orders;
    private readonly MarketFollower _follower;
    private MarketSimulator? _simulator;
    private long _lastOrderEvent;
    private (Date? Day, Timestamp Time) _sessionAskedAt;

    private SimulationRunner(VenueClient logins, ClientOptions options)
    {
        _options = options;
        (_logins, _venue, _quotes, _orders) = (logins, logins.Partitions[0], logins.Partitions[1], logins.Partitions[2]);
        _follower = new MarketFollower(_venue, Market, OnEvent);
    }

    /// <summary>Raised with every event since connecting, once <see cref="Market"/> has it.</summary>
    public event Action<EventRecord>? Received;

    /// <summary>Raised with a sentence for each thing that a scenario does.</summary>
    public event Action<string>? Told;

    public MarketState Market { get; } = new(MarketParts.Orders);

    public SimulationMetrics Metrics { get; } = new();

    public Timestamp Now => _follower.Now;

    /// <summary>Orders a second.</summary>
    public int Rate
    {
        get => Simulator.OrderFlow.Rate;
        set => Simulator.OrderFlow.Rate = Math.Clamp(value, 0, MaxRate);
    }

    private MarketSimulator Simulator => _simulator ?? throw new InvalidOperationException("the simulation has not started");

    /// <exception cref="ArgumentException">The login is not an operator's.</exception>
    public static async Task<SimulationRunner> ConnectAsync(ClientOptions options, CancellationToken cancellation)
    {
        Follow[] follows = [Follow.All, Follow.None, Follow.None];
        var logins = await VenueClient.ConnectAsync([.. follows.Select(follow => options with { Follow = follow })], cancellation);
        var first = logins.Partitions[0];
        if (first.Role == Role.Operator)
            return new SimulationRunner(logins, options);

        await logins.DisposeAsync();
        throw new ArgumentException($"the simulation acts for many members, so it needs an operator's login, not {first.Member}'s");
    }

    /// <summary>Opens the market, trades until the time is up or it is stopped, and then removes its orders and quotes.</summary>
    public async Task RunAsync(SimulationOptions options, Func<SimulationRunner, IMarketView> createView, CancellationToken stop)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        try
        {
            await StartAsync(options.Chain, options.Seed, ending.Token, options.OwnsVenue, options.HasCollars);
            Rate = options.Rate;
            using var view = createView(this);
            Simulator.Scenarios.Told += sentence => Told?.Invoke(sentence);
            if (options.Scenario is { } scenario)
                Simulator.Scenarios.Play(scenario, options.Length);
            ending.CancelAfter(options.Length ?? Timeout.InfiniteTimeSpan);
            while (view.Refresh())
                await StepAsync(ending.Token);
        }
        catch (OperationCanceledException) when (ending.IsCancellationRequested)
        {
            // Cancellation is the normal way to end.
        }

        await StopAsync();
    }

    public ValueTask DisposeAsync() => _logins.DisposeAsync();

    /// <summary>Lists the chain, or the built-in one, if nothing is listed; then registers the members and opens the market.</summary>
    internal async Task StartAsync(
        OptionChain? chain, int seed, CancellationToken cancellation, bool ownsVenue = false, bool hasCollars = false)
    {
        await _follower.StartAsync(cancellation);
        var history = await PriceHistory.ReadAsync(Market, _follower.NextEvent, _venue, _options, cancellation);
        chain ??= BuiltInChain.On(Market.Day?.Date.ToDateOnly() ?? TodayInNewYork());
        chain = hasCollars ? BuiltInChain.WithCollars(chain) : chain;
        await SetUpAsync(commands => Participants.AddListings(Market, chain, commands), cancellation);
        await SetUpAsync(commands => Participants.Register(Market, commands), cancellation);
        _simulator = new MarketSimulator(Market, chain, history, seed, ownsVenue);

        // The first step opens the underlyings. The second sends the quotes and starts the rotations.
        await StepAsync(cancellation);
        await StepAsync(cancellation);
        Metrics.Sample();
    }

    internal async Task StepAsync(CancellationToken cancellation)
    {
        if (_sessionAskedAt.Day != Market.Day?.Date || Now >= _sessionAskedAt.Time + SessionInterval)
            await AskWhetherInSessionAsync(cancellation);
        Simulator.Step(Now, _step);
        await SendAsync(cancellation);
        await Task.Delay(StepInterval, cancellation);
        await CatchUpAsync(cancellation);

        // The orders went over another connection. One that the market state lacked at its deadline would never be cancelled.
        while (_follower.NextEvent <= _lastOrderEvent)
            await _follower.ReadAsync(StepInterval, cancellation);
    }

    internal Task CatchUpAsync(CancellationToken cancellation) => _follower.CatchUpAsync(cancellation);

    /// <summary>No event tells of a calendar's hours, and the simulation must not open a class outside them.</summary>
    private async Task AskWhetherInSessionAsync(CancellationToken cancellation)
    {
        _sessionAskedAt = (Market.Day?.Date, Now);
        var status = JsonElement.Parse(await _venue.StatusAsync(cancellation));
        Simulator.IsInSession = !status.TryGetProperty("isInSession", out var isInSession) || isInSession.GetBoolean();
    }

    /// <summary>Removes the simulation's orders, quotes and away markets, if the exchange can still be reached.</summary>
    private async Task StopAsync()
    {
        if (_simulator is null || !_venue.IsConnected)
            return;

        using var timeout = new CancellationTokenSource(StopTimeout);
        _simulator.Stop(_step);
        await SendAsync(timeout.Token);

        // The answer to this tick comes after the events of the other connections' commands, so all of them get read.
        await _venue.SendAsync(default(Tick), cancellation: timeout.Token);
        await _follower.CatchUpAsync(timeout.Token);
    }

    private static DateOnly TodayInNewYork()
    {
        var now = DateTime.UtcNow;
        return DateOnly.FromDateTime(now.AddMinutes(UtcOffset.NewYork(DateOnly.FromDateTime(now)).Minutes));
    }

    private async Task SetUpAsync(Action<CommandBuffer> add, CancellationToken cancellation)
    {
        _step.Clear();
        add(_step.Venue);
        await _venue.PostBatchAsync(_step.Venue, cancellation);
        await _follower.CatchUpAsync(cancellation);
    }

    private async Task SendAsync(CancellationToken cancellation)
    {
        if (!_step.Orders.Bytes.IsEmpty)
        {
            var sent = Stopwatch.GetTimestamp();
            var replies = await _orders.SendBatchAsync(_step.Orders, cancellation);
            Metrics.RecordRoundTrip(Stopwatch.GetElapsedTime(sent));
            _lastOrderEvent = replies.Select(reply => reply.N).Append(_lastOrderEvent).Max();
        }

        if (!_step.Quotes.Bytes.IsEmpty)
            await _quotes.SendBatchAsync(_step.Quotes, cancellation);
        if (!_step.Venue.Bytes.IsEmpty)
            await _venue.PostBatchAsync(_step.Venue, cancellation);
    }

    private void OnEvent(EventRecord record)
    {
        if (record.N == 0)
            return;

        _simulator?.Apply(record);
        Metrics.Apply(record);
        Received?.Invoke(record);
    }
}
