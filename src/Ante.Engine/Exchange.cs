using Ante.Engine.Snapshots;

namespace Ante.Engine;

/// <summary>The rulebook as a state machine: the same commands always give the same events. It is for one thread at a time.</summary>
public sealed class Exchange
{
    private readonly State _state;
    private readonly CommandContext _context;
    private readonly Registry _registry;
    private readonly Rulebook _rules;
    private readonly Prefetcher _prefetcher;

    /// <summary>Makes an exchange under the latest rules, with nothing listed, whose only member is the built-in operator.</summary>
    public Exchange()
        : this(new State())
    {
    }

    /// <summary>The same under a given version of the rules, to repeat commands that were first applied under it.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The version is not from 1 to <see cref="RulesVersion"/>.</exception>
    public Exchange(int rulesVersion)
        : this() => _context.Rules = RulesVersions.Find(rulesVersion)
            ?? throw new ArgumentOutOfRangeException(nameof(rulesVersion), rulesVersion, $"this release has versions 1 to {RulesVersion}");

    internal Exchange(State state)
    {
        (_state, _context, _registry) = (state, state.Context, state.Registry);
        (_rules, _prefetcher) = (new Rulebook(_state), new Prefetcher(_registry));
        Views = new Views(_state);
    }

    /// <summary>The latest version of the rules. It rises whenever a release would give other events for the same commands.</summary>
    public static int RulesVersion => RulesVersions.Latest.Number;

    /// <summary>The version of the rules that the next command will meet. <see cref="SetRules"/> changes it.</summary>
    public int RulesInForce => _context.Rules.Number;

    /// <summary>How many commands have been applied.</summary>
    public long Seq => _context.Seq;

    /// <summary>How many events they gave.</summary>
    public long EventCount => _context.LastEvent;

    /// <summary>The time of the latest command.</summary>
    public Timestamp Now => _context.Now;

    /// <summary>The trading day; its date is zero before the first.</summary>
    public StartDay Today => _registry.Today;

    /// <summary>
    /// When the next timer falls due. It fires with the first command at or past that time, such as a <see cref="Tick"/>.
    /// </summary>
    public Timestamp? NextDeadline => _state.Timers.NextDue <= Limits.LatestTime ? _state.Timers.NextDue : null;

    internal Views Views { get; }

    /// <summary>The live orders of all members.</summary>
    internal int LiveOrders => _state.Orders.Count;

    internal int RestingSpreads => _state.Spreads.Count;

    internal int WaitingTakes => _state.Takes.Count;

    /// <summary>The live orders that a member with no quota of its own may have; 0 if no default is set.</summary>
    internal int DefaultOrderQuota => _registry.DefaultQuotas.Orders;

    /// <summary>The same for a member's waiting takes in one series.</summary>
    internal int DefaultTakeQuota => _registry.DefaultQuotas.Takes;

    /// <summary>Receives each allocation with its arithmetic, while it is set.</summary>
    internal List<TracedAllocation>? Trace
    {
        get => _rules.Tracer.Trace;
        set => _rules.Tracer.Trace = value;
    }

    /// <summary>The same for the legs' prices of each trade between spreads.</summary>
    internal List<TracedLegPrices>? LegPriceTrace
    {
        get => _rules.Tracer.LegPrices;
        set => _rules.Tracer.LegPrices = value;
    }

    /// <summary>Reads what <see cref="Save"/> wrote, and no further.</summary>
    /// <exception cref="InvalidDataException">The bytes are not a saved exchange.</exception>
    public static Exchange Load(Stream stream) => new(SnapshotReader.Read(stream));

    /// <summary>Writes the whole state.</summary>
    public void Save(Stream stream) => SnapshotWriter.Write(stream, _state);

    /// <summary>
    /// The best <paramref name="levels"/> prices that one side of a series shows, best first. Before a rotation, market orders come
    /// first, at a price of 0.
    /// </summary>
    /// <exception cref="ArgumentException">The series is not listed, or <paramref name="levels"/> is negative.</exception>
    public IReadOnlyList<PriceLevel> GetDepth(Symbol series, Side side, int levels = int.MaxValue)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(levels);
        var (depth, found) = (new Depth(_state.Ladders, Listed(series), side, withHidden: false), new List<PriceLevel>());
        while (found.Count < levels && depth.MoveNext())
            found.Add(new PriceLevel(depth.Current.Rank.Price, depth.Current.Size));
        return found;
    }

    /// <summary>
    /// Every order and side of a quote in a series: the bids and then the offers, each best and oldest first, and last the orders that
    /// wait outside the Central Book, such as stops.
    /// </summary>
    /// <exception cref="ArgumentException">The series is not listed.</exception>
    public IReadOnlyList<Resting> GetResting(Symbol series)
    {
        var (view, found) = (new EventBuffer(1024), new List<Resting>());
        Views.Series(Listed(series).Symbol, view);
        foreach (var record in view)
        {
            if (record.Is<Resting>(out var resting))
                found.Add(resting);
        }

        return found;
    }

    /// <summary>Applies a command and adds its events to the buffer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(CommandRecord command, EventBuffer events)
    {
        if (_context.Events != events)
            _context.Events = events;
        Apply(command);
    }

    /// <summary>Applies commands that lie back to back. The events are the same as one by one, and it is faster.</summary>
    public void ApplyAll(ReadOnlySpan<byte> commands, EventBuffer events) => ApplyUntil(long.MaxValue, commands, events);

    /// <summary>Rises with each event, and with work that may give none, such as a risk limit's trip. It is not saved.</summary>
    internal long Effort => EventCount + _context.SilentWork;

    /// <summary>Stops after the command with which <see cref="Effort"/> reaches a value. Returns the bytes that it applied.</summary>
    internal int ApplyUntil(long effort, ReadOnlySpan<byte> commands, EventBuffer events)
    {
        _context.Events = events;
        var prefetches = _prefetcher.IsWorthwhile;
        if (prefetches)
            _prefetcher.Begin();

        var applied = 0;
        while (applied < commands.Length)
        {
            var rest = commands[applied..];
            foreach (var command in new CommandReader(prefetches ? rest[.._prefetcher.Advance(rest)] : rest))
            {
                Apply(command);
                applied += command.Bytes.Length;
                if (Effort >= effort)
                    return applied;
            }
        }

        return applied;
    }

    private Series Listed(Symbol series) =>
        _registry.FindSeries(series) ?? throw new ArgumentException($"the series {series} is not listed", nameof(series));

    // The JIT stops inlining, even getters, once a method has used up its budget. NoInlining splits the hot path to stay within it.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Apply(CommandRecord command)
    {
        ref readonly var header = ref command.Header;
        _context.Seq++;
        _context.Origin = header.Origin;
        _rules.Clock.AdvanceTo(header.Time);
        if (header.RefLength != 0)
            Note(command);

        if (_registry.FindSender(header.By) is not { } sender)
            Reject(command, RejectReason.UnknownMember);
        else if (!sender.MaySend(header.Kind))
            Reject(command, Permissions.IsKnown(header.Kind) ? RejectReason.NotPermitted : RejectReason.Malformed);
        else if (_rules.Apply(sender, command) is { } reason)
            Reject(command, reason);

        _rules.Steps.Finish();
        _rules.Publisher.PublishChanges();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Note(CommandRecord command) => _context.Emit<Noted>(command.NoteBytes) = new(command.By, command.Kind);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Reject(CommandRecord command, RejectReason reason) => _context.Emit<Rejected>() = Rejections.Of(command, reason);
}
