using Ante.Messages.Text;

namespace Ante.WebConsole;

/// <summary>An order in the Display Book, the markets around it, and when its quote-assist or Linkage timer falls due.</summary>
internal sealed record ParkedLine(Resting Order, Abbo Abbo, Price AwayBid, Price AwayAsk, Timestamp? Deadline, string? Reason);

/// <summary>A series that is not open, with what a rotation would do now.</summary>
internal sealed record RotationLine(
    Symbol Series, Phase Phase, Price Price, Quantity Qty, Quantity Imbalance, Side? Side, PassReason? PassedOver);

/// <summary>The specialist's desk for one class. The counts include lines that are too many to send.</summary>
internal sealed record DeskPanel(ParkedLine[] Parked, int ParkedCount, RotationLine[] Rotation, int RotationCount)
{
    private const int MostLines = 100;

    public static DeskPanel Of(MarketState market, Name optionClass, IReadOnlyList<IEvent?> displayBook, Blotters blotters)
    {
        var timers = displayBook.OfType<PendingTimer>().ToLookup(timer => (timer.Member, SeededHash.Scramble(timer.Id), timer.What));
        var parked = displayBook.OfType<Resting>().Where(order => order.Place is Place.Parked or Place.Linked).Select(order =>
        {
            var series = market.FindSeries(order.Series);
            var kind = order.Place == Place.Linked ? TimerKind.Linkage : TimerKind.QuoteAssist;
            var timer = timers[(order.Member, SeededHash.Scramble(order.Id), kind)];
            var (abbo, away) = (series?.Abbo ?? default, series?.Away ?? default);
            var deadline = timer.Select(running => (Timestamp?)running.Deadline).FirstOrDefault();

            // Under version 1 of the rules only the order's own events give the reason, and only staff see those.
            var reason = order.Reason.HasValue ? Words.Of(order.Reason.Value) : blotters.Of(order.Member).Live(order.Id)?.Reason;
            return new ParkedLine(order, abbo, away.Bid, away.Ask, deadline, reason);
        }).ToList();
        var waiting = market.FindClass(optionClass)!.Series.Where(series => series.Phase is not (Phase.Open or Phase.Closed)).ToList();

        // A market order has no timer, and is the most pressing.
        return new DeskPanel(
            [.. parked.OrderBy(line => line.Deadline).Take(MostLines)],
            parked.Count,
            [.. waiting.OrderBy(series => (series.Phase != Phase.Rotation, series.Indication is null)).Take(MostLines).Select(LineOf)],
            waiting.Count);
    }

    private static RotationLine LineOf(SeriesState series)
    {
        var (_, price, qty, imbalance, side) = series.Indication ?? default;
        return new RotationLine(series.Symbol, series.Phase, price, qty, imbalance, side.HasValue ? side.Value : null, series.PassedOver);
    }
}
