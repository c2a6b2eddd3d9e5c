namespace Ante.Gateway;

/// <summary>Keeps a request that comes late from trading at prices that its sender never saw.</summary>
internal static class Staleness
{
    /// <summary>A cancel of one order, or of quotes, is worth carrying out however late.</summary>
    public static bool AppliesTo(string type) => type is not (MsgType.ORDER_CANCEL_REQUEST or MsgType.QUOTE_CANCEL);

    /// <summary>
    /// A message's age is from its TransactTime or OrigSendingTime to its SendingTime, so that only the client's own clock counts.
    /// </summary>
    /// <exception cref="RejectException">It is too old.</exception>
    public static void Check(ReceivedMessage message, GatewayOptions options)
    {
        var fields = message.Fields;
        var mayBeLate = message.WasHeld || fields.IsYes(Tags.PossDupFlag) || fields.IsYes(Tags.PossResend);
        if ((options.MaxOrderAge ?? (mayBeLate ? options.OutageTimeout : null)) is not { } limit || !AppliesTo(message.Type))
            return;

        // It may have waited behind a gap since its SendingTime was checked.
        var earliestNow = options.Time.GetUtcNow().UtcDateTime.AddSeconds(-FixSession.MaxSkewSeconds);
        var now = fields.Time(Tags.SendingTime) is { } sent && sent > earliestNow ? sent : earliestNow;
        foreach (var tag in (ReadOnlySpan<int>)[Tags.TransactTime, Tags.OrigSendingTime, Tags.SendingTime])
        {
            if (now - fields.Time(tag) is { } age && age > limit)
                throw new RejectException(Rejection.Stale with { Text = $"stale: by tag {tag} it is {age.TotalSeconds:0} s old" });
        }
    }
}
