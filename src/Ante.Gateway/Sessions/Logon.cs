using System.Net;
using Ante.Wire;

namespace Ante.Gateway;

/// <summary>A connection's first message, which is read before its session is opened.</summary>
internal sealed class Logon
{
    public const string TradingCompId = "ANTE";
    public const string DropCopyCompId = "ANTE-COPY";

    private const int MaxHeartbeatSeconds = 300;

    private readonly string _version;
    private readonly DateTime _arrival;
    private readonly TimeOnly? _dailyReset;

    /// <exception cref="ProtocolViolationException">It is not a Logon.</exception>
    public Logon(ReadOnlySpan<byte> bytes, DateTime now, TimeOnly? dailyReset)
    {
        if (!Message.TryRead(bytes))
            throw new ProtocolViolationException(FixFraming.ProblemWith(bytes));
        if (Message.Type != MsgType.LOGON)
            throw new ProtocolViolationException("the first message is not a Logon");

        (_version, _arrival, _dailyReset) = (Fields.Find(Tags.BeginString)!, now, dailyReset);
        if (_version is not ("FIX.4.0" or "FIX.4.1" or "FIX.4.2" or "FIX.4.3" or FixFraming.Version or "FIXT.1.1"))
            throw new ProtocolViolationException($"a message must begin with 8={FixFraming.Version}");
        if ((Fields.Find(Tags.SenderCompID), Fields.Find(Tags.TargetCompID), Message.Number) is not ({ } user, { } target, { } number))
            throw new ProtocolViolationException("the Logon lacks SenderCompID (49), TargetCompID (56) or MsgSeqNum (34)");
        (User, Target, Number) = (user, target, number);
    }

    public ReceivedMessage Message { get; } = new();

    public string User { get; }

    public string Target { get; }

    public ulong Number { get; }

    public string? Password => Fields.Find(Tags.Password);

    public bool IsCopy => Target == DropCopyCompId;

    public TimeSpan Heartbeat => TimeSpan.FromSeconds(Math.Min(Fields.Number(Tags.HeartBtInt) ?? 0, MaxHeartbeatSeconds + 1));

    /// <summary>The daemon reads user names in any letter case, so two spellings are one session.</summary>
    public string FolderName => $"{Uri.EscapeDataString(User.ToLowerInvariant())}.{(IsCopy ? "copy" : "session")}";

    /// <summary>What is wrong with it, apart from the password.</summary>
    public string? Problem =>
        _version != FixFraming.Version ? $"BeginString (8) must be {FixFraming.Version}, not {_version}"
        : Target is not (TradingCompId or DropCopyCompId)
            ? $"TargetCompID (56) must be {TradingCompId}, or {DropCopyCompId} for a drop copy"
        : User.Contains(' ') || Fields.Find(Tags.Username) != User ? "SenderCompID (49) and Username (553) must both be the user"
        : Password is null ? "Password (554) is missing"
        : Heartbeat.TotalSeconds is < 1 or > MaxHeartbeatSeconds ? $"HeartBtInt (108) must be from 1 to {MaxHeartbeatSeconds}"
        : Message.Fault is { } fault ? $"{fault.Text}{(fault.Tag is { } tag ? $": {tag}" : "")}"
        : Fields.Code(Tags.EncryptMethod) != '0' ? "EncryptMethod (98) must be 0; use TLS"
        : !FixSession.IsTimely(Fields, _arrival) ? $"SendingTime (52) is more than {FixSession.MaxSkewSeconds} s from the gateway's clock"
        : null;

    private Fields Fields => Message.Fields;

    public static bool IsFolderName(string name) => Path.GetExtension(name) is ".copy" or ".session";

    /// <summary>
    /// Whether it begins the sequence numbers again. An engine with a daily schedule does that without ResetSeqNumFlag, so a low number on
    /// a later date counts too. It need not be 1: Logons may have failed, and QuickFIX C++ spends 1 on a Logon that it never sends. One
    /// that is nearer the number expected than 1 is from a client that has lost some messages. The dates are the client's own, so its
    /// clock need not agree with the gateway's at midnight.
    /// </summary>
    public bool Resets(SessionProgress progress) =>
        Fields.IsYes(Tags.ResetSeqNumFlag)
        || (Number >= 1 && (_dailyReset is not null || 2 * Number <= progress.NextIn + 1)
            && progress.SequenceDate.Days > 0 && FixSession.DateOf(Fields, _dailyReset).Days > progress.SequenceDate.Days);

    /// <summary>
    /// A Logout that gives the cause, or nothing unless the Logon's MsgSeqNum is 1. A client in mid-sequence would count the Logout as the
    /// session's next message and skip the real one, which may be a fill. A client of another version has no session here.
    /// </summary>
    public ReadOnlySpan<byte> RejectingLogout(string cause)
    {
        var logout = new FixWriter("").Set(Tags.MsgType, MsgType.LOGOUT).Set(Tags.MsgSeqNum, 1).Set(Tags.SenderCompID, Target)
            .Set(Tags.SendingTime, _arrival).Set(Tags.TargetCompID, User).Add(Routes.BackFrom(Fields))
            .Set(Tags.Text, FieldValues.FromText(cause));
        return Number == 1 || _version != FixFraming.Version ? FixFraming.Append(new SocketBuffer(256), logout.Bytes, [], _version) : [];
    }
}
