using Ante.Client;

namespace Ante.WebConsole;

/// <summary>A frame of the market as it is now. The daemon decides which books a login sees.</summary>
internal static class LiveScreen
{
    private const int MostMembers = 500;
    private const int MaxLookUpsPerFrame = 10;

    public static async Task<Screen> ReadAsync(Session session, ScreenQuery query, CancellationToken cancellation)
    {
        var member = query.Member.IsEmpty ? session.Member : query.Member;
        if (!session.IsStaff && (query.Page == "operator" || member != session.Member))
            throw RefusalException.Forbidden("that is for operators and officials");
        if (session.Daemon.Live is not { } live)
            return new Screen { Problem = session.Daemon.Problem };

        session.Backfill(live);
        var market = new MarketScreen(live.Market, live.Tape, live.Abbos);
        var (optionClass, series, seesBooks, hasPublicDepth) = Choose(session, live, market, query);
        var showsDepth = (seesBooks || hasPublicDepth) && !series.IsEmpty && query.Page != "operator";
        var book = ViewIf(showsDepth, seesBooks ? View.CentralBook(series) : View.Depth(series));
        var parked = ViewIf(seesBooks && query.Page == "specialist", View.DisplayBook(optionClass));
        var orders = RowsIf(query.Page == "market", View.Orders(member), LastEventOf(member, live));
        var positions = ViewIf(query.Page == "market", View.Positions(member));
        await Task.WhenAll(book, parked, orders, positions);
        await LearnAwayMarketsAsync(live, parked.Result ?? [], cancellation);

        return session.Share.Charge(() =>
        {
            lock (live.SyncRoot)
            {
                var screen = market.Read(query, book.Result is not { } rows ? null : seesBooks ? Depth.Of(rows) : Depth.OfPublic(rows)) with
                {
                    Problem = live.IsConnected ? null : "the connection to the daemon was lost",
                    Members = [.. live.State.Members.Take(MostMembers).Select(MemberLine.Of)],
                    Desk = parked.Result is { } display ? DeskPanel.Of(live.State, optionClass, display, live.Blotters) : null,
                    Operator = query.Page == "operator" ? OperatorPanel.Of(live) : null,
                };
                return orders.Result is { } own ? WithOwn(screen, own, positions.Result ?? []) : screen;
            }
        });

        Screen WithOwn(Screen screen, IReadOnlyList<ExchangeEvent> own, List<IEvent?> held)
        {
            var working = BlotterPanel.OrdersIn(own).Of(member);
            var resting = own.Select(row => row.Fields).OfType<Resting>();
            bool IsShown(Symbol it) => query.Expiries.Contains(it.Expiry) && live.State.FindSeries(it)?.Class.Name == optionClass;
            return screen with
            {
                Blotter = BlotterPanel.Of(member, working, resting, live.Blotters.Of(member), series),
                Positions = PositionsPanel.Of(held, live.State, optionClass, screen.Now),
                Own = OwnMarks.Of(working, held.OfType<Position>(), IsShown),
                Payoff = query.Payoff == "positions" ? PositionsPanel.PayoffOf(held, live.State, optionClass, screen.Now) : screen.Payoff,
            };
        }

        async Task<IReadOnlyList<ExchangeEvent>?> RowsIf(bool isWanted, View view, long? lastChange = null) =>
            isWanted ? await live.ViewAsync(view, lastChange, cancellation) : null;

        async Task<List<IEvent?>?> ViewIf(bool isWanted, View view) =>
            await RowsIf(isWanted, view) is { } rows ? session.Share.Charge(() => rows.Select(row => row.Fields).ToList()) : null;
    }

    /// <summary>Looks up once, for each series with a parked order, the away market that events then keep current.</summary>
    private static async Task LearnAwayMarketsAsync(LiveMarket live, List<IEvent?> displayBook, CancellationToken cancellation)
    {
        List<SeriesState> unknown;
        lock (live.SyncRoot)
        {
            var parkedIn = displayBook.OfType<Resting>().Select(order => live.State.FindSeries(order.Series)).OfType<SeriesState>();
            unknown = [.. parkedIn.Where(series => series.Away is null).Distinct().Take(MaxLookUpsPerFrame)];
        }

        foreach (var series in unknown)
        {
            var rows = await live.ViewAsync(View.CentralBook(series.Symbol), null, cancellation);
            lock (live.SyncRoot)
            {
                // An event that came in the meantime is newer than the view.
                if (series.Away is null && rows is [{ Fields: BookView } book, ..])
                    live.Market.Apply(book.Record);
            }
        }
    }

    private static long LastEventOf(Name member, LiveMarket live)
    {
        lock (live.SyncRoot)
            return live.Blotters.LastEventOf(member);
    }

    private static (Name Class, Symbol Series, bool SeesBooks, bool HasPublicDepth) Choose(
        Session session, LiveMarket live, MarketScreen market, ScreenQuery query)
    {
        lock (live.SyncRoot)
        {
            if (market.Choose(query) is not ({ } optionClass, var series))
                return default;
            var isMaker = live.State.FindMember(session.Member)?.IsAssigned(optionClass.Name) == true;
            return (optionClass.Name, series?.Symbol ?? default, session.IsStaff || isMaker, optionClass.Settings.Depth > 0);
        }
    }
}
