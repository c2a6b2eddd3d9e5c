using static Ante.Benchmarks.Costs.Book;
using static Ante.Benchmarks.Venue;

namespace Ante.Benchmarks.Costs;

/// <summary>Each matching against a long queue at one price, depth by price, and quotes beside resting spreads.</summary>
internal static class MatchingCases
{
    /// <summary>The resting orders are large, so that the timed one-lots hardly shorten the queue. None is a customer's.</summary>
    public static Case OneLot(Matching matching, string name) => new($"one-lot at one price, {name}", EventKind.Trade, book =>
    {
        book.Use(matching);
        for (var i = 0; i < book.Size; i++)
        {
            var order = new Order(book.NewId(), Call, Side.Sell, Quantity.Max - (i % 7), new Price(1m), Account: Account.BrokerDealer);
            book.Prepare(order, i % 4 < 2 ? Broker : Makers[(i % 4) - 1]);
        }

        book.Add(new Order(book.NewId(), Call, Side.Buy, 1, new Price(1m)), Other);
    });

    /// <summary>The order is a new best offer, so it pushes a published price out, and its cancel brings that price back.</summary>
    public static Case OrderAndCancel(string name, int depth) => new(name, depth == 0 ? EventKind.Abbo : EventKind.Depth, book =>
    {
        book.Use(Matching.PriceTime);
        book.Prepare(new SetClass(Call.Root) { Depth = depth });
        book.Offer(Broker, step: 1);
        var id = book.NewId();
        book.Add(new Order(id, Call, Side.Sell, 1, new Price(0.99m)), Other);
        book.Add(new Cancel(id), Other);
    });

    /// <summary>Each spread is a strategy of its own, and has a leg whose best offer the quotes move.</summary>
    public static Case QuotesBesideSpreads(int otherSeries) => new("two quotes in a leg of that many spreads", EventKind.Abbo, book =>
    {
        var others = Enumerable.Range(0, otherSeries)
            .Select(i => new Symbol(Call.Root, new DateOnly(2027, 2, 19), isPut: false, strike: 1 + (i * 0.01m))).ToList();
        others.ForEach(series => book.Prepare(new ListSeries(series)));
        book.Use(Matching.ProRata);
        foreach (var series in others.Append(Call))
            book.Prepare(new Quote(series, 1.00m, 10, 1.20m, 10), Makers[1]);
        for (var i = 0; i < book.Size; i++)
            book.PrepareSpread(others[i], 2.10m + (i % 20 * 0.01m), Broker);

        book.Add(new Quote(Call, 1.00m, 10, 1.10m, 10), Makers[2]);
        book.Add(new Quote(Call, 1.05m, 10, 1.15m, 10), Makers[2]);
    });
}
