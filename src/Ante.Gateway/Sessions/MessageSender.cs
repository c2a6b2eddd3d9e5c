using Ante.Wire;

namespace Ante.Gateway;

/// <summary>Numbers a session's messages, stores them, and queues them for the client. It also resends them.</summary>
internal sealed class MessageSender(Logon logon, SessionStore store, FixConnection connection, GatewayOptions options)
{
    private readonly FixWriter _header = new("");
    private readonly SocketBuffer _framed = new(1024);
    private readonly Queue<IEnumerator<FixWriter?>> _longAnswers = [];

    /// <summary>Until the Logon is answered, messages are only stored. The client then sees a gap, and asks for them.</summary>
    public bool IsConnected { get; set; }

    /// <summary>Set while messages are made from the lead partition's events, and so could be made again.</summary>
    public bool IsRepeatable { get; set; }

    /// <summary>Set while messages are made that the client may already have had under other numbers.</summary>
    public bool IsInDoubt { get; set; }

    /// <summary>How many messages this connection has queued.</summary>
    public long Queued { get; private set; }

    /// <summary>Whether a resend or a long answer is unfinished. No other message or event may be handled until it is done.</summary>
    public bool HasMore => _longAnswers.Count > 0;

    private DateTime Now => options.Time.GetUtcNow().UtcDateTime;

    public void Send(FixWriter message)
    {
        var number = store.Progress.NextOut++;
        BeginHeader(message.Type, number).Add(message.Route ?? store.Progress.Route);
        if (IsInDoubt)
            _header.Set(Tags.PossResend, true);

        var framed = Frame(message.Bytes);
        store.MustSync |= !IsRepeatable;
        if (IsResent(message.Type))
            store.Log.AddMessage(number, framed);
        if (IsConnected)
            Queue(framed);
    }

    /// <summary>Queues an answer of any length. Its messages are made only as <see cref="SendMore"/> asks for them.</summary>
    public void SendLong(IEnumerable<FixWriter?> answer) => _longAnswers.Enqueue(answer.GetEnumerator());

    /// <summary>Queues the messages from one number to another again, with gap fills for those that are not kept.</summary>
    public void Resend(ulong first, ulong last)
    {
        store.Commit();
        options.Metrics.Add(GatewayCounter.Resends);
        SendLong(ResendEach(Math.Max(first, 1), Math.Min(last, store.Progress.NextOut - 1)));
    }

    /// <summary>Sends the next message of what is unfinished.</summary>
    public void SendMore()
    {
        if (!_longAnswers.Peek().MoveNext())
            _longAnswers.Dequeue().Dispose();
        else if (_longAnswers.Peek().Current is { } message)
            Send(message);
    }

    /// <summary>FIX does not resend session messages, apart from a Reject, and old market data or positions would mislead.</summary>
    private static bool IsResent(string type) => type is not (MsgType.HEARTBEAT or MsgType.TEST_REQUEST or MsgType.RESEND_REQUEST
        or MsgType.LOGON or MsgType.LOGOUT or MsgType.MARKET_DATA_SNAPSHOT_FULL_REFRESH or MsgType.MARKET_DATA_INCREMENTAL_REFRESH
        or MsgType.SECURITY_LIST or MsgType.SECURITY_STATUS or MsgType.TRADING_SESSION_STATUS or MsgType.REQUEST_FOR_POSITIONS_ACK
        or MsgType.POSITION_REPORT);

    /// <summary>These messages keep their numbers, so each step queues its own and gives none to be numbered.</summary>
    private IEnumerable<FixWriter?> ResendEach(ulong next, ulong last)
    {
        foreach (var (number, message) in store.Log.Messages(next, last))
        {
            FillGap(next, number);
            QueueAgain(message);
            next = number + 1;
            yield return null;
        }

        FillGap(next, last + 1);
    }

    private void FillGap(ulong first, ulong next)
    {
        if (first >= next)
            return;
        var now = Now;
        BeginHeader(MsgType.SEQUENCE_RESET, first, now).Add(store.Progress.Route)
            .Set(Tags.PossDupFlag, true).Set(Tags.OrigSendingTime, now);
        Queue(Frame(new FixWriter("").Set(Tags.NewSeqNo, next).Set(Tags.GapFillFlag, true).Bytes));
    }

    /// <summary>The stored SendingTime becomes the OrigSendingTime, and all else stays.</summary>
    private void QueueAgain(ReadOnlySpan<byte> stored)
    {
        var fields = stored[(stored.IndexOf("\u000135="u8) + 1)..^FixFraming.TrailerSize];
        var sent = fields.IndexOf("\u000152="u8) + 1;
        _header.Clear();
        _header.Add(fields[..sent]).Set(Tags.PossDupFlag, true).Set(Tags.SendingTime, Now).Add("122"u8);
        Queue(Frame(fields[(sent + "52".Length)..]));
    }

    private FixWriter BeginHeader(string type, ulong number, DateTime? now = null)
    {
        _header.Clear();
        return _header.Set(Tags.MsgType, type).Set(Tags.MsgSeqNum, number).Set(Tags.SenderCompID, logon.Target)
            .Set(Tags.SendingTime, now ?? Now).Set(Tags.TargetCompID, logon.User);
    }

    private ReadOnlySpan<byte> Frame(ReadOnlySpan<byte> body)
    {
        _framed.Clear();
        return FixFraming.Append(_framed, _header.Bytes, body);
    }

    private void Queue(ReadOnlySpan<byte> framed)
    {
        connection.Send(framed);
        Queued++;
    }
}
