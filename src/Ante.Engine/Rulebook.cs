namespace Ante.Engine;

/// <summary>Wires the rules together, and says which one takes each command. A rule knows only those built before it.</summary>
internal readonly struct Rulebook
{
    // Every command uses these. They and the rulebook are structs, so that the exchange reaches them without following pointers.
    public readonly Clock Clock;
    public readonly Steps Steps;
    public readonly Publisher Publisher;

    private readonly OrderEntry _orderEntry;
    private readonly Amendments _amendments;
    private readonly MassCancels _massCancels;
    private readonly SpecialistDesk _desk;
    private readonly Linkage _linkage;
    private readonly QuoteAssistance _quoteAssist;
    private readonly QuoteEntry _quoteEntry;
    private readonly QuotePulls _pulls;
    private readonly Joining _joining;
    private readonly QuoteRiskManager _riskManager;
    private readonly EmergencyQuotes _emergencyQuotes;
    private readonly Disengagement _disengagement;
    private readonly Phases _phases;
    private readonly Rotation _rotation;
    private readonly TradingDay _day;
    private readonly Listings _listings;
    private readonly Assignments _assignments;
    private readonly RiskControls _riskControls;
    private readonly OutsideMarkets _outside;
    private readonly CrowdOrders _crowdOrders;
    private readonly CrowdTrades _crowdTrades;
    private readonly ComplexOrders _complexOrders;
    private readonly TradeCorrections _corrections;
    private readonly SpreadEntry _spreadEntry;
    private readonly RulesVersions _versions;

    public Rulebook(State state)
    {
        var (context, registry, log, timers) = (state.Context, state.Registry, state.Log, state.Timers);
        var (orders, ladders, books, outcries) = (state.Orders, state.Ladders, state.Books, state.Outcries);

        Tracer = new(registry, orders);
        var allocator = new Allocator(registry, orders, state.MakerQueues, state.Trees, Tracer);
        var fills = new Fills(registry, orders, books, log, context);
        var executions = new Executions(registry, orders, books, allocator, fills, context);
        var cancels = new OrderCancels(registry, orders, books, context);
        var booking = new Booking(registry, orders, books, context);
        var sharedTakes = new SharedTakes(registry, orders, state.Takes, timers, allocator, fills, cancels, context);
        _disengagement = new(registry, orders, state.Takes, sharedTakes, context);

        var taking = new Taking(books, fills, executions, sharedTakes);
        var placement = new QuotePlacement(books, log, context);
        _joining = new(registry, state.QuoteOrigins, placement, context);
        _pulls = new(registry, state.QuoteOrigins, _joining, log, context);
        _emergencyQuotes = new(registry, placement, log, context);
        _riskManager = new(registry, state.RiskTrades, placement, _joining, _pulls, log, context);

        var protections = new Protections(registry, books, state.BestPrices);
        var sweeps = new Sweeps(registry, orders, books, executions, protections, cancels);
        var displayBook = new DisplayBook(registry, books, timers, sweeps, booking, cancels, context);
        var makerOrders = new MakerOrders(registry, taking, sharedTakes, placement, booking, cancels);
        var modernRouting = new ModernRouting(registry, orders, books, booking, displayBook, cancels);
        var router = new Router(
            registry, books, booking, displayBook, new(books, executions), makerOrders, modernRouting, sharedTakes, sweeps, context);
        var stops = new Stops(registry, orders, ladders, books, router, log, context);

        var spreadFills = new SpreadFills(registry, orders, books, fills, executions, context);
        var spreadTrades = new SpreadTrades(
            registry, orders, ladders, state.Spreads, new LegPrices(books, Tracer), spreadFills, protections, cancels, context);
        var restingSpreads = new RestingSpreads(registry, orders, state.Spreads, state.Watch, spreadTrades, cancels, context);
        Steps = new(log, new Refills(registry, orders, books, log, context), _emergencyQuotes, _riskManager, stops, restingSpreads);

        _quoteEntry = new(registry, state.QuoteOrigins, taking, placement, _joining, Steps, log, context);
        _orderEntry = new(registry, orders, router, context);
        _spreadEntry = new(registry, orders, state.Spreads, _orderEntry, spreadTrades, context);
        _amendments = new(registry, orders, books, router, spreadTrades, cancels, context);
        _massCancels = new(registry, orders, books, state.Spreads, state.Takes, cancels, context);
        _quoteAssist = new(registry, orders, timers, displayBook, Steps, context);
        _linkage = new(registry, orders, timers, fills, booking, _quoteAssist, cancels, log, context);
        _desk = new(registry, orders, displayBook, _linkage, executions, fills, protections);
        Clock = new(context, timers, Steps, _quoteAssist, _linkage, sharedTakes);

        var pricing = new RotationPrice(orders, ladders);
        var strategies = new StrategyPublisher(state.Strategies, state.Spreads, context);
        var depth = new DepthPublisher(ladders, context);
        Publisher = new(registry, log, ladders, depth, new Indications(pricing, context), strategies, context);
        _phases = new(registry, orders, books, state.Spreads, booking, sharedTakes, _pulls, cancels, log, context);
        _rotation = new(
            registry, orders, ladders, books, pricing, fills, executions, booking, modernRouting, cancels, _phases, Steps, context);
        _day = new(registry, orders, Clock, _phases, _linkage, Steps, Publisher, context);

        _listings = new(registry, _quoteAssist, new MatchingChanges(registry, orders, books, _pulls, cancels), log, context);
        _versions = new(orders, context);
        _assignments = new(registry, _pulls, _massCancels, context);
        _riskControls = new(registry, _pulls, _massCancels, context);
        _outside = new(registry, _phases, log, context);

        var answers = new AnswerShares(registry, allocator, fills);
        _crowdOrders = new(registry, orders, books, outcries, _orderEntry, router, displayBook, context);
        _crowdTrades = new(registry, orders, books, outcries, _crowdOrders, answers, new(allocator, answers, context), fills, executions);
        _complexOrders = new(registry, orders, books, outcries, _crowdOrders, _crowdTrades, answers, fills, context);
        _corrections = new(registry, state.Busted, context);
    }

    public Tracer Tracer { get; }

    /// <summary>Returns why the command was refused, if it was. The sender must be permitted to send it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RejectReason? Apply(Member sender, CommandRecord command) =>
        command.Kind == CommandKind.Quote ? _quoteEntry.Enter(sender, command.As<Quote>())
        : command.Kind == CommandKind.Order ? _orderEntry.Enter(sender, command)
        : command.Kind == CommandKind.Cancel ? _amendments.Cancel(sender, command.As<Cancel>())
        : command.Kind == CommandKind.Replace ? _amendments.Replace(sender, command)
        : ApplyLessCommon(sender, command);

#pragma warning disable CS8524 // There is no default arm, so that a new command does not compile until it is listed here.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private RejectReason? ApplyLessCommon(Member sender, CommandRecord c) => c.Kind switch
    {
        CommandKind.Spread => _spreadEntry.Enter(sender, c.As<Spread>(), c.List<SpreadLeg>()),
        CommandKind.MassCancel => _massCancels.Cancel(sender, c.Read<MassCancel>()),

        CommandKind.MassQuote => _quoteEntry.EnterAll(sender, c.As<MassQuote>(), c.List<Quote>()),
        CommandKind.Unquote => _pulls.Unquote(sender, c.As<Unquote>()),
        CommandKind.Join => _joining.Join(sender, c.As<Join>()),
        CommandKind.Risk => _riskManager.Configure(sender, c.As<Risk>()),
        CommandKind.Emergency => _emergencyQuotes.Configure(sender, c.As<Emergency>()),
        CommandKind.Leave => _assignments.SetPresence(sender, c.As<Leave>().Class, isAtPost: false),
        CommandKind.Arrive => _assignments.SetPresence(sender, c.As<Arrive>().Class, isAtPost: true),

        CommandKind.Execute => _desk.Execute(sender, c.As<Execute>()),
        CommandKind.Release => _desk.Release(sender, c.As<Release>()),
        CommandKind.Link => _desk.Link(sender, c.As<Link>()),
        CommandKind.QuoteAssist => _quoteAssist.SetState(sender, c.As<QuoteAssist>()),
        CommandKind.Rotate => _rotation.Rotate(sender, c.As<Rotate>()),
        CommandKind.SetPrice => _rotation.SetPrice(sender, c.As<SetPrice>()),
        CommandKind.Disengage => _disengagement.Disengage(sender, c.As<Disengage>()),
        CommandKind.Engage => _disengagement.Engage(sender, c.As<Engage>()),
        CommandKind.Allocate => _disengagement.Allocate(sender, c.As<Allocate>(), c.List<Share>()),

        CommandKind.Class => _listings.SetClass(c.Read<SetClass>()),
        CommandKind.Series => _listings.ListSeries(c.As<ListSeries>()),
        CommandKind.Member => _listings.AddMember(c.As<AddMember>()),
        CommandKind.StartDay => _day.Start(c.As<StartDay>()),
        CommandKind.Halt => _phases.Halt(c.As<Halt>()),
        CommandKind.Tick or CommandKind.Note => null,
        CommandKind.Rules => _versions.Set(c.As<SetRules>()),

        CommandKind.Apply => _assignments.Change(sender.Name, c.As<Apply>().Class, AssignmentStatus.Applied),
        CommandKind.Assign => _assignments.Change(c.As<Assign>().Member, c.As<Assign>().Class, AssignmentStatus.Granted),
        CommandKind.Refuse => _assignments.Change(c.As<Refuse>().Member, c.As<Refuse>().Class, AssignmentStatus.Refused),
        CommandKind.Suspend => _assignments.Change(c.As<Suspend>().Member, c.As<Suspend>().Class, AssignmentStatus.Suspended),
        CommandKind.Unassign => _assignments.Change(c.As<Unassign>().Member, c.As<Unassign>().Class, AssignmentStatus.Terminated),
        CommandKind.Protect => _riskControls.Protect(c.As<Protect>()),
        CommandKind.Quota => _riskControls.SetQuotas(c.Read<Quota>()),
        CommandKind.Kill => _riskControls.Kill(sender, c.As<Kill>()),
        CommandKind.Revive => _riskControls.Revive(c.As<Revive>()),
        CommandKind.Pull => _riskControls.Pull(c.As<Pull>()),

        CommandKind.Underlying => _outside.SetUnderlying(c.As<Underlying>()),
        CommandKind.Away => _outside.SetAway(c.As<Away>()),
        CommandKind.LinkFill => _linkage.Fill(c.As<LinkFill>()),
        CommandKind.LinkReturn => _linkage.Return(c.As<LinkReturn>()),
        CommandKind.LinkOrder => _orderEntry.EnterFromLinkage(sender, c.As<LinkOrder>()),

        CommandKind.CrowdOrder => _crowdOrders.Represent(sender, c.As<CrowdOrder>()),
        CommandKind.CrowdAnswer => _crowdOrders.Answer(sender, c.As<CrowdAnswer>()),
        CommandKind.CrowdTrade => _crowdTrades.Report(sender, c.As<CrowdTrade>()),
        CommandKind.Forward => _crowdOrders.Forward(sender, c.As<Forward>()),
        CommandKind.ComplexOrder => _complexOrders.Represent(sender, c.As<ComplexOrder>(), c.List<Leg>()),
        CommandKind.ComplexTrade => _complexOrders.Report(sender, c.As<ComplexTrade>(), c.List<LegPrice>()),

        CommandKind.Approve => _quoteAssist.Approve(sender, c.As<Approve>()),
        CommandKind.Bust => _corrections.Bust(c.As<Bust>(), c.List<TradeFill>()),
        CommandKind.Adjust => _corrections.Adjust(c.As<Adjust>(), c.List<TradeFill>()),
        CommandKind.Quote or CommandKind.Order or CommandKind.Cancel or CommandKind.Replace =>
            throw new System.Diagnostics.UnreachableException(),
    };
#pragma warning restore CS8524
}
