using System.Threading.RateLimiting;

namespace Ante.WebApi;

/// <summary>One login's connections to the daemons, which all its requests share. Any thread may use it.</summary>
internal sealed class WebSession : IAsyncDisposable
{
    /// <summary>A view is held in memory until its client has read it.</summary>
    private const int ViewsAtOnce = 4;

    // This is never disposed, because a request may outlive its session. It has no timer, so nothing leaks.
    private readonly ConcurrencyLimiter _views = new(new() { PermitLimit = ViewsAtOnce, QueueLimit = int.MaxValue });
    private readonly MemberLog _log;

    public WebSession(VenueClient venue, IReadOnlyList<ClientOptions> logins, WebApiOptions options, MemberLog log)
    {
        (Venue, Logins, Options, _log) = (venue, logins, options, log);
        (Rate, Json, Router) = (new SessionRate(options.Rate, options.Time), new EventJson(logins.Count), new CommandRouter(venue));
        Commands = new CommandSender(this);
        Fills = new Renewable<FillHistory>(closed => FillHistory.OpenAsync(this, closed));
    }

    /// <summary>For views, and for commands that have no key. It follows no events.</summary>
    public VenueClient Venue { get; }

    /// <summary>How to log in to each partition again.</summary>
    public IReadOnlyList<ClientOptions> Logins { get; }

    public WebApiOptions Options { get; }

    public SessionRate Rate { get; }

    public EventJson Json { get; }

    public CommandRouter Router { get; }

    public CommandSender Commands { get; }

    public Renewable<FillHistory> Fills { get; }

    public Name Member => Venue.Partitions[0].Member;

    public Role Role => Venue.Partitions[0].Role;

    public bool IsStaff => Role is Role.Operator or Role.Official;

    public int Partitions => Logins.Count;

    /// <summary>Runs something that changes nothing at the exchange. If that is too slow or cannot be reached, it is refused.</summary>
    public async Task<T> WithinTimeAsync<T>(Func<CancellationToken, Task<T>> work, CancellationToken aborted)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(aborted);
        deadline.CancelAfter(Options.RequestTimeout);
        try
        {
            return await work(deadline.Token);
        }
        catch (Exception failure) when (DaemonFailures.RefusalOf(failure) is { } refusal && !aborted.IsCancellationRequested)
        {
            _log.Write(Member, $"a request of {Logins[0].User} was refused: {failure.Message}");
            throw refusal;
        }
    }

    public Task<RateLimitLease> TakeViewTurnAsync(CancellationToken aborted) =>
        WithinTimeAsync(deadline => _views.AcquireAsync(1, deadline).AsTask(), aborted);

    /// <summary>The view from each partition.</summary>
    public async Task<Picture[]> ViewAsync(View view, CancellationToken aborted)
    {
        try
        {
            return await WithinTimeAsync(
                deadline => Task.WhenAll(Venue.Partitions.Select(client => client.ViewAsync(view, deadline))), aborted);
        }
        catch (ArgumentException unknown)
        {
            throw new RefusalException(Status404NotFound, unknown.Message);
        }
    }

    public async ValueTask DisposeAsync() =>
        await Task.WhenAll(Commands.DisposeAsync().AsTask(), Fills.DisposeAsync().AsTask(), Venue.DisposeAsync().AsTask());
}
