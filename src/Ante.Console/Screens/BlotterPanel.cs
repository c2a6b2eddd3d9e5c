using Ante.Client;
using Ante.Messages.Text;

namespace Ante.WebConsole;

/// <summary>A member's live orders and quotes from a view, and its recent history from events.</summary>
internal sealed record BlotterPanel(
    Name Member, OrderLine[] Orders, int LiveOrders, Quoted[] Quotes, int LiveQuotes, FillLine[] Fills, MessageLine[] Messages)
{
    /// <summary>The orders in a view of a member, with their legs and terms.</summary>
    public static LiveOrders OrdersIn(IReadOnlyList<ExchangeEvent> view)
    {
        var market = new MarketState(MarketParts.Orders);
        foreach (var row in view)
            market.Apply(row.Record);
        return market.Orders;
    }

    /// <summary>Lists are newest first, except that the quote in <paramref name="chosen"/> comes before the other quotes.</summary>
    public static BlotterPanel Of(
        Name member, IReadOnlyCollection<OrderState> orders, IEnumerable<Resting> view, Blotter past, Symbol chosen)
    {
        var quotes = view.Where(resting => resting.Place == Place.Quote).GroupBy(side => side.Series).ToList();
        var shown = orders.OrderByDescending(order => past.Live(order.Id)?.N).Take(Blotter.Most)
            .Select(order => LineOf(order, past.Live(order.Id))).ToList();

        // The view and the events arrive apart, so for a moment both may hold an order.
        var live = shown.Where(order => order.N == 0).Select(order => order.Id).ToHashSet();
        return new BlotterPanel(
            member,
            [.. shown.Concat(past.Done.Reverse().Where(order => !live.Contains(order.Id)))],
            orders.Count,
            [.. quotes.OrderBy(quote => quote.Key != chosen).Take(Blotter.Most).Select(QuoteOf)],
            quotes.Count,
            [.. past.Fills.Reverse()],
            [.. past.Messages.Reverse()]);
    }

    private static OrderLine LineOf(OrderState order, OrderLine? told) => OrderLine.Of(order, Words.Of(order.Place)) with
    {
        N = told?.N ?? 0,
        Time = told?.Time,
        Reason = order.Place == Place.Parked ? told?.Reason : null,
    };

    private static Quoted QuoteOf(IGrouping<Symbol, Resting> sides)
    {
        var (bid, ask) = (sides.FirstOrDefault(side => side.Side == Side.Buy), sides.FirstOrDefault(side => side.Side == Side.Sell));
        return new Quoted(sides.First().Member, sides.Key, bid.Price, bid.Qty, ask.Price, ask.Qty);
    }
}
