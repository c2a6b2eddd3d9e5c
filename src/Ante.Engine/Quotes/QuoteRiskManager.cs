namespace Ante.Engine.Quotes;

/// <summary>Widens or pulls all of a market maker's quotes in a class when they have traded too much too quickly.</summary>
internal sealed class QuoteRiskManager(
    Registry registry, RiskTrades trades, QuotePlacement placement, Joining joining, QuotePulls pulls, StepLog log, CommandContext context)
{
    private static readonly Comparison<MakerAssignment> ByRegistration = (one, other) =>
        one.Member != other.Member ? one.Member.Index - other.Member.Index : one.Class.Index - other.Class.Index;

    public RejectReason? Configure(Member sender, in Risk command)
    {
        if (registry.FindClass(command.Class) is not { } optionClass)
            return RejectReason.UnknownClass;
        if (sender.AssignmentIn(optionClass) is not { IsAssigned: true } maker)
            return RejectReason.NotAssigned;
        if (!AreValid(command))
            return RejectReason.BadSetting;

        (maker.Risk ??= new RiskCounter(trades)).Configure(command);
        return null;
    }

    public static bool AreValid(in Risk settings) =>
        new Quantity(settings.Trades).IsValidOrZero() && settings.Contracts.IsValidOrZero()
        && settings is { Ticks: >= 0 and <= Limits.Ticks, Action: RiskAction.Widen or RiskAction.Pull };

    public void CheckAll()
    {
        var hasAnyTripped = false;
        foreach (var maker in log.Counted)
            hasAnyTripped |= HasTripped(maker);

        if (hasAnyTripped)
        {
            log.Counted.Sort(ByRegistration);
            foreach (var maker in log.Counted)
            {
                if (HasTripped(maker) && maker.Risk!.SeriesTrippedIn(context.Seq) < context.Rules.SeriesTrippedInACommand)
                    Trip(maker, maker.Risk!);
            }
        }

        log.Counted.Clear();
    }

    /// <summary>The bid moves down a tick and then the offer up one, skipping a move that would make the quote illegal.</summary>
    private static BySide<Rank> Widen(BySide<Rank> quote, int ticks, in ClassSettings settings)
    {
        for (var hasMoved = true; hasMoved && ticks > 0; ticks--)
        {
            hasMoved = false;
            foreach (var side in Sides.Both)
            {
                var moved = quote;
                moved.Of(side) = quote.Of(side).Worse(settings.Tick);
                var (bid, ask) = (moved.Of(Side.Buy), moved.Of(Side.Sell));
                if (moved.Of(side).Exists && (bid.IsNone || ask.IsNone || ask.Price - bid.Price <= settings.LegalWidth.At(bid.Price)))
                    (quote, hasMoved) = (moved, true);
            }
        }

        return quote;
    }

    private bool HasTripped(MakerAssignment maker) => maker.Risk!.HasTripped(context.Now, maker.Class.Settings.RiskWindow);

    private void Trip(MakerAssignment maker, RiskCounter risk)
    {
        risk.OnTrip(context.Seq, maker.Class.Series.Count);
        context.SilentWork += maker.Class.Series.Count;
        context.Emit<RiskTripped>() = new(maker.Member.Name, maker.Class.Name, risk.Settings.Action);
        if (risk.Settings.Action == RiskAction.Pull)
        {
            pulls.Pull(maker, new Scope(maker.Class), QuoteCause.Risk);
            return;
        }

        foreach (var series in maker.Class.Series)
        {
            if (series.PeekQuote(maker).Exists)
                Restate(series, maker, risk.Settings.Ticks);
        }
    }

    private void Restate(Series series, MakerAssignment maker, int ticks)
    {
        var movesJoined = series.JoinedCount > 0 && maker.IsSpecialist;
        if (movesJoined)
            joining.Leave(series);

        var old = series.QuoteOf(maker);
        var ranks = default(BySide<Rank>);
        foreach (var side in Sides.Both)
            ranks.Of(side) = old.Sides.Of(side).Rank;
        ranks = Widen(ranks, ticks, series.Class.Settings);

        series.Withdraw(ref series.QuoteOf(maker));
        foreach (var side in Sides.Both)
        {
            placement.Place(series, maker, side, ranks.Of(side), old.Sides.Of(side).Size);
            if (ranks.Of(side).Exists)
                placement.Report(series, maker, side, QuoteCause.Risk);
        }

        if (movesJoined)
            joining.Return(series);
    }
}
