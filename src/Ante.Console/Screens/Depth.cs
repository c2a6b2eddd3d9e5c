namespace Ante.WebConsole;

/// <summary>The kinds of participant that the allocation treats differently.</summary>
internal enum Party
{
    Customer,
    Specialist,
    Trader,

    /// <summary>Broker-dealers and competing market makers, who share as one.</summary>
    Firm,
}

/// <summary>One price on one side, with the contracts of each <see cref="Party"/>. In public depth they are all <c>Anyone</c>'s.</summary>
internal sealed record Level(Price Price, long Customer, long Specialist, long Trader, long Firm, long Anyone = 0);

/// <summary>A series' Central Book by level, its away market, and the orders outside the book with any legs that they have.</summary>
internal sealed record Depth(Price AwayBid, Price AwayAsk, Level[] Bids, Level[] Asks, Resting[] Waiting, Announced[]? Legs)
{
    private const int MostLevels = 10;
    private const int MostWaiting = 50;

    /// <summary>Whether this is what the class publishes to everyone: prices and sizes, and nothing else.</summary>
    public bool IsPublic { get; private init; }

    public static Depth Of(IReadOnlyList<IEvent?> view)
    {
        var book = view.OfType<BookView>().FirstOrDefault();
        var isInBook = view.OfType<Resting>().ToLookup(resting => resting.Place is Place.Book or Place.Quote);
        var (bids, asks) = (LevelsOf(isInBook[true], Side.Buy), LevelsOf(isInBook[true], Side.Sell));
        Announced[] legs = [.. view.OfType<Announced>()];
        return new Depth(book.AwayBid, book.AwayAsk, bids, asks, [.. isInBook[false].Take(MostWaiting)], legs is [] ? null : legs);
    }

    public static Depth OfPublic(IReadOnlyList<IEvent?> view)
    {
        return new Depth(default, default, SideOf(Side.Buy), SideOf(Side.Sell), [], null) { IsPublic = true };

        Level[] SideOf(Side side) =>
            [.. view.OfType<DepthChanged>().Where(it => it.Side == side).Select(it => new Level(it.Price, 0, 0, 0, 0, it.Size.Contracts))];
    }

    public static Party PartyOf(Account account, Role? role) => account switch
    {
        Account.Customer => Party.Customer,
        Account.MarketMaker => role == Role.Specialist ? Party.Specialist : Party.Trader,
        _ => Party.Firm,
    };

    /// <summary>A view gives the best price first. Market orders that gather for a rotation are a level with price 0.</summary>
    private static Level[] LevelsOf(IEnumerable<Resting> book, Side side) =>
        [.. book.Where(resting => resting.Side == side).GroupBy(resting => resting.Price).Take(MostLevels).Select(LevelOf)];

    private static Level LevelOf(IGrouping<Price, Resting> level)
    {
        long SizeOf(Party party) => level.Where(it => PartyOf(it.Account, it.Role) == party).Sum(it => it.Qty.Contracts);

        return new Level(level.Key, SizeOf(Party.Customer), SizeOf(Party.Specialist), SizeOf(Party.Trader), SizeOf(Party.Firm));
    }
}
