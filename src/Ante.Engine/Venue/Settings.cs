namespace Ante.Engine.Venue;

/// <summary>The defaults and ranges of a class's settings.</summary>
internal static class Settings
{
    public static ClassSettings Defaults(Name name) => new(
        name,
        TickRule.Standard,
        LegalWidth.Table,
        Handling.Manual,
        AutoMatch: 100,
        AutoMatchBd: 100,
        AutoMatchCmm: 100,
        SmallOrder: 5,
        ParityWeight: 50,
        TakeSize: 10,
        TakeWindow: Duration.FromSeconds(5),
        RiskWindow: Duration.FromSeconds(5),
        QuoteAssist: Duration.FromSeconds(30),
        ImproveTicks: 0,
        ImproveSize: 0,
        MatchTicks: 0,
        MatchSize: 0,
        Close: new CutOff(Duration.FromSeconds(((16 * 60) + 2) * 60)),
        SplitSize: 100,
        SplitWindow: Duration.FromSeconds(30),
        CrossGuarantee: 40,
        LinkTimeout: Duration.FromSeconds(20),
        QuoteCap: 0,
        MaxQty: 0,
        MaxValue: 0,
        Collar: default,
        SelfTrade.Allow);

    public static ClassSettings Changed(in ClassSettings old, in SetClass change) => new(
        old.Class,
        change.Tick.Or(old.Tick),
        change.LegalWidth.Or(old.LegalWidth),
        change.Handling.Or(change.Matching.Or(old.Matching) == Matching.Ante ? old.Handling : Handling.Auto),
        change.AutoMatch.Or(old.AutoMatch),
        change.AutoMatchBd.Or(old.AutoMatchBd),
        change.AutoMatchCmm.Or(old.AutoMatchCmm),
        change.SmallOrder.Or(old.SmallOrder),
        change.ParityWeight.Or(old.ParityWeight),
        change.TakeSize.Or(old.TakeSize),
        change.TakeWindow.Or(old.TakeWindow),
        change.RiskWindow.Or(old.RiskWindow),
        change.QuoteAssist.Or(old.QuoteAssist),
        change.ImproveTicks.Or(old.ImproveTicks),
        change.ImproveSize.Or(old.ImproveSize),
        change.MatchTicks.Or(old.MatchTicks),
        change.MatchSize.Or(old.MatchSize),
        change.Close.Or(old.Close),
        change.SplitSize.Or(old.SplitSize),
        change.SplitWindow.Or(old.SplitWindow),
        change.CrossGuarantee.Or(old.CrossGuarantee),
        change.LinkTimeout.Or(old.LinkTimeout),
        change.QuoteCap.Or(old.QuoteCap),
        change.MaxQty.Or(old.MaxQty),
        change.MaxValue.Or(old.MaxValue),
        change.Collar.Or(old.Collar),
        change.SelfTrade.Or(old.SelfTrade))
    {
        Matching = change.Matching.Or(old.Matching),
        Depth = change.Depth.Or(change.Matching.Or(old.Matching) == Matching.Ante ? 0 : old.Depth),
    };

    public static bool AreValid(in ClassSettings s) =>
        (s.Tick == TickRule.Standard || s.Tick == TickRule.Penny || s.Tick.Step.IsValid())
        && (s.LegalWidth == LegalWidth.Table || s.LegalWidth == LegalWidth.Off || s.LegalWidth.Amount.IsValid())
        && s.Handling is Handling.Manual or Handling.Auto
        && s is { Matching: Matching.Ante, Depth: 0 } or { Matching: Matching.PriceTime or Matching.ProRata, Handling: Handling.Auto }
        && s.Depth is >= 0 and <= Limits.DepthLevels
        && AreSizes(s.AutoMatch, s.AutoMatchBd, s.AutoMatchCmm, s.SmallOrder, s.TakeSize, s.ImproveSize, s.MatchSize, s.SplitSize)
        && AreWithinADay(s.TakeWindow, s.RiskWindow, s.QuoteAssist, s.SplitWindow, s.LinkTimeout)
        && (s.Close == CutOff.Off || AreWithinADay(s.Close.SinceMidnight))
        && s is { ParityWeight: >= 0 and <= 100, ImproveTicks: >= 0 and <= Limits.Ticks, MatchTicks: >= 0 and <= Limits.Ticks }
        && s is { SplitSize.Contracts: >= 100, CrossGuarantee: 20 or 40, QuoteCap: >= 0 }
        && LimitsOf(s).IsValid;

    public static OrderLimits LimitsOf(in ClassSettings settings) =>
        new(settings.MaxQty, settings.MaxValue, settings.Collar, settings.SelfTrade);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quantity AutoMatchFor(this in ClassSettings settings, Account account) =>
        account == Account.Customer ? settings.AutoMatch : account == Account.BrokerDealer ? settings.AutoMatchBd : settings.AutoMatchCmm;

    private static bool AreSizes(params ReadOnlySpan<Quantity> sizes) => !sizes.ContainsAnyExceptInRange(0, Quantity.Max);

    private static bool AreWithinADay(params ReadOnlySpan<Duration> durations)
    {
        foreach (var duration in durations)
        {
            if ((ulong)duration.Nanoseconds > (ulong)Duration.Day.Nanoseconds)
                return false;
        }

        return true;
    }
}
