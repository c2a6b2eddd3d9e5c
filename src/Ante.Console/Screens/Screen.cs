using Ante.Valuation;

namespace Ante.WebConsole;

/// <summary>Which frame a page asks for, and which version of the chain it already has.</summary>
internal sealed record ScreenQuery
{
    public string? Page { get; init; }

    public Name Class { get; init; }

    public Symbol Series { get; init; }

    /// <summary>Whose blotter; only staff may name another's.</summary>
    public Name Member { get; init; }

    public bool WantsClassTape { get; init; }

    public bool WantsStrategies { get; init; }

    /// <summary>The expiries in view in the chain. Greeks and the member's own marks are sent only for these.</summary>
    public IReadOnlySet<Date> Expiries { get; init; } = new HashSet<Date>();

    /// <summary>What the open ticket holds.</summary>
    public IReadOnlyList<Leg> Legs { get; init; } = [];

    /// <summary><c>ticket</c> or <c>positions</c>, if the page shows a payoff.</summary>
    public string? Payoff { get; init; }

    /// <summary>With <see cref="Since"/>, names the chain that the page holds, so that only changed rows are sent.</summary>
    public string? Listing { get; init; }

    public long Since { get; init; }

    /// <summary>In replay, go to this input.</summary>
    public long? Seq { get; init; }

    /// <summary>In replay, go to the input that caused this trade.</summary>
    public long? Trade { get; init; }

    /// <summary>In replay, go to the last input of this millisecond.</summary>
    public Timestamp? Time { get; init; }
}

/// <summary>One frame of a page. The page asks for the next when it has drawn this one, so nothing queues up for a slow browser.</summary>
internal sealed record Screen
{
    /// <summary>Why this is not the market as it is now, if it is not.</summary>
    public string? Problem { get; init; }

    public Timestamp Now { get; init; }

    public UtcOffset UtcOffset { get; init; }

    public Date? Today { get; init; }

    /// <summary>Set if the day's earlier trades are unknown, so that volume and change count from this time.</summary>
    public Timestamp? HistoryFrom { get; init; }

    public ClassPanel? Class { get; init; }

    public ChainPanel? Chain { get; init; }

    /// <summary>By series, for one share, at the middle of the ABBO.</summary>
    public Dictionary<string, Greeks>? Greeks { get; init; }

    public Dictionary<string, OwnMarks>? Own { get; init; }

    public SeriesPanel? Series { get; init; }

    public StrategyLine[]? Strategies { get; init; }

    /// <summary>That of the ticket's legs, if spreads rest in it.</summary>
    public StrategyLine? Strategy { get; init; }

    public Payoff? Payoff { get; init; }

    public PositionsPanel? Positions { get; init; }

    public IReadOnlyList<Print> Tape { get; init; } = [];

    public IReadOnlyList<MemberLine> Members { get; init; } = [];

    public BlotterPanel? Blotter { get; init; }

    public DeskPanel? Desk { get; init; }

    public OperatorPanel? Operator { get; init; }

    public ReplayPanel? Replay { get; init; }
}

/// <summary>A market maker's assignment in one class.</summary>
internal sealed record PostLine(Name Class, AssignmentStatus Status, bool AtPost);

internal sealed record MemberLine(Name Id, Role Role, bool IsKilled, PostLine[] Posts)
{
    public static MemberLine Of(MemberState member) => new(
        member.Name,
        member.Role,
        member.IsKilled,
        [.. member.Assignments.Select(assignment => new PostLine(assignment.Key, assignment.Value, member.IsAtPost(assignment.Key)))]);
}

/// <summary><c>Previous</c> is the price that a change on the day is measured from, here and in a <see cref="ChainRow"/>.</summary>
internal sealed record ClassPanel(
    Name Id, UnderlyingState? Underlying, Price Price, Price Previous, bool IsQuoteAssistOff, Dictionary<string, string> Settings);

/// <summary>The whole chain if <c>Classes</c> is given, else the rows that changed.</summary>
internal sealed record ChainPanel(
    string Listing, long Version, IReadOnlyList<Name>? Classes, IReadOnlyList<Name>? SpreadClasses, IReadOnlyList<ChainRow> Rows);

internal sealed record ChainRow(
    Symbol Series, Phase Phase, Price Bid, Quantity BidSize, Price Ask, Quantity AskSize, Price Last, Price Previous, long Volume);

internal sealed record SeriesPanel(ChainRow Row, IReadOnlyList<Print> Trades, IReadOnlyList<QuotePoint> Quotes, Depth? Depth);

/// <summary>The replay's place, the input that led there, and its events. <c>Activity</c> counts trades in equal runs of inputs.</summary>
internal sealed record ReplayPanel(
    long First, long Last, long Seq, string? Input, IReadOnlyList<string> Events, long? TradeBefore, long? TradeAfter, int[] Activity);
