namespace Ante.Reference.Model;

/// <summary>One contract. Its book is a plain list, searched afresh for every question.</summary>
internal sealed class Series(OptionClass optionClass, Symbol symbol)
{
    public OptionClass Class => optionClass;

    public Venue Venue => optionClass.Venue;

    public ClassSettings Settings => optionClass.Settings;

    public Grid Grid => optionClass.Grid;

    public Symbol Symbol => symbol;

    public Phase Phase { get; set; }

    public bool IsOpen => Phase == Phase.Open;

    /// <summary>Whether the rotation in which it is frozen closes it.</summary>
    public bool IsClosing { get; set; }

    /// <summary>A spread is among those of each of its legs.</summary>
    public List<Interest> Orders { get; } = [];

    public List<MakerQuote> Quotes { get; } = [];

    public List<Take> Takes { get; } = [];

    public Away Away { get; set; }

    public decimal? Last { get; set; }

    public TradeCondition LastCondition { get; set; }

    /// <summary>The prices traded in this step, for the stops.</summary>
    public List<decimal> Prints { get; } = [];

    /// <summary>The sides of the specialist's quote that executions emptied in this step.</summary>
    public List<Interest> Emptied { get; } = [];

    public (int Ticks, long Size) Emergency { get; set; } = optionClass.Emergency;

    public bool IsDisengaged { get; set; }

    public Abbo PublishedAbbo { get; set; } = new() { Series = symbol };

    public List<(Side Side, decimal Price, long Size)> PublishedDepth { get; set; } = [];

    public Indication PublishedIndication { get; set; } = new() { Series = symbol };

    public MakerQuote? SpecialistQuote => Quotes.Find(quote => quote.Member == optionClass.Specialist && quote.IsInBook);

    public MakerQuote? QuoteOf(Member member) => Quotes.Find(quote => quote.Member == member);

    /// <summary>One side of the Central Book.</summary>
    public IEnumerable<Interest> Book(Side side) => Orders
        .Where(order => order.Place == Place.Book && order.Side == side && order.Open > 0)
        .Concat(Quotes.Where(quote => quote.PriceOf(side) is not null).Select(quote => quote[side]));

    /// <summary>What rests at a price, oldest first.</summary>
    public List<Interest> Level(Side side, decimal? price) => [.. Book(side).Where(one => one.Limit == price).OrderBy(one => one.Age)];

    public bool HasCustomerAt(decimal? price) => Sides.Both.Any(side => Level(side, price).Exists(one => one.IsCustomer));

    public decimal? Best(Side side) => BestOf(side, Book(side));

    public static decimal? BestOf(Side side, IEnumerable<Interest> book) =>
        side == Side.Buy ? book.Max(one => one.Limit) : book.Min(one => one.Limit);

    public decimal? AwayBest(Side side) => (side == Side.Buy ? Away.Bid : Away.Ask).OrNone();

    /// <summary>The better of the prices here and away.</summary>
    public decimal? National(Side side, bool quotesOnly = false)
    {
        var here = BestOf(side, Book(side).Where(one => !quotesOnly || one.Place == Place.Quote));
        return side.Betters(AwayBest(side), here) ? AwayBest(side) : here ?? AwayBest(side);
    }

    public bool IsInBand(decimal price) => !(price < AwayBest(Side.Buy) || price > AwayBest(Side.Sell));
}
