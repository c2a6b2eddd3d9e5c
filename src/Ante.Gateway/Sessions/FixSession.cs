using System.Net;
using Ante.Gateway.Fix;
using Ante.Gateway.Storage;
using QuickFix;

namespace Ante.Gateway.Sessions;

/// <summary>FIX's session layer, by QuickFIX/n: sequence numbers, validation, heartbeats, resends and gap fills.</summary>
internal sealed class FixSession(Ledger ledger, Action close) : IDisposable
{
    /// <summary>QuickFIX/n keeps whatever comes after a gap until the gap is filled, without a limit of its own.</summary>
    private const int MaxBytesPastGap = 8 << 20;

    private Session _session = null!;
    private bool _wasReset;
    private ulong? _expectedAfterLogout;
    private long _bytesPastGap;

    public MessageStore Store { get; } = new(ledger);

    /// <summary>
    /// Valid application messages, in order. Their numbers already count as received, so each must be dealt with before the next commit.
    /// </summary>
    public Queue<FixMessage> Received { get; } = [];

    public bool IsLoggedOn => _session.IsLoggedOn;

    /// <summary>The Text of the Logout that the gateway sent, if it sent one.</summary>
    public string? Farewell { get; private set; }

    public static bool IsGarbled(Exception failure) =>
        failure is InvalidMessage or MessageParseError or FormatException or OverflowException or ArgumentException;

    public void Attach(Session session) => _session = session;

    public void Connect(IResponder connection) => _session.SetResponder(connection);

    /// <summary>Numbers and keeps a message. It also goes to the client if there is one by now.</summary>
    public void Send(FixMessage message) => _session.Send(message);

    /// <exception cref="ProtocolViolationException">The session cannot go on.</exception>
    public void Take(string message)
    {
        var expected = Store.NextTargetMsgSeqNum;
        try
        {
            _session.Next(message);
        }
        catch (Exception failure) when (IsGarbled(failure))
        {
            // FIX ignores such a message. The next one shows a gap, and the client sends it again.
        }
        catch (QuickFIXException failure)
        {
            throw new ProtocolViolationException(failure.Message);
        }

        if (_expectedAfterLogout is { } number)
            Store.NextTargetMsgSeqNum = number;
        _bytesPastGap = Store.NextTargetMsgSeqNum == expected ? _bytesPastGap + message.Length : 0;
        if (_bytesPastGap > MaxBytesPastGap)
            throw new ProtocolViolationException($"message {expected} has not come, and {MaxBytesPastGap >> 20} MiB of others have");
    }

    /// <summary>Sends the heartbeat or test request that is due, or gives up on a silent client.</summary>
    public void Tick() => _session.Next();

    public void LogOut(string cause)
    {
        _session.Logout(FixFields.FromText(cause));
        _session.Next();
    }

    public void OnAdminReceived(FixMessage message)
    {
        var type = FixFields.TypeOf(message);
        if (type == MsgType.LOGON)
            _wasReset = message.Find(Tags.ResetSeqNumFlag) == "Y";

        // QuickFIX/n counts a Logout whatever its number, which after a gap would pass over the first missing message.
        if (type == MsgType.LOGOUT && message.Header.GetULong(Tags.MsgSeqNum) != Store.NextTargetMsgSeqNum)
            _expectedAfterLogout = Store.NextTargetMsgSeqNum;
    }

    public void OnAdminSending(FixMessage message)
    {
        var type = FixFields.TypeOf(message);
        if (type == MsgType.LOGON && _wasReset)
            message.Set(Tags.ResetSeqNumFlag, true);
        if (type == MsgType.LOGOUT)
            Farewell ??= message.Find(Tags.Text) ?? "logged out";
    }

    public void Dispose() => close();
}
