using System.Net;

namespace Ante.Gateway;

/// <summary>FIX's session layer for one connection: logon and logout, sequence numbers, gaps, rejects and heartbeats.</summary>
internal sealed class FixSession(Logon logon, SessionStore store, MessageSender sender, GatewayOptions options)
{
    public const int MaxSkewSeconds = 120;

    private static readonly TimeSpan LogoutTimeout = TimeSpan.FromSeconds(2);

    private readonly GapQueue _gap = new();
    private readonly Heartbeats _heartbeats = new(logon.Heartbeat, options.Time);

    /// <summary>The last ResendRequest is not answered until the message with this number has come.</summary>
    private ulong _askedThrough;
    private (ulong Expected, long Since) _waiting;
    private long _loggedOutAt;

    /// <summary>The message that was read last.</summary>
    public ReceivedMessage Message { get; } = new();

    /// <summary>Why the gateway has logged out or given up, if it has. Nothing more is sent after that, but for resends.</summary>
    public string? EndText { get; private set; }

    /// <summary>Whether the connection is to be closed.</summary>
    public bool HasEnded { get; private set; }

    private ulong Expected
    {
        get => store.Progress.NextIn;
        set => store.Progress.NextIn = value;
    }

    private DateTime Now => options.Time.GetUtcNow().UtcDateTime;

    /// <summary>A time is read without its fraction, so it may seem up to a second older than it is.</summary>
    public static bool IsTimely(Fields message, DateTime now) =>
        (now - message.Time(Tags.SendingTime))?.TotalSeconds is >= -MaxSkewSeconds and < MaxSkewSeconds + 1;

    /// <summary>The UTC date on which a message's day began, for days that begin at midnight or at the time given.</summary>
    public static Date DateOf(Fields message, TimeOnly? dayStart = null) =>
        DateOnly.FromDateTime(message.Time(Tags.SendingTime)!.Value.AddTicks(-dayStart?.Ticks ?? 0));

    public static string TooLow(ulong expected, ulong number) => $"MsgSeqNum too low, expecting {expected} but received {number}";

    /// <summary>A client whose first Logon of the day was refused has counted the Logout as message 1, so that number is skipped.</summary>
    public void Reset(ReceivedMessage message)
    {
        var first = message.Number > 1 && !message.Fields.IsYes(Tags.ResetSeqNumFlag) ? 2u : 1u;
        store.Commit();
        store.Log.ForgetMessages();
        (Expected, store.Progress.NextOut, store.Progress.SequenceDate, _askedThrough) = (1, first, default, 0);
        store.Progress.Resets++;
        _gap.Clear();
    }

    /// <summary>Answers a Logon. With NextExpectedMsgSeqNum (789), each side resends what the other lacks without being asked.</summary>
    public void Accept(ReceivedMessage message)
    {
        var (number, wanted) = (message.Number!.Value, message.Fields.Number(Tags.NextExpectedMsgSeqNum));
        (sender.IsConnected, store.Progress.Route) = (true, Routes.BackFrom(message.Fields));
        if (number < Expected || wanted > store.Progress.NextOut)
        {
            End(number < Expected ? TooLow(Expected, number)
                : $"NextExpectedMsgSeqNum (789) is {wanted}, but the next message is {store.Progress.NextOut}");
            return;
        }

        if (store.Progress.SequenceDate == default)
            store.Progress.SequenceDate = DateOf(message.Fields, options.DailyReset);
        var (isInTurn, hasMissed) = (number == Expected, wanted < store.Progress.NextOut);
        Expected += isInTurn ? 1u : 0;
        var answer = new FixWriter(MsgType.LOGON).Set(Tags.EncryptMethod, 0).Set(Tags.HeartBtInt, (int)logon.Heartbeat.TotalSeconds);
        if (message.Fields.IsYes(Tags.ResetSeqNumFlag))
            answer.Set(Tags.ResetSeqNumFlag, true);
        sender.Send(wanted is null ? answer : answer.Set(Tags.NextExpectedMsgSeqNum, Expected));
        if (hasMissed)
            sender.Resend(wanted!.Value, ulong.MaxValue);
        if (!isInTurn)
            Hold(number, [], isAsked: wanted is not null);
    }

    /// <summary>A message that came past a gap and is now in turn, if there is one. Pass it to <see cref="ReceiveHeld"/>.</summary>
    public byte[]? TakeHeld() => _gap.Take(Expected);

