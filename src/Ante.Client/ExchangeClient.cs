using System.Runtime.CompilerServices;
using System.Text;
using System.Threading.Channels;
using Ante.Market;
using Ante.Messages;

namespace Ante.Client;

/// <summary>
/// A login to an exchange. When the connection is lost it makes another, and no command or event is lost or repeated.
/// Any thread may use it; commands take effect in the order of the calls, awaited or not. Cancelling a call ends only the wait.
/// </summary>
public sealed class ExchangeClient : IAsyncDisposable
{
    private static readonly ThreadLocal<CommandBuffer> Buffers = new(() => new CommandBuffer());

    private readonly Session _session;
    private readonly EventQueue _events;

    private ExchangeClient(Session session)
    {
        (_session, _events) = (session, new EventQueue(session.Events));
        session.ConnectionChanged += isConnected => ConnectionChanged?.Invoke(this, isConnected);
    }

    /// <summary>
    /// Raised with false when the connection is lost, and with true when there is a new one. The exchange pulls the quotes of a lost
    /// connection.
    /// </summary>
    public event EventHandler<bool>? ConnectionChanged;

    /// <summary>The member whose login this is.</summary>
    public Name Member => _session.Member;

    /// <summary>The member's role.</summary>
    public Role Role => _session.Role;

    /// <summary>Whether there is a connection at this moment. Commands that are sent without one wait for the next.</summary>
    public bool IsConnected => _session.IsConnected;

    /// <summary>
    /// The number of the last command sent. Numbers start at 1 and wrap around. Just after connecting to a chosen
    /// <see cref="ClientOptions.Stream"/>, it is the number of the last command that the exchange took from earlier clients of that stream.
    /// </summary>
    public uint LastInput => _session.Outbox.Last;

    /// <summary>The number that the exchange's next event had when this client logged in. Events before it are history.</summary>
    public long FirstNewEvent => _session.FirstNewEvent;

    /// <summary>
    /// The events chosen by <see cref="ClientOptions.Follow"/>, in order: <c>await foreach (var e in client.Events.ReadAllAsync())</c>.
    /// They end when the client is disposed, or with the exception that stopped it.
    /// </summary>
    public ChannelReader<ExchangeEvent> Events => _events;

    /// <summary>Every followed event before this number has been put in <see cref="Events"/>.</summary>
    internal long NextEvent => _session.NextEvent;

    internal uint Unacknowledged => _session.Outbox.Unacknowledged;

    /// <summary>Logs in.</summary>
    /// <exception cref="IOException">No daemon could be reached.</exception>
    /// <exception cref="System.Security.Authentication.AuthenticationException">The login or the certificate was refused.</exception>
    public static async Task<ExchangeClient> ConnectAsync(ClientOptions options, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(options.FromEvent);
        var connector = new Connector(options);
        var hello = new Hello(options.FromEvent, options.Stream, Session.InterestOf(options.Follow));
        return new ExchangeClient(new Session(connector, await connector.ConnectAsync(hello, cancellation).ConfigureAwait(false), options));
    }

    /// <summary>Sends a command, and returns the events that it caused and this login may see, once it is durable.</summary>
    /// <param name="command">An <see cref="Order"/>, a <see cref="Quote"/> or any other command.</param>
    /// <param name="reference">Text of the sender's own, which the journal keeps and a <see cref="Noted"/> event repeats.</param>
    /// <param name="by">The member to act for, which only an operator may give.</param>
    /// <param name="cancellation">Ends the wait.</param>
    /// <remarks>A command that breaks a rule does not throw: it returns a <see cref="Rejected"/> event.</remarks>
    public Task<IReadOnlyList<ExchangeEvent>> SendAsync<T>(
        T command, string? reference = null, Name by = default, CancellationToken cancellation = default)
        where T : unmanaged, ICommand => _session.Outbox.Send(Scratch().AddWithRef(command, reference, by).Bytes).WaitAsync(cancellation);

    /// <summary>Sends a spread with its legs, as <see cref="SendAsync"/> does another command.</summary>
    public Task<IReadOnlyList<ExchangeEvent>> SendSpreadAsync(
        Spread spread, ReadOnlySpan<SpreadLeg> legs, string? reference = null, Name by = default,
        CancellationToken cancellation = default) =>
        _session.Outbox.Send(Scratch().AddWithList(spread, legs, by, reference: reference).Bytes).WaitAsync(cancellation);

