namespace Ante.Reference.Rules;

/// <summary>docs/rules.md, "Depth by price". The book of every series is counted afresh after every command.</summary>
internal static class Depth
{
    public static void Publish(Series series)
    {
        var (before, after) = (series.PublishedDepth, Sides.Both.SelectMany(side => Count(series, side)).ToList());
        var gone = before.Where(old => !after.Exists(level => (level.Side, level.Price) == (old.Side, old.Price)));
        var changes = gone.Select(old => old with { Size = 0 }).Concat(after.Except(before)).ToList();
        foreach (var (index, (side, price, size)) in changes.Index())
            series.Venue.Emit(new DepthChanged(series.Symbol, side, price, size, Last: index == changes.Count - 1));
        series.PublishedDepth = after;
    }

    private static IEnumerable<(Side Side, decimal Price, long Size)> Count(Series series, Side side)
    {
        if (!series.IsOpen || series.Settings.Depth == 0)
            yield break;

        var prices = series.Book(side).GroupBy(one => one.Limit!.Value)
            .OrderBy(level => side == Side.Buy ? -level.Key : level.Key).ToList();
        if (prices.Count > series.Settings.Depth)
            series.Venue.Situations.Add(Situation.PriceLeftOutOfDepth);
        foreach (var level in prices.Take(series.Settings.Depth))
        {
            if (level.Any(one => one.Hidden > 0))
                series.Venue.Situations.Add(Situation.HiddenSizeLeftOutOfDepth);
            if (level.Any(one => one.Place == Place.Quote) && level.Any(one => one.Place == Place.Book))
                series.Venue.Situations.Add(Situation.QuoteAndOrderAtOneDepthPrice);
            yield return (side, level.Key, level.Sum(one => one.Shown));
        }
    }
}