    /// <summary>As <see cref="Receive"/>.</summary>
    public bool ReceiveHeld(byte[] bytes)
    {
        if (bytes.Length > 0)
            return Message.TryRead(bytes, wasHeld: true) && ReceiveInTurn();
        Expected++;
        return false;
    }

    /// <summary>
    /// Returns true if <see cref="Message"/> is then a valid application message. It already counts as received, so handle it before the
    /// next commit.
    /// </summary>
    /// <exception cref="ProtocolViolationException">The session cannot go on.</exception>
    public bool Receive(ReadOnlySpan<byte> bytes)
    {
        // A garbled message is ignored: the next one shows a gap, and the client resends it.
        var isIntact = Message.TryRead(bytes);
        options.Metrics.Add(isIntact ? GatewayCounter.MessagesReceived : GatewayCounter.GarbledMessages);
        if (!isIntact)
        {
            _heartbeats.OnGarbled();
            return false;
        }

        _heartbeats.OnReceived();
        if (!IsOfThisSession(out var number))
            return false;
        if (Message.Fault is null && ActsOutOfTurn(number))
            return false;

        if (number > Expected)
            Hold(number, bytes, isAsked: false);
        else if (number == Expected)
            return ReceiveInTurn();
        else if (!Message.Fields.IsYes(Tags.PossDupFlag))
            End(TooLow(Expected, number));
        else
            CheckDuplicate();
        return false;
    }

    /// <summary>Sends what is due. Time in which the gateway does not read is not the client's silence.</summary>
    public void Tick(bool isReading)
    {
        if (!isReading)
            _heartbeats.OnReceived();
        if (EndText is not null)
        {
            HasEnded |= options.Time.GetElapsedTime(_loggedOutAt) >= LogoutTimeout;
            return;
        }

        switch (_heartbeats.Check(sender.Queued))
        {
            case Heartbeats.Due.Heartbeat when !sender.HasMore:
                sender.Send(new FixWriter(MsgType.HEARTBEAT));
                break;
            case Heartbeats.Due.TestRequest:
                sender.Send(new FixWriter(MsgType.TEST_REQUEST).Set(Tags.TestReqID, "TEST"));
                break;
            case Heartbeats.Due.Disconnect:
                (EndText, HasEnded) = ("the client did not answer a TestRequest", true);
                return;
        }

        // A resend can be garbled too, so a gap that has not moved for a heartbeat's interval is asked for again.
        if (_gap.IsEmpty || _waiting.Expected != Expected || !isReading)
            _waiting = (Expected, options.Time.GetTimestamp());
        else if (options.Time.GetElapsedTime(_waiting.Since) >= logon.Heartbeat)
            AskForResend();
    }

    /// <summary>Sends a Logout, and waits a little for the client's.</summary>
    public void LogOut(string cause, bool isTold = true)
    {
        if (EndText is not null)
            return;
        (EndText, _loggedOutAt) = (cause, options.Time.GetTimestamp());
        sender.Send(new FixWriter(MsgType.LOGOUT).Set(Tags.Text, isTold ? FieldValues.FromText(cause) : null));
    }

    private void End(string cause, bool isTold = true)
    {
        LogOut(cause, isTold);
        HasEnded = true;
    }

    /// <summary>Checks what must be right whatever the message's number.</summary>
    private bool IsOfThisSession(out ulong number)
    {
        var fields = Message.Fields;
        number = Message.Number ?? 0;
        if (!fields[Tags.BeginString].SequenceEqual("FIX.4.4"u8))
        {
            Expected += number == Expected ? 1u : 0;
            LogOut($"Incorrect BeginString ({fields.Find(Tags.BeginString)})");
            return false;
        }

        if (Message.Number is null)
        {
            End("MsgSeqNum (34) is missing, or is not a number");
            return false;
        }

        var fault = Differs(Tags.SenderCompID, logon.User) || Differs(Tags.TargetCompID, logon.Target) ? SessionFault.WrongCompId
            : Message.Fault is null && !IsTimely(fields, Now) ? SessionFault.WrongTime
            : null;
        if (fault is null)
            return true;

        Expected += number == Expected ? 1u : 0;
        RejectAndLogOut(fault);
        return false;

        bool Differs(int tag, string name) => fields[tag] is { IsEmpty: false } given && !System.Text.Ascii.Equals(given, name);
    }

