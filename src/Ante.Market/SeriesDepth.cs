namespace Ante.Market;

/// <summary>The best prices of each side of a series, best first.</summary>
internal sealed class SeriesDepth
{
    public static IReadOnlyList<PriceLevel> None => [];

    public List<PriceLevel> Bids { get; } = [];

    public List<PriceLevel> Offers { get; } = [];

    public void Apply(in DepthChanged change)
    {
        var (levels, at) = (change.Side == Side.Buy ? Bids : Offers, 0);
        while (at < levels.Count && (change.Side == Side.Buy ? levels[at].Price > change.Price : levels[at].Price < change.Price))
            at++;
        if (at < levels.Count && levels[at].Price == change.Price)
            levels.RemoveAt(at);
        if (!change.Size.IsZero)
            levels.Insert(at, new PriceLevel(change.Price, change.Size));
    }
}
