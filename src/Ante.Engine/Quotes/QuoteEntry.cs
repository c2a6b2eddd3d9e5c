namespace Ante.Engine.Quotes;

/// <summary>Checks a market maker's quote, and puts it in place of the old one.</summary>
internal sealed class QuoteEntry(
    Registry registry, Taking taking, Placement placement, Joining joining, Steps steps, StepLog log, Tape tape)
{
    public RejectReason? Enter(Member sender, in Quote quote) =>
        registry.FindSeries(quote.Series) is { } series ? Enter(sender, series, quote) : RejectReason.UnknownSeries;

    public RejectReason? EnterAll(Member sender, in MassQuote command, ReadOnlySpan<Quote> quotes)
    {
        if (registry.FindClass(command.Class) is not { } optionClass)
            return RejectReason.UnknownClass;
        if (sender.CheckPost(optionClass) is { } absent)
            return absent;

        foreach (ref readonly var quote in quotes)
        {
            var refusal = registry.FindSeries(quote.Series) is not { } series ? RejectReason.UnknownSeries
                : series.Class != optionClass ? RejectReason.BadScope
                : Enter(sender, series, quote);
            if (refusal is { } reason)
                tape.Add<Rejected>() = new(sender.Name, reason, CommandKind.MassQuote, default, quote.Series);
            steps.Finish();
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static RejectReason? Check(in Quote quote, OptionClass optionClass)
    {
        if (!quote.Bid.IsValidOrZero() || !quote.Ask.IsValid())
            return RejectReason.BadPrice;
        if (!quote.AskSize.IsQuoteSize())
            return Limits.CheckQuoteSize(quote.AskSize);
        if (!quote.BidSize.IsQuoteSize() && !quote.Bid.IsZero)
            return Limits.CheckQuoteSize(quote.BidSize);
        if (!optionClass.Grid.Allows(quote.Bid) || !optionClass.Grid.Allows(quote.Ask))
            return RejectReason.OffTick;
        if (quote.Bid >= quote.Ask)
            return RejectReason.Crossed;

        return quote.Ask - quote.Bid > optionClass.Settings.LegalWidth.At(quote.Bid) ? RejectReason.TooWide : null;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private RejectReason? Enter(Member sender, Series series, in Quote quote)
    {
        var optionClass = series.Class;
        if (sender.SeatIn(optionClass) is not { IsAtPost: true } seat || sender.IsKilled)
            return sender.CheckPost(optionClass);
        if (!series.TakesQuotes())
            return series.WhyShut();
        if (Check(quote, optionClass) is { } illegal)
            return illegal;
        if (optionClass.Settings.QuoteCap > 0 && !TryCountTowardCap(seat))
            return RejectReason.QuoteCap;

        var movesJoined = series.JoinedCount > 0 && seat.IsSpecialist;
        if (movesJoined)
            joining.Leave(series);

        ref var own = ref series.QuoteOf(seat);
        series.Withdraw(ref own);
        own.Origin = tape.Origin;
        seat.OriginBits |= Seat.BitOf(tape.Origin);
        ref var bid = ref own.Sides.Of(Side.Buy);
        ref var ask = ref own.Sides.Of(Side.Sell);
        Place(series, seat, Side.Buy, ref bid, Rank.OrNone(Side.Buy, quote.Bid), quote.BidSize);
        Place(series, seat, Side.Sell, ref ask, Rank.Of(Side.Sell, quote.Ask), quote.AskSize);
        log.Touch(series);
        tape.Add<Quoted>() = new(sender.Name, series.Symbol, bid.Rank.BidPrice, bid.Size, ask.Rank.AskPrice, ask.Size);

        if (movesJoined)
            joining.Return(series);
        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(Series series, Seat seat, Side side, ref QuoteSide quote, Rank rank, Quantity size)
    {
        if (rank.Reaches(series[side.Opposite()].Best))
            (rank, size) = TakeAndRevise(series, seat, side, rank, size);
        series.Show(side, ref quote, rank, rank.Exists ? (int)size.Contracts : 0, tape.NextTurn());
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private (Rank Rank, Quantity Size) TakeAndRevise(Series series, Seat seat, Side side, Rank rank, Quantity size)
    {
        if (series.IsOpen && (size = taking.TakeWithQuote(series, seat, side, rank, size)).IsZero)
            return default;

        var revised = placement.Revise(series, side, rank);
        if (revised != rank)
            tape.Add<QuoteRevised>() = new(seat.Member.Name, series.Symbol, side, revised.Price);
        return (revised, size);
    }

    private bool TryCountTowardCap(Seat seat)
    {
        var second = tape.Now.Nanoseconds / Duration.FromSeconds(1).Nanoseconds;
        var quotes = seat.Traffic.Second == second ? seat.Traffic.Quotes : 0;
        if (quotes >= seat.Class.Settings.QuoteCap)
            return false;

        seat.Traffic = (second, quotes + 1);
        return true;
    }
}
