namespace Ante.Engine.Orders;

/// <summary>Orders that wait for the specialist: parking them, and releasing them into the Central Book.</summary>
internal sealed class DisplayBook(
    Registry registry, OrderBooks books, Timers timers, Sweeps sweeps, Booking booking, OrderCancels cancels, CommandContext context)
{
    /// <summary>Parks an order that may wait. An automatic class releases it at once, and what cannot wait is cancelled.</summary>
    public void Park(Series series, ref LiveOrder order, ParkReason reason)
    {
        if (series.Class.IsAutomatic)
        {
            ReleaseOrCancel(series, ref order);
        }
        else if (order.NeverWaits)
        {
            cancels.Cancel(series, ref order, WhyNotWaiting(order));
        }
        else
        {
            if (reason == ParkReason.Size && context.Rules.HoldsBackALateSpecialist)
                order.SpecialistAbsentAt = BestWithoutSpecialist(series, order.Side.Opposite());
            order.LastParkReason = context.Rules.RemembersParkReasons ? new Optional<ParkReason>(reason) : default;
            books.HoldOffBook(series, ref order, Place.Parked);
            if (!order.Limit.IsMarket)
                order.AssistTimer = timers.Start(series.Class.Settings.QuoteAssist, TimerKind.QuoteAssist, order.Self.Index);
            context.Emit<Parked>() = new(
                registry.MemberOf(order).Name, order.Id, series.Symbol, order.Side, order.Open, order.Limit.Price, reason);
        }
    }

    /// <summary>What can neither trade nor be booked stays parked.</summary>
    public void Release(Series series, ref LiveOrder order, Releaser by)
    {
        context.Emit<Released>() = new(registry.MemberOf(order).Name, order.Id, series.Symbol, by);
        TryRelease(series, ref order);
    }

    public void ReleaseOrCancel(Series series, ref LiveOrder order)
    {
        if (TryRelease(series, ref order))
            return;

        var reason = series[order.Side.Opposite()].National.IsNone ? CancelReason.NoMarket : CancelReason.AwayMarket;
        cancels.Cancel(series, ref order, order.NeverWaits ? WhyNotWaiting(order) : reason);
    }

    private static CancelReason WhyNotWaiting(in LiveOrder order) => order.Tif == TimeInForce.Fok ? CancelReason.Fok : CancelReason.Ioc;

    private Rank BestWithoutSpecialist(Series series, Side side) =>
        series.Class.Specialist is { } specialist && books.IsAtBest(specialist.Member, series, side) ? Rank.None : series[side].Best;

    private bool TryRelease(Series series, ref LiveOrder order)
    {
        if (sweeps.Sweep(series, ref order))
            return true;
        if (order.NeverWaits || order.Limit.IsMarket || order.Limit.Reaches(series[order.Side.Opposite()].National))
            return false;

        books.Remove(series, ref order);
        order.TimePriority = context.NextSequence();
        booking.Book(series, ref order);
        return true;
    }
}
