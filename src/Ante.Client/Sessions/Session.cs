using System.Threading.Channels;
using Ante.Messages;
using Ante.Wire;

namespace Ante.Client.Sessions;

/// <summary>One input stream and one run of events, carried over as many connections as it takes.</summary>
internal sealed class Session : IAsyncDisposable
{
    /// <summary>With this many events unread, the daemon is left to hold the rest, unless a caller is waiting for a later one.</summary>
    private const int UnreadToPause = 16 * 1024;
    private const int UnreadToFail = 4_000_000;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(2);
    private static readonly TimeSpan LogoutPatience = TimeSpan.FromSeconds(2);

    private readonly Channel<ExchangeEvent> _events = Channel.CreateUnbounded<ExchangeEvent>(new() { SingleWriter = true });
    private readonly CancellationTokenSource _abandon = new();
    private readonly Dialler _dialler;
    private readonly Follow _follow;
    private readonly ushort _stream;
    private readonly Task _running;
    private volatile Link? _link;
    private volatile bool _isLeaving;
    private long _nextEvent;

    public Session(Dialler dialler, Admission first, ClientOptions options)
    {
        (_dialler, _follow, _stream) = (dialler, options.Follow, first.Welcome.Stream);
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

    public bool IsConnected => _link is not null;

    public Outbox Outbox { get; }

    public ViewRequests Views { get; } = new();

    public ChannelReader<ExchangeEvent> Events => _events.Reader;

    public static Interest InterestOf(Follow follow) =>
        Interest.Replies | (follow.HasFlag(Follow.Own) ? Interest.Private : 0) | (follow.HasFlag(Follow.Market) ? Interest.Public : 0);

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _isLeaving, true))
            return;

        // The daemon answers a logout by closing, after it has read all that came before.
        var link = _link;
        link?.Send(SoupPacketType.LogoutRequest);
        _abandon.CancelAfter(link is null ? TimeSpan.Zero : LogoutPatience);
        await _running.ConfigureAwait(false);
        _abandon.Dispose();
    }

    private async Task RunAsync(Admission admission)
    {
        try
        {
            while (await ServeAsync(admission).ConfigureAwait(false) is var loss && !_isLeaving)
            {
                ConnectionChanged?.Invoke(false);
                var from = _follow == Follow.None && Outbox.IsEmpty ? 0 : _nextEvent;
                admission = await _dialler.RedialAsync(new Hello(from, _stream, InterestOf(_follow)), loss, _abandon.Token)
                    .ConfigureAwait(false);
                _nextEvent = from > 0 ? from : admission.Welcome.NextEvent;
                _link = admission.Link;
                ConnectionChanged?.Invoke(true);
            }

            End(null);
        }
        catch (Exception failure)
        {
            admission.Link.Dispose();
            End(_isLeaving ? null : failure);
        }
    }

    /// <summary>Reads until the connection is lost, and says why it was.</summary>
    private async Task<string> ServeAsync(Admission admission)
    {
        using var link = _link = admission.Link;
        try
        {
            Outbox.Resume(link, admission.Welcome.Taken);
            Views.Resume(link);
            while (true)
            {
                while (link.TryRead(out var payload))
                    Handle(payload);
                while (_events.Reader.Count > UnreadToPause && !Outbox.IsAwaited && !Views.IsAwaited && !_isLeaving)
                    await Task.Delay(Pause, _abandon.Token).ConfigureAwait(false);
                if (_events.Reader.Count > UnreadToFail)
                    throw new InvalidOperationException($"{UnreadToFail} events are unread: read the client's Events, or follow fewer");
                await link.ReceiveAsync(_abandon.Token).ConfigureAwait(false);
            }
        }
        catch (Exception failure) when (Dialler.IsLoss(failure) && failure is not GoodbyeException { IsFinal: true })
        {
            return link.Explain(failure);
        }
        finally
        {
            _link = null;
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
        var sort = received.Record.Audience == Audience.Public ? Follow.Market : Follow.Own;
        if (received.Input is null || (_follow & (sort | Follow.Replies)) != 0)
            _events.Writer.TryWrite(received);
        Volatile.Write(ref _nextEvent, received.N + 1);
    }

    private void End(Exception? failure)
    {
        _link = null;
        var cause = failure ?? new IOException("the client was closed");
        Outbox.End(cause);
        Views.End(cause);
        _events.Writer.Complete(failure);
    }
}
