using Ante.Chains;
using Ante.Quoting;

namespace Ante.Simulation;

/// <summary>
/// Keeps each class as large as it was. When a day starts, it lists a monthly expiry for each that has gone, and strikes for an expiry
/// whose own have all been left behind by the underlying.
/// </summary>
internal sealed class SeriesLister
{
    private const int ExpiriesOfAnEmptyClass = 3;
    private const decimal SpotOfAnEmptyClass = 100;
    private const decimal MaxStrike = 99_999;

    private readonly MarketState _market;
    private readonly MarketMakers _makers;
    private readonly Dictionary<ClassState, Shape> _shapes;
    private bool _isFirstStep = true, _isNewDay;

    public SeriesLister(MarketState market, OptionChain chain, MarketMakers makers, bool ownsVenue)
    {
        (_market, _makers, _isNewDay) = (market, makers, ownsVenue);
        _shapes = market.Classes.ToDictionary(listed => listed, listed => ShapeOf(listed, chain, ownsVenue));
    }

    /// <summary>Adds the commands that list an expiry's missing calls and puts around a price.</summary>
    public static void AddStrikes(
        MarketState market, ClassState listed, (Name Root, Date Expiry) of, (decimal Spot, decimal Step, int EachSide) around,
        CommandBuffer commands)
    {
        var listings = from away in Enumerable.Range(-around.EachSide, (2 * around.EachSide) + 1)
                       let strike = (Math.Round(around.Spot / around.Step) + away) * around.Step
                       where strike is > 0 and <= MaxStrike
                       from right in "CP"
                       select FormattableString.Invariant($"{of.Root}{of.Expiry.ToDateOnly():yyMMdd}{right}{strike * 1000:00000000}");

        // A class's name may be too long for a root.
        foreach (var text in listings)
        {
            if (Symbol.TryParse(text, out var symbol) && market.FindSeries(symbol) is null)
                commands.Add(new ListSeries(symbol, listed.Name));
        }
    }

    public void Apply(EventRecord record) => _isNewDay |= record.Kind == EventKind.DayStarted;

    public void Step(Timestamp now, CommandBuffer commands)
    {
        if (!_isFirstStep && !_isNewDay)
            return;

        foreach (var listed in _market.Classes.Where(listed => _shapes.ContainsKey(listed) && (_isNewDay || listed.Series.Count == 0)))
            Refill(listed, _shapes[listed], (decimal)_makers.SpotOf(listed, now), commands);
        _isFirstStep = _isNewDay = false;
    }

    /// <summary>A class that came from the chain has the chain's shape, even if some of it expired while no simulation ran.</summary>
    private static Shape ShapeOf(ClassState listed, OptionChain chain, bool ownsVenue)
    {
        Symbol[] own = [.. listed.Series.Select(series => series.Symbol)];
        Symbol[] given =
            [.. chain.Classes.Where(known => known.Name == listed.Name).SelectMany(known => known.Quotes, (_, it) => it.Series)];
        var expiries = (ownsVenue || own.Length == 0 || given.Intersect(own).Any() ? [own, given] : (Symbol[][])[own])
            .Select(symbols => symbols.Where(symbol => !symbol.HasAdjustedRoot(listed.Name)).GroupBy(symbol => symbol.Expiry).ToList())
            .MaxBy(groups => groups.Count)!;
        if (expiries.MaxBy(expiry => expiry.Count()) is not { } widest)
            return new Shape(listed.Name, ExpiriesOfAnEmptyClass, StrikesEachSide: 4, Step: null);

        decimal[] strikes = [.. widest.Select(symbol => symbol.Strike.Dollars).Distinct().Order()];
        decimal[] gaps = [.. strikes.Zip(strikes.Skip(1), (lower, higher) => higher - lower).Order()];
        decimal? step = gaps is [] ? null : gaps[gaps.Length / 2];
        return new Shape(widest.First().Root, expiries.Count, Math.Clamp(strikes.Length / 2, 2, 20), step);
    }

    private void Refill(ClassState listed, Shape shape, decimal spot, CommandBuffer commands)
    {
        spot = spot > 0 ? spot : SpotOfAnEmptyClass;
        var step = shape.Step ?? spot switch { < 25 => 1, < 200 => 2.5m, _ => 5 };
        var strikes = listed.Series.ToLookup(series => series.Symbol.Expiry, series => series.Symbol.Strike.Dollars);
        var leftBehind = strikes.Where(expiry => spot < expiry.Min() - step || spot > expiry.Max() + step).Select(expiry => expiry.Key);
        var added = BuiltInChain.MonthlyExpiries(_market.Day!.Value.Date.ToDateOnly()).Select(day => (Date)day)
            .Where(expiry => !strikes.Contains(expiry)).Take(shape.Expiries - strikes.Count);
        foreach (var expiry in leftBehind.Concat(added))
            AddStrikes(_market, listed, (shape.Root, expiry), (spot, step, shape.StrikesEachSide), commands);
    }

    private sealed record Shape(Name Root, int Expiries, int StrikesEachSide, decimal? Step);
}
