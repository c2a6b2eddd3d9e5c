using Ante.Explanations;
using Ante.Recording;

namespace Ante.WebConsole;

/// <summary>Who could share in a trade: its size, and what it got by which rule. <c>Id</c> is 0 for a quote, or if withheld.</summary>
internal sealed record Stake(string Who, ulong Id, Party Party, Side Side, Quantity Size, Quantity Filled, FillRule? Rule);

/// <summary>One sharing of contracts on one side at one price, and its arithmetic in words.</summary>
internal sealed record Division(
    Side Side, Price Price, Quantity Qty, Matching Matching, int ParityWeight, bool IsTrial, Stake[] Stakes, string[] Arithmetic);

/// <summary>The execution of a spread that a trade is a leg of. Its id and its limit are withheld with its member's name.</summary>
internal sealed record TradedSpread(
    string Who, ulong Id, Quantity Units, Price? Limit, Price NetPrice, bool IsWithLegBooks, IReadOnlyList<TradedLeg> Legs,
    IReadOnlyList<string> Arithmetic);

internal sealed record Explanation(
    Trade Trade, string Time, int RulesVersion, string? Cause, TradedSpread? Spread, Division[] Divisions, Stake[] Fills, string[] Sequels);

/// <summary>
/// Explains a trade from the journal. Staff see all of it. The market makers of its class, and whoever had a fill in it, see the
/// arithmetic without other members' names and ids.
/// </summary>
internal sealed class Explainer(DataFolder folder, int engines)
{
    private static readonly TimeSpan QueueTimeout = TimeSpan.FromSeconds(15);

    /// <summary>
    /// Each explanation runs an engine of its own. A member waits for these with one request at a time, and staff do not wait.
    /// </summary>
    private readonly Turns _engines = new(engines);

    public async Task<Explanation> ExplainAsync(Session session, long trade, CancellationToken cancellation)
    {
        var (seesBooks, hasFill) = session.IsStaff ? (true, false) : StandingIn(session.Daemon.Require(), trade);
        if (!seesBooks && !hasFill)
        {
            throw RefusalException.Forbidden("a trade is explained to staff, to the market makers of its class, "
                + $"and to a member that has it among its last {Blotter.Most} fills");
        }

        using var queued = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        queued.CancelAfter(QueueTimeout);
        try
        {
            using var turn = await session.Share.Explaining.TakeAsync(queued.Token);
            using var engine = session.IsStaff ? null : await _engines.TakeAsync(queued.Token);
            return await ReplayAsync(new Redactor(session, seesBooks), trade, cancellation);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw RefusalException.Unavailable("the console is busy explaining other trades; try again");
        }
    }

    /// <summary>A replay can take seconds, so it has a thread of its own.</summary>
    private Task<Explanation> ReplayAsync(Redactor redactor, long trade, CancellationToken cancellation) => Task.Factory.StartNew(
        () => redactor.Describe(TradeExplanation.Of(new ReplayJob(folder) { Stop = cancellation }, trade, redactor.NameOf)),
        cancellation,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    private static (bool SeesBooks, bool HasFill) StandingIn(LiveMarket live, long trade)
    {
        lock (live.SyncRoot)
        {
            var optionClass = live.State.FindSeries(live.Tape.Find(trade)?.Series ?? default)?.Class.Name ?? default;
            var isMaker = live.State.FindMember(live.Member)?.IsAssigned(optionClass) == true;
            return (isMaker, live.Blotters.Of(live.Member).Fills.Any(line => line.Fill.Trade == trade));
        }
    }

    /// <summary>Words an explanation for one session.</summary>
    private sealed class Redactor(Session session, bool seesBooks)
    {
        private readonly OrderedDictionary<Name, string> _aliases = [];

        public string NameOf(Name member)
        {
            if (MayKnow(member))
                return member.ToString();
            _aliases.TryAdd(member, $"Member {_aliases.Count + 1}");
            return _aliases[member];
        }

        public Explanation Describe(TradeExplanation explanation)
        {
            var specialist = explanation.Book.Where(resting => resting.Role == Role.Specialist).Select(resting => resting.Member)
                .Concat(explanation.Fills.Where(IsSpecialists).Select(fill => fill.Member))
                .FirstOrDefault();

            Stake StakeOf(Contender it, Side side) => new(
                NameOf(it.Member),
                MayKnow(it.Member) ? it.Id : 0,
                Depth.PartyOf(it.Account, it.Member == specialist ? Role.Specialist : null),
                side,
                it.Size,
                it.Filled,
                it.Rule);

            Division DivisionOf(AllocationExplanation it) => new(
                it.Side,
                it.Price,
                it.Qty,
                it.Matching,
                it.ParityWeight,
                it.IsTrial,
                [.. it.Contenders.Select(each => StakeOf(each, it.Side))],
                [.. it.Lines.Select(line => line.Text)]);

            return new Explanation(
                explanation.Trade,
                explanation.Time.ToString(),
                explanation.RulesVersion,
                session.IsStaff ? explanation.Cause : null,
                explanation.Spread is { } spread ? Describe(spread) : null,
                [.. explanation.Allocations.Select(DivisionOf)],
                [.. explanation.Fills.Select(it => StakeOf(new Contender(it.Member, it.Id, it.Account, it.Qty, it.Qty, it.Rule), it.Side))],
                [.. explanation.Sequels.Select(sequel => $"{sequel.Time} {sequel.Text}")]);
        }

        private static bool IsSpecialists(Fill fill) => fill.Rule is FillRule.Entitlement or FillRule.SmallOrder or FillRule.Principal;

        /// <summary>Its inner lines give each leg's away market, which is only for those who see the books.</summary>
        private TradedSpread Describe(SpreadExplanation spread) => new(
            NameOf(spread.Member),
            MayKnow(spread.Member) ? spread.Id : 0,
            spread.Units,
            MayKnow(spread.Member) ? spread.Limit : (Price?)null,
            spread.NetPrice,
            spread.IsWithLegBooks,
            spread.Legs,
            seesBooks ? spread.Lines : [spread.Lines[0], spread.Lines[^1]]);

        private bool MayKnow(Name member) => session.IsStaff || member == session.Member;
    }
}
