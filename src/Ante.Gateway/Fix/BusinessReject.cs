using BusinessRejectReason = QuickFix.Fields.BusinessRejectReason;

namespace Ante.Gateway;

/// <summary>Rejects a valid message that has no reject message of its own in FIX.</summary>
internal static class BusinessReject
{
    public static FixWriter Unsupported(ReceivedMessage message) =>
        Of(message, BusinessRejectReason.UNSUPPORTED_MESSAGE_TYPE, "Unsupported Message Type");

    public static FixWriter Of(ReceivedMessage message, Rejection rejection) => Of(
        message,
        rejection.Reason switch
        {
            RejectReason.NotPermitted => BusinessRejectReason.NOT_AUTHORIZED,
            RejectReason.UnknownSeries => BusinessRejectReason.UNKNOWN_SECURITY,
            _ => BusinessRejectReason.OTHER,
        },
        rejection.Text);

    private static FixWriter Of(ReceivedMessage message, int reason, string text) =>
        new FixWriter(MsgType.BUSINESS_MESSAGE_REJECT, Routes.BackFrom(message.Fields))
            .Set(Tags.RefSeqNum, message.Fields[Tags.MsgSeqNum])
            .Set(Tags.Text, text)
            .Set(Tags.RefMsgType, message.Type)
            .Set(Tags.BusinessRejectReason, reason);
}
