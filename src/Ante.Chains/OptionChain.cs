using Ante.Messages;

namespace Ante.Chains;

/// <summary>One day's option market, with a class for each underlying. <c>Notes</c> say what was left out or assumed, and why.</summary>
public sealed record OptionChain(DateOnly Day, IReadOnlyList<ChainClass> Classes, IReadOnlyList<string> Notes)
{
    public string Summary =>
        $"{Classes.Sum(listed => listed.Quotes.Count)} series "
        + $"of {(Classes.Count > 4 ? $"{Classes.Count} classes" : ClassNames)} on {Day:O}, "
        + $"{Classes.Sum(listed => listed.Markets.Count())} with a quote";

    private string ClassNames => string.Join(", ", Classes.Select(listed => listed.Name));

    /// <summary>Adds the commands that list every class and series.</summary>
    public void AddListings(CommandBuffer commands)
    {
        foreach (var listed in Classes)
        {
            commands.Add(listed.Settings);
            foreach (var listing in listed.Listings)
                commands.Add(listing);
        }
    }
}

/// <summary>The options on one underlying, with its price if known. Each series has a legal quote, or zeros for no market.</summary>
public sealed record ChainClass(Name Name, Price? Spot, IReadOnlyList<Quote> Quotes)
{
    private static readonly TickRule[] Grids =
        [TickRule.Standard, TickRule.Penny, TickRule.Flat(0.01m), TickRule.Flat(0.005m), TickRule.Flat(0.001m), TickRule.Flat(0.0001m)];

    internal static Comparer<Symbol> SeriesOrder { get; } = Comparer<Symbol>.Create((one, other) => one.Root == other.Root
        ? (one.Expiry.Days, one.Strike, one.IsPut).CompareTo((other.Expiry.Days, other.Strike, other.IsPut))
        : string.CompareOrdinal(one.Root.ToString(), other.Root.ToString()));

    /// <summary>The quotes of the series that have an offer.</summary>
    public IEnumerable<Quote> Markets => Quotes.Where(quote => !quote.Ask.IsZero);

    public Matching Matching { get; init; }

    /// <summary>Whether the prices are so far from put-call parity that they say nothing of the underlying's price.</summary>
    public bool BreaksParity { get; init; }

    /// <summary>Replaces the default settings, under which any file's quotes are legal at any hour.</summary>
    public SetClass? CustomSettings { get; init; }

    /// <summary>The coarsest of the usual grids that holds every price.</summary>
    public TickRule Tick => Array.Find(Grids, grid => Quotes.All(quote => grid.Allows(quote.Bid) && grid.Allows(quote.Ask)));

    public SetClass Settings => CustomSettings ?? new SetClass(Name, Tick, LegalWidth.Off, Handling.Auto, Close: CutOff.Off)
    {
        Matching = Matching == Matching.Ante ? default(Optional<Matching>) : Matching,
    };

    internal IEnumerable<ListSeries> Listings =>
        Quotes.Select(quote => new ListSeries(quote.Series, quote.Series.Root == Name ? default : Name));
}
