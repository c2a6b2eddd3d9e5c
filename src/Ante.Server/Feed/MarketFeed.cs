using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Ante.Server.Sequencing;

namespace Ante.Server.Feed;

/// <summary>
/// Sends the public events as MoldUDP64, and answers retransmission requests on the same socket. Each term is a new Mold session.
/// </summary>
internal sealed class MarketFeed(Socket socket, DaemonOptions options, DaemonMetrics metrics) : IPolled
{
    /// <summary>Fits an Ethernet frame, with room for a tunnel.</summary>
    public const int DatagramBytes = 1400;

    private const int RequestsPerPoll = 32;
    private const int EndRepeats = 5;

    private static readonly TimeSpan EndInterval = TimeSpan.FromMilliseconds(100);

    private readonly MoldSession _session = MoldSession.Generate();
    private readonly RetransmitBuffer _store = new();
    private readonly RequestShares _requests = new(TimeProvider.System);
    private readonly SocketAddress _destination = options.Feed!.Serialize();
    private readonly SocketAddress _requester = new(options.Feed.AddressFamily);
    private readonly byte[] _datagram = new byte[DatagramBytes];

    // After a restart many readers ask for a snapshot at once, so the last one is cached.
    private (long Next, byte[] Bytes) _snapshot = (0, []);
    private long _unsent = 1;

    public Socket Socket => socket;

    /// <summary>Null if the options ask for no feed.</summary>
    public static Socket? Bind(DaemonOptions options)
    {
        if (options.Feed is null)
            return null;

        var socket = Ports.Bind(options.Listen, options.FeedPort, SocketType.Dgram, "--feed-port");
        (socket.Blocking, socket.SendBufferSize) = (false, 4 << 20);
        options.Log.Information("Sending the feed to {Feed} from {Source}", options.Feed, socket.LocalEndPoint);
        return socket;
    }

    /// <summary>Takes an event that anyone may see.</summary>
    public void Add(EventRecord record)
    {
        if (!Carries(record.Kind))
            return;

        _store.Add(record.Bytes);
        if (_store.Next - _unsent >= RetransmitBuffer.Messages / 16)
            Flush();
    }

    public void Flush()
    {
        while (_unsent < _store.Next)
            _unsent += Send(_unsent, int.MaxValue, _destination);
        metrics.FeedMessages = _unsent - 1;
    }

    /// <summary>A heartbeat lets a reader notice that it has missed the last packet.</summary>
    public void SendHeartbeat() => SendHeader(count: 0);

    public void End()
    {
        Flush();
        SendHeader(MoldHeader.EndOfSession);
    }

    /// <summary>
    /// After <see cref="End"/>, repeats the end of the session and goes on answering requests, which is a reader's last chance to fill a
    /// gap. It blocks for half a second.
    /// </summary>
    public void RepeatEnd()
    {
        for (var repeat = 0; repeat < EndRepeats; repeat++)
        {
            for (var start = Stopwatch.GetTimestamp(); EndInterval - Stopwatch.GetElapsedTime(start) is { Ticks: > 0 } left;)
            {
                if (socket.Poll(left, SelectMode.SelectRead))
                    OnReady(Readiness.Read);
            }

            SendHeader(MoldHeader.EndOfSession);
        }
    }

    public void Answer(FeedSnapshot snapshot)
    {
        foreach (var request in snapshot.Requests)
            request.Answer.TrySetResult(SnapshotOf(snapshot.Rows));
    }

    /// <summary>A header with the number of the next message, and then the public rows of a view as blocks.</summary>
    private byte[] SnapshotOf(EventBuffer market)
    {
        if (_snapshot.Next == _store.Next)
            return _snapshot.Bytes;

        var snapshot = new SocketBuffer(MoldHeader.Size + market.Bytes.Length);
        new MoldHeader(_session, _store.Next, 0).Write(snapshot.Append(MoldHeader.Size));
        foreach (var row in market)
        {
            if (row.Audience is Audience.Public or Audience.Depth && Carries(row.Kind))
                MoldBlocks.Write(row.Bytes, snapshot.Append(MoldBlocks.Overhead + row.Bytes.Length));
        }

        _snapshot = (_store.Next, snapshot.Bytes.ToArray());
        return _snapshot.Bytes;
    }

    /// <summary>
    /// Answers each retransmission request with one packet, or not at all if it has no message to give. A stock client takes an empty
    /// packet for progress, and asks again at once.
    /// </summary>
    public void OnReady(Readiness readiness)
    {
        for (var count = 0; count < RequestsPerPoll && socket.Poll(0, SelectMode.SelectRead); count++)
        {
            if (Receive() != MoldHeader.Size || !MoldHeader.TryRead(_datagram, out var request) || request.Session != _session)
                continue;
            if (request.Count == 0 || _store.BlockOf(request.Sequence).IsEmpty || !_requests.TryTake(_requester))
            {
                metrics.FeedUnanswered++;
                continue;
            }

            metrics.FeedRequests++;
            Send(request.Sequence, request.Count, _requester);
        }
    }

    private bool Carries(EventKind kind) => kind switch
    {
        EventKind.Depth => options.FeedDepth,
        EventKind.StrategyLeg or EventKind.StrategyBbo => options.FeedStrategies,
        _ => true,
    };

    private void SendHeader(ushort count)
    {
        new MoldHeader(_session, _unsent, count).Write(_datagram);
        Transmit(MoldHeader.Size, _destination);
    }

    private int Receive()
    {
        try
        {
            return socket.ReceiveFrom(_datagram, SocketFlags.None, _requester);
        }
        catch (SocketException)
        {
            // Some systems report here that an earlier packet found nobody listening.
            return 0;
        }
    }

    private int Send(long first, int maxCount, SocketAddress to)
    {
        var (count, length) = (0, MoldHeader.Size);
        while (count < maxCount && _store.BlockOf(first + count) is { IsEmpty: false } block && block.TryCopyTo(_datagram.AsSpan(length)))
            (count, length) = (count + 1, length + block.Length);
        new MoldHeader(_session, first, (ushort)count).Write(_datagram);
        Transmit(length, to);
        return count;
    }

    private void Transmit(int length, SocketAddress to)
    {
        try
        {
            socket.SendTo(_datagram.AsSpan(0, length), SocketFlags.None, to);
        }
        catch (SocketException)
        {
            // A packet that cannot be sent is a lost packet, which readers ask for again.
            metrics.FeedFailures++;
        }
    }
}
