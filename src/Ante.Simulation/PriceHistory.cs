using Ante.Client;

namespace Ante.Simulation;

/// <summary>The last prices of underlyings and series. A new day or a close takes them out of the market's view.</summary>
internal sealed class PriceHistory
{
    private const long FirstEventsBack = 4096;
    private const long MostEventsBack = 4 << 20;

    private readonly Dictionary<Name, (long N, Price Price)> _underlyings = [];
    private readonly Dictionary<Symbol, (long N, Abbo Abbo)> _abbos = [];

    /// <summary>Reads ever earlier events until each class has something to go by, or they are too far back or pruned.</summary>
    public static async Task<PriceHistory> ReadAsync(
        MarketState market, long nextEvent, ExchangeClient client, ClientOptions options, CancellationToken cancellation)
    {
        var history = new PriceHistory();
        await history.ReadLastUnderlyingsAsync(client, cancellation);
        try
        {
            for (var (back, end) = (FirstEventsBack, nextEvent); end > 1 && !market.Classes.All(history.Knows); back *= 2)
            {
                var start = Math.Max(1, nextEvent - back);
                await history.ReadAsync(options with { Follow = Follow.All | Follow.Depth, FromEvent = start }, end, cancellation);
                end = back < MostEventsBack ? start : 0;
            }
        }
        catch (IOException)
        {
            // The earlier events have been pruned.
        }

        return history;
    }

    public void Apply(EventRecord record)
    {
        if (record.Is(out UnderlyingChanged it) && !it.Price.IsZero && record.N >= _underlyings.GetValueOrDefault(it.Class).N)
            _underlyings[it.Class] = (record.N, it.Price);
    }

    /// <summary>Zero if none is known.</summary>
    public Price PriceOf(ClassState listed) =>
        listed.UnderlyingPrice.IsZero ? _underlyings.GetValueOrDefault(listed.Name).Price : listed.UnderlyingPrice;

    /// <summary>The present ABBOs. If the underlying's price must be worked out from them, past ones fill the gaps.</summary>
    public IEnumerable<Quote> QuotesOf(ClassState listed) =>
        from series in listed.Series
        let abbo = series.Abbo.Ask.IsZero && PriceOf(listed).IsZero ? _abbos.GetValueOrDefault(series.Symbol).Abbo : series.Abbo
        where !abbo.Ask.IsZero
        select new Quote(series.Symbol, abbo.Bid, 0, abbo.Ask, 0);

    private bool Knows(ClassState listed) => !PriceOf(listed).IsZero || 10 * QuotesOf(listed).Count() >= 9 * listed.Series.Count;

    /// <summary>The daemon keeps these with the positions, so they outlast pruning.</summary>
    private async Task ReadLastUnderlyingsAsync(ExchangeClient client, CancellationToken cancellation)
    {
        try
        {
            var view = await client.ViewAsync(View.PositionsWithHistory(client.Member), cancellation);
            foreach (var last in view.Rows.Select(row => row.Fields).OfType<LastUnderlying>())
                _underlyings[last.Class] = (view.NextEvent - 1, last.Price);
        }
        catch (ArgumentException)
        {
            // The first release has no such view.
        }
    }

    private async Task ReadAsync(ClientOptions options, long end, CancellationToken cancellation)
    {
        await using var past = await ExchangeClient.ConnectAsync(options, cancellation);
        await foreach (var received in past.Events.ReadAllAsync(cancellation))
        {
            Apply(received.Record);
            if (received.Record.Is(out Abbo abbo) && !abbo.Ask.IsZero && received.N > _abbos.GetValueOrDefault(abbo.Series).N)
                _abbos[abbo.Series] = (received.N, abbo);
            if (received.N >= end - 1)
                return;
        }
    }
}
