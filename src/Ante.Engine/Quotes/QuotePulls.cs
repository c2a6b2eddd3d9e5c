namespace Ante.Engine.Quotes;

/// <summary>Takes quotes and joins away: on request, to protect their owner, or at the close.</summary>
internal sealed class QuotePulls(Registry registry, Joining joining, StepLog log, Tape tape)
{
    public RejectReason? Unquote(Member sender, in Unquote command)
    {
        if (registry.FindScope(command.Class, command.Series, out var scope) is { } unknown)
            return unknown;
        if (sender.SeatIn(scope.Class) is not { IsAssigned: true } seat)
            return RejectReason.NotAssigned;
        if (scope.Single?.Phase == Phase.Rotation)
            return RejectReason.Frozen;

        Pull(seat, scope, QuoteCause.Requested);
        return null;
    }

    /// <summary>Only the member's own request leaves frozen series alone. With an origin, only the quotes that came from it go.</summary>
    public void Pull(Seat seat, Scope scope, QuoteCause cause, uint? origin = null)
    {
        var (leftAnOpenSeries, originsLeft) = (false, 0UL);
        foreach (var series in scope.Series)
        {
            if (series.PeekQuote(seat) is not { Exists: true } quote)
                continue;

            var isFrozen = cause == QuoteCause.Requested && series.Phase == Phase.Rotation;
            if (isFrozen)
                tape.Add<PassedOver>() = new(series.Symbol, PassReason.Frozen);

            if (isFrozen || (origin is not null && quote.Origin != origin))
            {
                originsLeft |= Seat.BitOf(quote.Origin);
                continue;
            }

            Pull(series, seat, cause);
            leftAnOpenSeries |= series.IsOpen;
        }

        if (scope.Single is null)
            seat.OriginBits = originsLeft;
        if (leftAnOpenSeries && seat.IsSpecialist)
            tape.Add<Alert>() = new(AlertKind.SpecialistNotQuoting, seat.Member.Name, seat.Class.Name, scope.Single?.Symbol ?? default);
    }

    public void ExpireAll(Series series)
    {
        foreach (var seat in series.Class.SeatsByRegistration)
        {
            if (series.PeekQuote(seat).Exists)
                Remove(series, seat, QuoteCause.Expired);
        }
    }

    private void Pull(Series series, Seat seat, QuoteCause cause)
    {
        Remove(series, seat, cause);
        if (series.JoinedCount > 0 && seat.IsSpecialist)
        {
            joining.Leave(series);
            joining.Return(series);
        }
    }

    private void Remove(Series series, Seat seat, QuoteCause cause)
    {
        ref var quote = ref series.QuoteOf(seat);
        series.Withdraw(ref quote);
        quote = default;
        log.Touch(series);
        tape.Add<QuotePulled>() = new(seat.Member.Name, series.Symbol, cause);
    }
}
