using Ante.Messages;

namespace Ante.Quoting.Chains;

/// <summary>One day's option market, ready to be listed.</summary>
internal sealed class OptionChain
{
    internal OptionChain(DateOnly day, IReadOnlyList<ChainClass> classes, IReadOnlyList<string> notes) =>
        (Day, Classes, Notes) = (day, classes, notes);

    public DateOnly Day { get; }

    /// <summary>What was left out of the file or assumed about it, and why.</summary>
    public IReadOnlyList<string> Notes { get; }

    public string Summary =>
        $"{Classes.Sum(listed => listed.Quotes.Count)} series "
        + $"of {(Classes.Count > 4 ? $"{Classes.Count} classes" : ClassNames)} on {Day:O}, "
        + $"{Classes.Sum(listed => listed.Markets.Count())} with a quote";

    internal IReadOnlyList<ChainClass> Classes { get; }

    private string ClassNames => string.Join(", ", Classes.Select(listed => listed.Name));
}

/// <summary>The options on one underlying.</summary>
/// <param name="Name">The class.</param>
/// <param name="Spot">The underlying's price, if the file gives it.</param>
/// <param name="Quotes">A legal quote for each series, or all zeros for one that has no market.</param>
internal sealed record ChainClass(Name Name, Price? Spot, IReadOnlyList<Quote> Quotes)
{
    private static readonly TickRule[] Grids =
        [TickRule.Standard, TickRule.Penny, TickRule.Flat(0.01m), TickRule.Flat(0.005m), TickRule.Flat(0.001m), TickRule.Flat(0.0001m)];

    public static Comparer<Symbol> SeriesOrder { get; } = Comparer<Symbol>.Create((one, other) => one.Root == other.Root
        ? (one.Expiry.Days, one.Strike, one.IsPut).CompareTo((other.Expiry.Days, other.Strike, other.IsPut))
        : string.CompareOrdinal(one.Root.ToString(), other.Root.ToString()));

    public IEnumerable<Quote> Markets => Quotes.Where(quote => !quote.Ask.IsZero);

    /// <summary>The settings to list the class with, if not those under which any file's quotes are legal at any hour.</summary>
    public SetClass? OwnRules { get; init; }

    /// <summary>The coarsest of the usual grids that holds every price.</summary>
    public TickRule Tick => Array.Find(Grids, grid => Quotes.All(quote => grid.Allows(quote.Bid) && grid.Allows(quote.Ask)));

    public SetClass Rules => OwnRules ?? new SetClass(Name, Tick, LegalWidth.Off, Handling.Auto, Close: CutOff.Off);

    public IEnumerable<ListSeries> Listings =>
        Quotes.Select(quote => new ListSeries(quote.Series, quote.Series.Root == Name ? default : Name));
}
