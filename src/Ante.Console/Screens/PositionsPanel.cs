using Ante.Valuation;

namespace Ante.WebConsole;

/// <summary>
/// A position; with no series, the total of a class; with no class either, what series that expired long ago came to. Greeks are for
/// the whole quantity.
/// </summary>
internal sealed record PositionLine(Name Class, Symbol Series, decimal Unrealized, decimal Realized, Greeks? Greeks)
{
    public Account? Account { get; init; }

    public Quantity Qty { get; init; }

    public Price AvgPrice { get; init; }

    public Price Mark { get; init; }

    public bool IsExpired { get; init; }
}

/// <summary>A member's positions. The totals count the <c>Omitted</c> ones too. Fills up to <c>Since</c> are unknown.</summary>
internal sealed record PositionsPanel(PositionLine[] Lines, int Open, int Omitted, decimal Unrealized, decimal Realized, Timestamp? Since)
{
    private const int MostLines = 200;

    /// <summary>The chosen class comes first. In a class, open positions come first, in the order of the chain.</summary>
    public static PositionsPanel Of(IReadOnlyList<IEvent?> view, MarketState market, Name chosen, Timestamp now)
    {
        var all = view.OfType<Position>().Select(position => LineOf(position, market, now)).ToList();
        var (lines, room) = (new List<PositionLine>(), MostLines);
        foreach (var held in all.GroupBy(line => line.Class).OrderBy(held => (held.Key != chosen, held.Key.IsEmpty)))
        {
            if (room == 0)
                break;
            if (!held.Key.IsEmpty)
                lines.Add(TotalOf(held));
            var shown = held.OrderBy(line => (line.Qty.IsZero, line.Series.Expiry.Days, line.Series.Strike, line.Series.IsPut)).Take(room);
            lines.AddRange(shown);
            room -= Math.Min(room, held.Count());
        }

        return new PositionsPanel(
            [.. lines],
            all.Count(line => !line.Qty.IsZero),
            Math.Max(0, all.Count - MostLines),
            all.Sum(line => line.Unrealized),
            all.Sum(line => line.Realized),
            view.OfType<PositionsView>().FirstOrDefault().Since is { HasValue: true } since ? since.Value : null);
    }

    /// <summary>The open positions in a class, over all the member's accounts.</summary>
    public static Payoff? PayoffOf(IReadOnlyList<IEvent?> view, MarketState market, Name chosen, Timestamp now)
    {
        var open = view.OfType<Position>().Where(it => !it.Qty.IsZero && market.FindSeries(it.Series)?.Class.Name == chosen).ToList();
        var holdings = open.ConvertAll(it => new Holding(it.Series, it.Qty.Contracts, it.Mark));
        return Payoff.For("positions", holdings, open.Sum(it => it.Cost.Dollars), open.FirstOrDefault().Underlying, now);
    }

    private static PositionLine LineOf(Position position, MarketState market, Timestamp now) => new(
        position.Series.IsEmpty ? default : market.FindSeries(position.Series)?.Class.Name ?? position.Series.Root,
        position.Series,
        position.Unrealized.Dollars,
        position.Realized.Dollars,
        Valuation.Greeks.Of(position, now))
    {
        Account = position.Account,
        Qty = position.Qty,
        AvgPrice = position.AvgPrice,
        Mark = position.Mark,
        IsExpired = position.ExpiredQty.HasValue || position.Series.IsEmpty,
    };

    private static PositionLine TotalOf(IGrouping<Name, PositionLine> held)
    {
        var each = held.Select(line => line.Greeks).OfType<Greeks>().ToList();
        Greeks? sum = each is []
            ? null
            : new Greeks(null, each.Sum(it => it.Delta), each.Sum(it => it.Gamma), each.Sum(it => it.Theta), each.Sum(it => it.Vega));
        return new PositionLine(held.Key, default, held.Sum(line => line.Unrealized), held.Sum(line => line.Realized), sum);
    }
}
