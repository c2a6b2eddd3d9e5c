namespace Ante.Engine.Quotes;

/// <summary>A trader's joined quotes follow the specialist's prices, with the size that each side has left.</summary>
internal sealed class Joining(Registry registry, Placement placement, Tape tape)
{
    // By slot: which sides were in the book when they left it, so that their owner hears if they cannot return.
    private readonly BySide<bool>[] _wasInBook = new BySide<bool>[Limits.MakersInClass];

    public RejectReason? Join(Member sender, in Join command)
    {
        if (registry.FindScope(command.Class, command.Series, out var scope) is { } unknown)
            return unknown;
        if (sender.CheckPost(scope.Class) is { } absent)
            return absent;
        if (scope.Single?.TakesQuotes() == false)
            return scope.Single.WhyShut();
        if (Limits.CheckQuoteSize(command.Size) is { } badSize)
            return badSize;

        var seat = sender.SeatIn(scope.Class)!;
        seat.OriginBits |= Seat.BitOf(tape.Origin);
        foreach (var series in scope.Series)
        {
            if (series.Phase == Phase.Rotation)
                tape.Add<PassedOver>() = new(series.Symbol, PassReason.Frozen);
            else if (series.Phase != Phase.Closed)
                Join(series, seat, (int)command.Size.Contracts);
        }

        return null;
    }

    /// <summary>The joined quotes leave with the specialist's old quote. <see cref="Return"/> must follow.</summary>
    public void Leave(Series series)
    {
        for (var slot = 0; slot < series.Quotes.Length; slot++)
        {
            if (series.Quotes[slot].IsJoined)
                Leave(series, slot);
        }
    }

    /// <summary>They are placed at the specialist's new prices, in the order in which the traders were registered.</summary>
    public void Return(Series series)
    {
        foreach (var seat in series.Class.SeatsByRegistration)
        {
            if (series.PeekQuote(seat).IsJoined)
                Follow(series, seat);
        }
    }

    private void Join(Series series, Seat seat, int size)
    {
        ref var quote = ref series.QuoteOf(seat);
        Leave(series, seat.Slot);
        series.SetJoined(ref quote, true);
        quote.Origin = tape.Origin;
        foreach (var side in Sides.Both)
            quote.Sides.Of(side).Size = size;
        Follow(series, seat);
    }

    private void Leave(Series series, int slot)
    {
        foreach (var side in Sides.Both)
        {
            ref var quote = ref series.Quotes[slot].Sides.Of(side);
            _wasInBook[slot].Of(side) = quote.Rank.Exists;
            series.Hide(side, ref quote);
        }
    }

    private void Follow(Series series, Seat seat)
    {
        var leader = series.PeekQuote(series.Class.Specialist);
        foreach (var side in Sides.Both)
        {
            var placed = placement.Place(series, seat, side, leader.Sides.Of(side).Rank, series.QuoteOf(seat).Sides.Of(side).Size);
            if (placed.Exists || _wasInBook[seat.Slot].Of(side))
                placement.Report(series, seat, side, QuoteCause.Join);
        }
    }
}
