using System.Threading.Channels;
using Ante.Messages;

namespace Ante.Client;

/// <summary>One input stream and one sequence of events, continued across reconnections.</summary>
internal sealed class Session : IAsyncDisposable
{
    /// <summary>With this many events unread, reading pauses and the daemon holds the rest, unless a caller awaits an answer.</summary>
    private const int UnreadToPause = 16 * 1024;
    private const int UnreadToFail = 4_000_000;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(2);
    private static readonly TimeSpan LogoutTimeout = TimeSpan.FromSeconds(2);

    private readonly Channel<ExchangeEvent> _events = Channel.CreateUnbounded<ExchangeEvent>(new() { SingleWriter = true });
    private readonly CancellationTokenSource _abandon = new();
    private readonly Connector _connector;
    private readonly Follow _follow;
    private readonly ushort _stream;
    private readonly Task _running;
    private volatile SoupConnection? _connection;
    private volatile bool _isLoggingOut;
    private long _nextEvent;

    public Session(Connector connector, AcceptedLogin first, ClientOptions options)
    {
        (_connector, _follow, _stream) = (connector, options.Follow, first.Welcome.Stream);
        (Member, Role, FirstNewEvent) = (Name.Parse(first.Member), (Role)first.Welcome.Role, first.Welcome.NextEvent);
        _nextEvent = options.FromEvent > 0 ? options.FromEvent : FirstNewEvent;
        Outbox = new Outbox(first.Welcome.Taken, Member, mayActForOthers: Role == Role.Operator);
        _running = RunAsync(first);
    }

    public event Action<bool>? ConnectionChanged;

    public Name Member { get; }

    public Role Role { get; }

    public long FirstNewEvent { get; }

    public long NextEvent => Volatile.Read(ref _nextEvent);

    public bool IsConnected => _connection is not null;

    public Follow Follow => _follow;

    public Outbox Outbox { get; }

    public ViewRequests Views { get; } = new();

    public ChannelReader<ExchangeEvent> Events => _events.Reader;

    public static Interest InterestOf(Follow follow) =>
        Interest.Replies | (follow.HasFlag(Follow.Own) ? Interest.Private : 0) | (follow.HasFlag(Follow.Market) ? Interest.Public : 0)
        | (follow.HasFlag(Follow.Depth) ? Interest.Depth : 0);

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _isLoggingOut, true))
            return;

        // The daemon answers a logout by closing, after it has read all that came before.
        var connection = _connection;
        connection?.Send(SoupPacketType.LogoutRequest);
        _abandon.CancelAfter(connection is null ? TimeSpan.Zero : LogoutTimeout);
        await _running.ConfigureAwait(false);
        _abandon.Dispose();
    }

    private async Task RunAsync(AcceptedLogin login)
    {
        try
        {
            while (await ServeAsync(login).ConfigureAwait(false) is var loss && !_isLoggingOut)
            {
                ConnectionChanged?.Invoke(false);
                var from = _follow == Follow.None && Outbox.IsEmpty ? 0 : _nextEvent;
                login = await _connector.ReconnectAsync(new Hello(from, _stream, InterestOf(_follow)), loss, _abandon.Token)
                    .ConfigureAwait(false);
                _nextEvent = from > 0 ? from : login.Welcome.NextEvent;
                _connection = login.Connection;
                ConnectionChanged?.Invoke(true);
            }

            End(null);
        }
        catch (Exception failure)
        {
            login.Connection.Dispose();
            End(_isLoggingOut ? null : failure);
        }
    }

    /// <summary>Reads until the connection is lost, and says why it was.</summary>
    private async Task<string> ServeAsync(AcceptedLogin login)
    {
        using var connection = _connection = login.Connection;
        try
        {
            Outbox.Resume(connection, login.Welcome.Taken);
            Views.Resume(connection);
            while (true)
            {
                while (connection.TryRead(out var payload))
                    Handle(payload);
                while (_events.Reader.Count > UnreadToPause && !Outbox.IsAwaited && !Views.IsAwaited && !_isLoggingOut)
                    await Task.Delay(Pause, _abandon.Token).ConfigureAwait(false);
                if (_events.Reader.Count > UnreadToFail)
                    throw new InvalidOperationException($"{UnreadToFail} events are unread: read the client's Events, or follow fewer");
                await connection.ReceiveAsync(_abandon.Token).ConfigureAwait(false);
            }
        }
        catch (Exception failure) when (Connector.IsConnectionFailure(failure) && failure is not GoodbyeException { IsFinal: true })
        {
            return connection.Explain(failure);
        }
        finally
        {
            _connection = null;
            Outbox.Suspend();
            Views.Resume(null);
        }
    }

    private void Handle(ReadOnlySpan<byte> payload)
    {
        switch (Message.TagOf(payload))
        {
            case MessageTag.Event:
                Deliver(new ExchangeEvent(payload[1..]));
                break;
            case MessageTag.Reply:
                var input = Message.Read<uint>(payload, out var record);
                var reply = new ExchangeEvent(record, input);
                Deliver(reply);
                Outbox.OnReply(input, reply);
                break;
            case MessageTag.Progress:
                var progress = Message.Read<Progress>(payload, out _);
                Volatile.Write(ref _nextEvent, progress.NextEvent);
                Outbox.OnTaken(progress.Taken);
                break;
            case MessageTag.ViewRow:
                Views.OnRow(Message.Read<uint>(payload, out var row), row);
                break;
            case MessageTag.ViewEnd:
                Views.OnEnd(Message.ReadWithText<ViewEnd>(payload, out var refusal), refusal);
                break;
        }
    }

    private void Deliver(ExchangeEvent received)
    {
        var sort = received.Record.Audience switch { Audience.Public => Follow.Market, Audience.Depth => Follow.Depth, _ => Follow.Own };
        if (received.Input is null || (_follow & (sort | Follow.Replies)) != 0)
            _events.Writer.TryWrite(received);
        Volatile.Write(ref _nextEvent, received.N + 1);
    }

    private void End(Exception? failure)
    {
        _connection = null;
        var cause = failure ?? new IOException("the client was closed");
        Outbox.End(cause);
        Views.End(cause);
        _events.Writer.Complete(failure);
    }
}