    /// <summary>Acts on the messages that do not wait for their turn, and returns true if this is one.</summary>
    private bool ActsOutOfTurn(ulong number)
    {
        var fields = Message.Fields;
        switch (Message.Type)
        {
            case MsgType.LOGOUT:
                Expected += number == Expected ? 1u : 0;
                End("logged out", isTold: false);
                return true;
            case MsgType.SEQUENCE_RESET when !fields.IsYes(Tags.GapFillFlag):
                MoveTo(fields.Number(Tags.NewSeqNo));
                return true;
            case MsgType.LOGON when fields.IsYes(Tags.ResetSeqNumFlag) && EndText is null:
                Reset(Message);
                Accept(Message);
                return true;
            case MsgType.RESEND_REQUEST when number >= Expected || !fields.IsYes(Tags.PossDupFlag):
                // Both sides may have a gap, and each would wait for the other.
                var last = fields.Number(Tags.EndSeqNo) is > 0 and var stated ? stated : ulong.MaxValue;
                sender.Resend(fields.Number(Tags.BeginSeqNo) ?? ulong.MaxValue, last);
                if (number > Expected)
                    Hold(number, [], isAsked: false);
                Expected += number == Expected ? 1u : 0;
                return true;
            default:
                return false;
        }
    }

    private bool ReceiveInTurn()
    {
        var fields = Message.Fields;
        Expected++;
        if (Message.Fault is { } fault)
        {
            Reject(fault);
            return false;
        }

        if (fields.IsYes(Tags.PossDupFlag) && !CheckDuplicate())
            return false;

        switch (Message.Type)
        {
            case MsgType.TEST_REQUEST when EndText is null:
                sender.Send(new FixWriter(MsgType.HEARTBEAT, Routes.BackFrom(fields)).Echo(fields, Tags.TestReqID));
                return false;
            case MsgType.SEQUENCE_RESET:
                MoveTo(fields.Number(Tags.NewSeqNo));
                return false;
            case MsgType.LOGON:
                LogOut("the session is logged on already");
                return false;

            // A reject is never answered: two engines that answered each other's would never stop.
            case MsgType.HEARTBEAT or MsgType.TEST_REQUEST or MsgType.REJECT or MsgType.BUSINESS_MESSAGE_REJECT:
                return false;
            default:
                return true;
        }
    }

    /// <summary>Checks the times of a message that has PossDupFlag. Engines leave OrigSendingTime out of a gap fill.</summary>
    private bool CheckDuplicate()
    {
        var first = Message.Fields.Time(Tags.OrigSendingTime);
        if (Message.Type == MsgType.SEQUENCE_RESET || first <= Message.Fields.Time(Tags.SendingTime))
            return true;

        if (first is null)
            Reject(SessionFault.Missing(Tags.OrigSendingTime));
        else
            RejectAndLogOut(SessionFault.WrongTime);
        return false;
    }

    private void MoveTo(ulong? next)
    {
        if (next >= Expected)
            Expected = next.Value;
        else
            Reject(SessionFault.NumberTooLow);
    }

    private void Hold(ulong number, ReadOnlySpan<byte> message, bool isAsked)
    {
        _gap.Add(number, message, Expected);
        if (isAsked)
            _askedThrough = number;
        else if (Expected > _askedThrough)
            AskForResend();
    }

    private void AskForResend()
    {
        (_askedThrough, _waiting) = (_gap.Last, (Expected, options.Time.GetTimestamp()));
        if (EndText is null)
            sender.Send(new FixWriter(MsgType.RESEND_REQUEST).Set(Tags.BeginSeqNo, Expected).Set(Tags.EndSeqNo, 0));
    }

    private void Reject(SessionFault fault)
    {
        var reject = new FixWriter(MsgType.REJECT, Routes.BackFrom(Message.Fields))
            .Set(Tags.RefSeqNum, Message.Number!.Value).Set(Tags.Text, fault.Text);
        if (fault.Tag is { } tag)
            reject.Set(Tags.RefTagID, tag);
        sender.Send(reject.Set(Tags.RefMsgType, Message.Type).Set(Tags.SessionRejectReason, fault.Reason));
    }

    private void RejectAndLogOut(SessionFault fault)
    {
        Reject(fault);
        LogOut(fault.Text, isTold: false);
    }
}
