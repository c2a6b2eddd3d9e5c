namespace Ante.Reference.Rules;

/// <summary>docs/rules.md, "Time" and "Order types": timers, stops, what follows each step, and what is published last.</summary>
internal static class Steps
{
    public static void PassTime(Venue venue, Timestamp time)
    {
        while (venue.Timers.Where(timer => timer.Deadline <= time).MinBy(timer => (timer.Deadline, timer.Age)) is { } timer)
        {
            venue.Stop(timer);
            venue.Now = timer.Deadline > venue.Now ? timer.Deadline : venue.Now;
            timer.Fire();
            Finish(venue);
        }

        venue.Now = time > venue.Now ? time : venue.Now;
    }

    public static void Finish(Venue venue)
    {
        while (true)
        {
            OrderTypes.Refill(venue);
            venue.Series.ForEach(Quoting.PlaceEmergencyQuotes);
            venue.Classes.ForEach(RiskManager.Check);
            Orders.Among(venue.Series, order => order.Place == Place.Stop && order.Series.IsOpen).ForEach(Elect);
            venue.Series.ForEach(series => series.Prints.Clear());
            if (venue.Elected.TryDequeue(out var order))
                Routing.Route(order);
            else if (!SpreadTrading.Step(venue))
                return;
        }
    }

    public static void Publish(Venue venue)
    {
        foreach (var series in venue.Series)
        {
            if (series.IsOpen && AbboOf(series) is var abbo && abbo != series.PublishedAbbo)
                venue.Emit(series.PublishedAbbo = abbo);
            Depth.Publish(series);
            if (Auction.Indicate(series) is var indication && indication != series.PublishedIndication)
                venue.Emit(series.PublishedIndication = indication);
        }

        Spreads.Publish(venue);
    }

    private static Abbo AbboOf(Series series)
    {
        var (bid, ask) = (series.Best(Side.Buy), series.Best(Side.Sell));
        return new(series.Symbol, bid ?? 0, SizeAt(Side.Buy, bid), ask ?? 0, SizeAt(Side.Sell, ask));

        long SizeAt(Side side, decimal? price) => series.Book(side).Sum(one => one.Limit == price ? one.Shown : 0);
    }

    private static void Elect(Interest order)
    {
        var (series, side) = (order.Series, order.Side);
        var trades = series.Prints.FindAll(price => side.Reaches(price, order.Stop));
        var (by, price) = trades.Count == 0
            ? (Elector.Quote, series.Best(side))
            : (Elector.Trade, side == Side.Buy ? trades.Max() : trades.Min());
        if (!side.Reaches(price, order.Stop))
            return;
        (order.Stop, order.Place) = (null, Place.Traded);
        order.Venue.Emit(new Elected(order.Member.Name, order.Id, series.Symbol, side, by, price!.Value));
        order.Venue.Elected.Enqueue(order);
    }
}
