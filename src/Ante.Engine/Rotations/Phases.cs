namespace Ante.Engine.Rotations;

/// <summary>Changes the phase of series. A halt books the parked orders, and the close expires orders and quotes.</summary>
internal sealed class Phases(
    Registry registry,
    OrderTable orders,
    OrderBooks books,
    SpreadBooks spreads,
    Booking booking,
    SharedTakes sharedTakes,
    QuotePulls pulls,
    OrderCancels cancels,
    StepLog log,
    CommandContext context)
{
    private readonly OrderList _expiring = new(orders);

    public void Enter(Series series, Phase phase)
    {
        if (series.Phase == phase)
            return;

        series.Phase = phase;
        series.Class.HasOpenedToday |= phase == Phase.Open;
        series.IsIndicated &= phase == Phase.Rotation;
        foreach (var side in Sides.Both)
            (series[side].Published, series[side].PublishedSize) = (Rank.None, 0);
        if (series.HasDepth)
            series.PublishedDepth.Clear();
        log.Touch(series);
        context.Emit<PhaseChanged>() = new(series.Symbol, phase);
    }

    public RejectReason? Halt(in Halt command)
    {
        if (registry.FindScope(command.Class, command.Series, out var scope) is { } unknown)
            return unknown;
        if (scope.Single?.Phase == Phase.Closed)
            return RejectReason.Closed;

        Halt(scope);
        return null;
    }

    /// <summary>A series that has yet to open, or is frozen at its close, has no trading to halt.</summary>
    public void Halt(Scope scope)
    {
        foreach (var series in scope.Series)
        {
            if (series.Phase is not (Phase.Open or Phase.Rotation) || series.IsClosing)
                continue;

            Enter(series, Phase.Halted);
            booking.BookParked(series, withAtClose: false);
        }
    }

    public void Close(Series series)
    {
        sharedTakes.AllocateAll(series);
        pulls.ExpireAll(series);
        Expire(series, through: registry.Today.Date);
        booking.BookParked(series, withAtClose: false);
        if (!series.DisengagedFor.IsEmpty)
            context.Emit<Sharing>() = new(series.Symbol, Switch.On);
        (series.DisengagedFor, series.IsClosing) = (default, false);
        Enter(series, Phase.Closed);
    }

    /// <summary>Expires the orders that do not outlive a day, or with no day all of them. Any leg here counts for a spread.</summary>
    public void Expire(Series series, Date? through)
    {
        _expiring.Clear();
        books.Collect(series, _expiring);
        spreads.Collect(series, _expiring, isFirstLeg: false);
        foreach (ref var order in _expiring)
        {
            if (through is not { } day || !Outlives(order, day))
                cancels.TryCancel(registry.SeriesOf(order), ref order, CancelReason.Expired);
        }
    }

    private bool Outlives(in LiveOrder order, Date day) =>
        order.MayOutliveTheDay && (order.Tif != TimeInForce.Gtd || orders.TermsOf(order).Stated.Expires.Value.Days > day.Days);
}
