using System.Diagnostics;
using System.Net;
using System.Runtime.InteropServices;
using Ante.Messages;

namespace Ante.Client;

/// <summary>Puts the packets that follow one snapshot in order, and knows what is missing.</summary>
internal sealed class FeedSequence
{
    /// <summary>With this many messages held behind a gap, or this many requests unanswered, a new snapshot is quicker.</summary>
    private const int MaxHeld = 1 << 18;
    private const int MaxTries = 50;
    private const int MaxSessionsSeen = 1024;

    private readonly Dictionary<long, ExchangeEvent> _held = [];
    private readonly MoldSession _session;

    /// <summary>An earlier session's packets may linger in the socket, and it repeats its end after the next has begun.</summary>
    private readonly HashSet<MoldSession> _sessionsSeen;
    private (long Sequence, long Time, int Tries) _asked;
    private long _next;
    private long _highest;
    private bool _hasEnded;

    public FeedSequence(ReadOnlySpan<byte> snapshot, FeedSequence? previous)
    {
        if (!MoldHeader.TryRead(snapshot, out var header))
            throw new InvalidDataException("the feed's snapshot has no header");

        (_session, _next) = (header.Session, header.Sequence);
        _sessionsSeen = previous?._sessionsSeen is { Count: < MaxSessionsSeen } seen ? seen : [];
        _sessionsSeen.Add(_session);
        foreach (var row in new MoldBlocks(snapshot[MoldHeader.Size..]))
            Ready.Enqueue(new ExchangeEvent(row));
    }

    public Queue<ExchangeEvent> Ready { get; } = [];

    /// <summary>Where the packets come from, which is where requests go.</summary>
    public EndPoint? Source { get; private set; }

    public bool HasGap => _highest > _next;

    /// <summary>Whether the gap cannot be filled or the session is over, so that a new snapshot is needed.</summary>
    public bool IsLost { get; private set; }

    public void Take(ReadOnlySpan<byte> packet, EndPoint source)
    {
        if (!MoldHeader.TryRead(packet, out var header))
            return;
        if (header.Session != _session)
        {
            IsLost |= _sessionsSeen.Add(header.Session);
            return;
        }

        var sequence = header.Sequence;
        foreach (var message in new MoldBlocks(packet[MoldHeader.Size..]))
        {
            if (message.Length < EventHeader.Size || MemoryMarshal.Read<ushort>(message) != message.Length)
                return;
            if (sequence >= _next)
                _held[sequence] = new ExchangeEvent(message);
            sequence++;
        }

        (Source, _highest) = (source, Math.Max(_highest, sequence));
        for (; _held.Remove(_next, out var next); _next++)
            Ready.Enqueue(next);
        _hasEnded |= header.Count == MoldHeader.EndOfSession;
        IsLost |= _held.Count > MaxHeld || (_hasEnded && !HasGap);
    }

    /// <summary>The request to send now, if there is a gap that has not just been asked for.</summary>
    public MoldHeader? NextRequest(TimeSpan retry)
    {
        if (!HasGap || (_asked.Sequence == _next && Stopwatch.GetElapsedTime(_asked.Time) < retry))
            return null;

        _asked = (_next, Stopwatch.GetTimestamp(), _asked.Sequence == _next ? _asked.Tries + 1 : 1);
        IsLost |= _asked.Tries > MaxTries;
        return new MoldHeader(_session, _next, (ushort)Math.Min(_highest - _next, MoldHeader.EndOfSession - 1));
    }
}
