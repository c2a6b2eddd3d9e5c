using Ante.Gateway.Storage;
using QuickFix.Store;

namespace Ante.Gateway.Sessions;

/// <summary>Puts QuickFIX/n's sequence numbers and sent messages into the session's own commits.</summary>
internal sealed class MessageStore(Ledger ledger) : IMessageStore
{
    public ulong NextSenderMsgSeqNum
    {
        get => ledger.Position.NextOut;
        set => ledger.Position.NextOut = value;
    }

    public ulong NextTargetMsgSeqNum
    {
        get => ledger.Position.NextIn;
        set => ledger.Position.NextIn = value;
    }

    /// <summary>A session has no schedule, so this is never compared with anything.</summary>
    public DateTime? CreationTime => DateTime.UnixEpoch;

    /// <summary>Whether a message has been numbered since the flag was cleared. It may not leave before a commit.</summary>
    public bool HasNumbered { get; set; }

    public void Get(ulong startSeqNum, ulong endSeqNum, List<string> messages) =>
        messages.AddRange(ledger.Log.Messages(startSeqNum, endSeqNum));

    public bool Set(ulong msgSeqNum, string msg)
    {
        // A resend fills the gaps that these leave: old market data would mislead, and the rest are the session's own talk.
        var type = FixMessage.GetMsgType(msg);
        var isPassing = FixMessage.IsAdminMsgType(type)
            || type is MsgType.MARKET_DATA_SNAPSHOT_FULL_REFRESH or MsgType.MARKET_DATA_INCREMENTAL_REFRESH or MsgType.SECURITY_LIST;
        if (!isPassing)
            ledger.Log.AddMessage(msgSeqNum, msg);
        return HasNumbered = true;
    }

    public void IncrNextSenderMsgSeqNum() => NextSenderMsgSeqNum++;

    public void IncrNextTargetMsgSeqNum() => NextTargetMsgSeqNum++;

    public void Reset()
    {
        (NextSenderMsgSeqNum, NextTargetMsgSeqNum) = (1, 1);
        ledger.Position.Resets++;
        ledger.Log.ForgetMessages();
    }

    public void Refresh()
    {
    }

    public void Dispose()
    {
    }
}
