namespace Ante.Messages;

/// <summary>An open series' best bid and offer changed; 0 for none. A series that opens starts from an empty one.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct Abbo(Symbol Series, Price Bid, Quantity BidSize, Price Ask, Quantity AskSize) : IEvent
{
    EventKind IEvent.Kind => EventKind.Abbo;

    Audience IEvent.Audience => Audience.Public;
}

/// <summary>
/// What an open series shows at one of its best <c>depth</c> prices changed. A size of 0 means that the price is no longer among them.
/// <c>last</c> ends a command's changes to the series. A series that enters a phase starts with no depth.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct DepthChanged(Symbol Series, Side Side, Price Price, Quantity Size, bool Last) : IEvent
{
    EventKind IEvent.Kind => EventKind.Depth;

    Audience IEvent.Audience => Audience.Depth;
}

/// <summary>A series entered a phase.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct PhaseChanged(Symbol Series, Phase Phase) : IEvent
{
    EventKind IEvent.Kind => EventKind.Phase;

    Audience IEvent.Audience => Audience.Public;
}

/// <summary>A class was listed or changed. These are all of its settings.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct ClassSettings(
    Name Class,
    TickRule Tick,
    LegalWidth LegalWidth,
    Handling Handling,
    Quantity AutoMatch,
    Quantity AutoMatchBd,
    Quantity AutoMatchCmm,
    Quantity SmallOrder,
    int ParityWeight,
    Quantity TakeSize,
    Duration TakeWindow,
    Duration RiskWindow,
    Duration QuoteAssist,
    int ImproveTicks,
    Quantity ImproveSize,
    int MatchTicks,
    Quantity MatchSize,
    CutOff Close,
    Quantity SplitSize,
    Duration SplitWindow,
    int CrossGuarantee,
    Duration LinkTimeout,
    int QuoteCap,
    Quantity MaxQty,
    long MaxValue,
    Price Collar,
    SelfTrade SelfTrade) : IEvent, IHasAppendedFields
{
    /// <summary>How its trades are shared.</summary>
    public Matching Matching { get; init; }

    /// <summary>How many prices of each side of a series it publishes; 0 for none.</summary>
    public int Depth { get; init; }

    int IHasAppendedFields.FirstBodyLength => 178;

    EventKind IEvent.Kind => EventKind.ClassSettings;

    Audience IEvent.Audience => Audience.Public;
}

/// <summary>A series was listed, and starts in this phase.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct Listed(Symbol Series, Name Class, Phase Phase) : IEvent
{
    EventKind IEvent.Kind => EventKind.Listed;

    Audience IEvent.Audience => Audience.Public;
}

/// <summary>An expired series is gone.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct Delisted(Symbol Series) : IEvent
{
    EventKind IEvent.Kind => EventKind.Delisted;

    Audience IEvent.Audience => Audience.Public;
}

/// <summary>A trading day began.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct DayStarted(Date Date, UtcOffset UtcOffset) : IEvent
{
    EventKind IEvent.Kind => EventKind.DayStarted;

    Audience IEvent.Audience => Audience.Public;
}

/// <summary>A class's underlying was reported. <c>price</c> is its last known one, or 0.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct UnderlyingChanged(Name Class, UnderlyingState State, Price Price) : IEvent
{
    EventKind IEvent.Kind => EventKind.Underlying;

    Audience IEvent.Audience => Audience.Public;
}

/// <summary>The away market was reported.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct AwayChanged(Symbol Series, Price Bid, Price Ask) : IEvent
{
    EventKind IEvent.Kind => EventKind.Away;

    Audience IEvent.Audience => Audience.Floor;
}

/// <summary>One of a strategy's <c>legs</c>, as its buyer trades it. They come just before its first <c>strategy-bbo</c>.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct StrategyLeg(long Strategy, Name Class, Symbol Series, Side Side, int Ratio, int Legs) : IEvent
{
    EventKind IEvent.Kind => EventKind.StrategyLeg;

    Audience IEvent.Audience => Audience.Public;
}

/// <summary>
/// A strategy's best resting bid and offer changed. A size of 0 means none, since a net price may be 0 or negative. When both sizes are 0
/// the strategy ends, and its number is not used again.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct StrategyBbo(long Strategy, Name Class, Price Bid, Quantity BidSize, Price Ask, Quantity AskSize) : IEvent
{
    EventKind IEvent.Kind => EventKind.StrategyBbo;

    Audience IEvent.Audience => Audience.Public;
}

/// <summary>A version of the rules was put in force.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct RulesChanged(int Version) : IEvent
{
    EventKind IEvent.Kind => EventKind.RulesChanged;

    Audience IEvent.Audience => Audience.Public;
}
