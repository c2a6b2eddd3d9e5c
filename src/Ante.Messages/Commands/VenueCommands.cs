namespace Ante.Messages;

/// <summary>An operator lists a class, or changes the settings that are given.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct SetClass(
    Name Id,
    Optional<TickRule> Tick = default,
    Optional<LegalWidth> LegalWidth = default,
    Optional<Handling> Handling = default,
    Optional<Quantity> AutoMatch = default,
    Optional<Quantity> AutoMatchBd = default,
    Optional<Quantity> AutoMatchCmm = default,
    Optional<Quantity> SmallOrder = default,
    Optional<int> ParityWeight = default,
    Optional<Quantity> TakeSize = default,
    Optional<Duration> TakeWindow = default,
    Optional<Duration> RiskWindow = default,
    Optional<Duration> QuoteAssist = default,
    Optional<int> ImproveTicks = default,
    Optional<Quantity> ImproveSize = default,
    Optional<int> MatchTicks = default,
    Optional<Quantity> MatchSize = default,
    Optional<CutOff> Close = default,
    Optional<Quantity> SplitSize = default,
    Optional<Duration> SplitWindow = default,
    Optional<int> CrossGuarantee = default,
    Optional<Duration> LinkTimeout = default,
    Optional<int> QuoteCap = default,
    Optional<Quantity> MaxQty = default,
    Optional<long> MaxValue = default,
    Optional<Price> Collar = default,
    Optional<SelfTrade> SelfTrade = default) : ICommand, IHasAppendedFields
{
    /// <summary>It changes only while no series of the class is open.</summary>
    public Optional<Matching> Matching { get; init; }

    /// <summary>How many prices of each side to publish, from 0 to 20. Only under <c>price-time</c> and <c>pro-rata</c>.</summary>
    public Optional<int> Depth { get; init; }

    int IHasAppendedFields.FirstBodyLength => 204;

    CommandKind ICommand.Kind => CommandKind.Class;
}

/// <summary>An operator lists a series. The class defaults to the symbol's root.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct ListSeries(Symbol Id, Name Class = default) : ICommand
{
    CommandKind ICommand.Kind => CommandKind.Series;
}

/// <summary>An operator registers a member.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct AddMember(Name Id, Role Role) : ICommand
{
    CommandKind ICommand.Kind => CommandKind.Member;
}

/// <summary>
/// An operator closes what was left open, delists expired series and starts a later day. In a script, <c>utc-offset</c> defaults to
/// New York's.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct StartDay(Date Date, UtcOffset UtcOffset) : ICommand
{
    CommandKind ICommand.Kind => CommandKind.StartDay;

    /// <summary>Starts a day on New York time.</summary>
    public static StartDay InNewYork(Date date) => new(date, UtcOffset.NewYork(date));
}

/// <summary>An operator halts a class or a series.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
[OneOf(nameof(Class), nameof(Series))]
public readonly record struct Halt(Name Class = default, Symbol Series = default) : ICommand
{
    CommandKind ICommand.Kind => CommandKind.Halt;
}

/// <summary>Only moves the clock, so that timers fire.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct Tick : ICommand
{
    CommandKind ICommand.Kind => CommandKind.Tick;
}

/// <summary>An operator puts a version of the rules in force, from the next command on.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct SetRules(int Version) : ICommand
{
    CommandKind ICommand.Kind => CommandKind.Rules;
}