    /// <summary>Sends several commands, or one that has a list, and returns the events of them all.</summary>
    public Task<IReadOnlyList<ExchangeEvent>> SendBatchAsync(CommandBuffer commands, CancellationToken cancellation = default) =>
        _session.Outbox.Send(commands.Bytes).WaitAsync(cancellation);

    /// <summary>Sends a command and returns its number. It waits only while a megabyte of commands is unacknowledged.</summary>
    public ValueTask<uint> PostAsync<T>(T command, string? reference = null, Name by = default, CancellationToken cancellation = default)
        where T : unmanaged, ICommand => _session.Outbox.Post(Scratch().AddWithRef(command, reference, by).Bytes, cancellation);

    /// <summary>Posts a spread with its legs, as <see cref="PostAsync"/> does another command.</summary>
    public ValueTask<uint> PostSpreadAsync(
        Spread spread, ReadOnlySpan<SpreadLeg> legs, string? reference = null, Name by = default,
        CancellationToken cancellation = default) =>
        _session.Outbox.Post(Scratch().AddWithList(spread, legs, by, reference: reference).Bytes, cancellation);

    /// <summary>Posts several commands, and returns the last one's number. The buffer may be reused at once.</summary>
    public ValueTask<uint> PostBatchAsync(CommandBuffer commands, CancellationToken cancellation = default) =>
        _session.Outbox.Post(commands.Bytes, cancellation);

    /// <summary>Waits until every command sent so far is durable, and its events are in <see cref="Events"/>.</summary>
    public Task FlushAsync(CancellationToken cancellation = default) => _session.Outbox.Send([]).WaitAsync(cancellation);

    /// <summary>Gets the current contents of a view.</summary>
    /// <exception cref="ArgumentException">The series, class or member does not exist, or this login may not see it.</exception>
    public Task<Picture> ViewAsync(View view, CancellationToken cancellation = default) =>
        _session.Views.RequestAsync(view, 0, cancellation);

    /// <summary>Gets the contents of a view now, and again whenever they have changed, up to ten times a second.</summary>
    public async IAsyncEnumerable<Picture> WatchAsync(View view, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        for (var known = 0UL; ;)
        {
            var picture = await _session.Views.RequestAsync(view, known, cancellation).ConfigureAwait(false);
            known = picture.Digest;
            yield return picture;
        }
    }

    /// <summary>
    /// Gets the market as it stands, with the depth, quotes, orders and positions that the login may see, if <paramref name="parts"/>
    /// asks for them. Do not read <see cref="Events"/> meanwhile. Afterwards, apply every event that you read: the state ignores those that
    /// it already shows.
    /// </summary>
    /// <exception cref="InvalidOperationException">Depth is asked for, and the client does not follow the market and its depth.</exception>
    public async Task<MarketState> LoadMarketAsync(MarketParts parts = MarketParts.None, CancellationToken cancellation = default)
    {
        var market = new MarketState(parts);
        market.ShowsEventsBefore = await LoadIntoAsync(market, parts, market.Apply, cancellation).ConfigureAwait(false);
        return market;
    }

    /// <summary>Logs out. Call <see cref="FlushAsync"/> first to be sure of commands that were only posted.</summary>
    public ValueTask DisposeAsync() => _session.DisposeAsync();

    /// <summary>
    /// Adds this partition to a state that may hold others, through <paramref name="apply"/>. Returns the number of the first event that
    /// it does not show.
    /// </summary>
    internal Task<long> LoadIntoAsync(MarketState market, MarketParts parts, Action<EventRecord> apply, CancellationToken cancellation) =>
        parts.HasFlag(MarketParts.Depth) && !_session.Follow.HasFlag(Follow.Market | Follow.Depth)
            ? throw new InvalidOperationException("MarketParts.Depth needs a client whose Follow has Follow.Market and Follow.Depth")
            : MarketLoader.LoadAsync(this, _events, market, parts, apply, cancellation);

    /// <summary>The daemon's role, counters and connections as a JSON object, for operators and officials.</summary>
    internal async Task<string> StatusAsync(CancellationToken cancellation = default) =>
        Encoding.UTF8.GetString([.. (await ViewAsync(View.Status, cancellation).ConfigureAwait(false)).RawRows.SelectMany(row => row)]);

    /// <summary>An empty buffer, valid until this thread's next call.</summary>
    internal static CommandBuffer Scratch()
    {
        Buffers.Value!.Clear();
        return Buffers.Value;
    }
}
