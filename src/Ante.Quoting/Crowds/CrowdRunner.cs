using System.Diagnostics;
using Ante.Client;
using Ante.Messages;
using Ante.Quoting.Chains;
using Ante.Quoting.Markets;

namespace Ante.Quoting.Crowds;

/// <summary>
/// Runs a <see cref="Crowd"/> against a daemon, as its operator, over a connection each for orders, quotes and the venue.
/// </summary>
internal sealed class CrowdRunner : IAsyncDisposable
{
    public const int MostRate = 50_000;

    private static readonly TimeSpan Beat = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan PatienceOnLeaving = TimeSpan.FromSeconds(30);

    private readonly CrowdStep _step = new();
    private readonly ExchangeClient _venue, _quotes, _orders;
    private readonly MarketFollower _follower;
    private Crowd? _crowd;

    private CrowdRunner(ExchangeClient venue, ExchangeClient quotes, ExchangeClient orders)
    {
        (_venue, _quotes, _orders) = (venue, quotes, orders);
        _follower = new MarketFollower(venue, Market, OnEvent);
    }

    /// <summary>Raised with every event since connecting, once <see cref="Market"/> has it.</summary>
    public event EventListener? Received;

    public Market Market { get; } = new();

    public Meter Meter { get; } = new();

    public Timestamp Now => _follower.Now;

    public Crowd Crowd => _crowd ?? throw new InvalidOperationException("the crowd has not arrived");

    /// <summary>Orders a second.</summary>
    public int Rate
    {
        get => Crowd.Brokers.Rate;
        set => Crowd.Brokers.Rate = Math.Clamp(value, 0, MostRate);
    }

    /// <exception cref="ArgumentException">The login is not an operator's.</exception>
    public static async Task<CrowdRunner> ConnectAsync(ClientOptions options, CancellationToken cancellation)
    {
        var clients = new List<ExchangeClient>();
        try
        {
            foreach (var follow in (Follow[])[Follow.All, Follow.None, Follow.None])
                clients.Add(await ExchangeClient.ConnectAsync(options with { Follow = follow }, cancellation));
            return clients[0].Role == Role.Operator
                ? new CrowdRunner(clients[0], clients[1], clients[2])
                : throw new ArgumentException(
                    $"the crowd acts for many members, so it needs an operator's login, not {clients[0].Member}'s");
        }
        catch
        {
            foreach (var client in clients)
                await client.DisposeAsync();
            throw;
        }
    }

    /// <summary>Lists the chain, or the built-in one, if nothing is listed; then registers the crowd and opens the market.</summary>
    public async Task ArriveAsync(OptionChain? chain, int seed, CancellationToken cancellation)
    {
        await _follower.StartAsync(cancellation);
        chain ??= BuiltInChain.On(Market.Day?.Date.ToDateOnly() ?? TodayInNewYork());
        await SetUpAsync(commands => Cast.List(Market, chain, commands), cancellation);
        await SetUpAsync(commands => Cast.Admit(Market, commands), cancellation);
        _crowd = new Crowd(Market, chain, seed);

        // The underlyings, then the quotes and the rotations.
        await StepAsync(cancellation);
        await StepAsync(cancellation);
        Meter.Read();
    }

    public async Task StepAsync(CancellationToken cancellation)
    {
        Crowd.Act(Now, _step);
        await SendAsync(cancellation);
        await Task.Delay(Beat, cancellation);
        await _follower.CatchUpAsync(cancellation);
    }

    /// <summary>Takes the crowd's orders, quotes and away markets out of an exchange that can still be reached.</summary>
    public async Task LeaveAsync()
    {
        if (_crowd is null || !_venue.IsConnected)
            return;

        using var patience = new CancellationTokenSource(PatienceOnLeaving);
        _crowd.Leave(_step);
        await SendAsync(patience.Token);

        // A command's answer comes after every earlier event, whichever connection caused it.
        await _venue.SendAsync(default(Tick), cancellation: patience.Token);
        await _follower.CatchUpAsync(patience.Token);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var client in (ExchangeClient[])[_orders, _quotes, _venue])
            await client.DisposeAsync();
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
            await _orders.SendBatchAsync(_step.Orders, cancellation);
            Meter.RecordRoundTrip(Stopwatch.GetElapsedTime(sent));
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

        _crowd?.Apply(record);
        Meter.Apply(record);
        Received?.Invoke(record);
    }
}
