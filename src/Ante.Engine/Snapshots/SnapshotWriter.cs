namespace Ante.Engine.Snapshots;

/// <summary>Writes the state between two inputs. Equal states give equal bytes.</summary>
internal readonly struct SnapshotWriter(RecordStream records, State state)
{
    public static void Write(Stream stream, State state) =>
        new SnapshotWriter(RecordStream.Create(stream, SnapshotFormat.For(state)), state).WriteAll();

    private static SavedQuoteSide Saved(QuoteSide side) => new(side.Rank.Price, side.Size, side.Rank.Exists ? side.TimePriority : 0);

    private void WriteAll()
    {
        var (context, registry) = (state.Context, state.Registry);
        Put(new SavedExchange(
            context.Seq, context.LastEvent, context.Now, context.LastTrade, context.LastSequence, registry.Today,
            registry.Members.Count, registry.Classes.Count, registry.Series.Count, state.Orders.Count,
            registry.DefaultQuotas.Orders, registry.DefaultQuotas.Takes,
            context.Rules.Number - 1, state.Busted.Numbers.Length, registry.DefaultQuotas.Spreads, state.Strategies.LastNumber));

        foreach (var member in registry.Members)
        {
            var (maxQty, maxValue, collar, selfTrade) = member.Limits;
            var (orders, takes, spreads) = member.OwnQuotas;
            Put(new SavedMember(member.Name, member.Role, member.IsKilled, maxQty, maxValue, collar, selfTrade, orders, takes, spreads));
        }

        foreach (var optionClass in registry.Classes)
            Write(optionClass);
        foreach (var series in registry.Series)
            Write(series);
        foreach (var trade in state.Busted.Numbers)
            Put(trade);

        state.OrdersToSave.Clear();
        state.OrdersToSave.AddAll();
        foreach (ref var order in state.OrdersToSave)
            Write(order);

        foreach (var series in registry.Series)
        {
            for (var at = series.Takes.First; at.Exists; at = state.Takes[at].Next)
                Write(state.Takes[at]);
        }

        Put(default(SavedTake));
    }

    private void Write(OptionClass c)
    {
        Put(c.Settings);
        Put(new SavedClass(
            c.Underlying ?? default(Optional<UnderlyingState>), c.UnderlyingPrice, c.HasOpenedToday, c.IsAssistOff,
            c.AwaitsApproval, Saved(c.ApprovalTimer), c.Emergency.Ticks, c.Emergency.Size, c.MakersBySlot.Count));

        foreach (var maker in c.MakersBySlot)
        {
            var (risk, trades) = (maker.Risk?.Settings ?? default(Optional<Risk>), maker.Risk?.Trades ?? 0);
            var (second, quotes) = maker.QuoteRate;
            Put(new SavedAssignment(maker.Member.Index, maker.Status, maker.IsAtPost, second, quotes, risk, trades));
            for (var at = maker.Risk?.Oldest ?? default; at.Exists; at = state.RiskTrades.Pool[at].Next)
                Put(new SavedRiskTrade(state.RiskTrades.Pool[at].Time, state.RiskTrades.Pool[at].Contracts));
        }
    }

    private void Write(Series s)
    {
        var quotes = 0;
        foreach (ref var quote in s.Quotes.AsSpan())
            quotes += quote.Exists ? 1 : 0;

        Put(new SavedSeries(
            s.Symbol, s.Class.Index, s.Phase, s.IsClosing, s[Side.Buy].Away.Price, s[Side.Sell].Away.Price, s.Last,
            s.Emergency.Ticks, s.Emergency.Size, s.DisengagedFor, s.IsIndicated, quotes));
        if (s.IsIndicated)
            Put(s.Indication);

        for (var slot = 0; slot < s.Quotes.Length; slot++)
        {
            if (s.Quotes[slot] is { Exists: true } quote)
                Put(new SavedQuote(slot, quote.Origin, quote.IsJoined, Saved(quote.Sides[0]), Saved(quote.Sides[1])));
        }
    }

    private void Write(in LiveOrder o)
    {
        Put(new SavedOrder(
            o.Member, o.Id, o.Series, o.TimePriority, o.Side, o.Tif, o.Account, o.Place, o.Limit.Price, o.Stop,
            o.Open, o.Awaiting, o.Traded, o.Filled, o.Origin,
            Saved(o.AssistTimer), Saved(o.LinkTimer), o.IsAssistOverdue, o.PendingCancel ?? default(Optional<CancelReason>),
            o.SpecialistAbsentAt.Price, o.Terms.Exists, o.Hidden, o.ParkedFor));
        if (o.Terms.Exists)
            Put(state.Orders.TermsOf(o).Stated);
        if (o.Place == Place.Spread)
            Write(state.Orders.TermsOf(o).Spread, o.Limit.SignedPrice(o.Side));
        if (o.Place == Place.Crowd)
            Write(state.Outcries[o.Outcry]);
    }

    private void Write(in SpreadState spread, Price netPrice)
    {
        Put(new SavedSpread(netPrice, spread.Strategy.Published.Strategy, spread.LegCount, spread.HasCrossed));
        for (var i = 0; i < spread.LegCount; i++)
            Put(spread.LegAt(i));
    }

    private void Write(in OutcryState outcry)
    {
        Put(new SavedOutcry(outcry.NetPrice, outcry.Legs.Count, outcry.Answers.Count, outcry.EarlierFills.Count));
        foreach (var leg in outcry.Legs)
            Put(leg);
        foreach (var a in outcry.Answers)
            Put(new SavedAnswer(a.Member, a.Price, a.Size, a.Time, a.TimePriority, a.IsExempt, a.IsCross));
        foreach (var fill in outcry.EarlierFills)
            Put(new SavedEarlierFill(fill.Member, fill.Price, fill.Time, fill.Traded, fill.Unused));
    }

    private void Write(in Take take)
    {
        var claims = 0;
        foreach (ref var _ in take.Claims.In(state.Orders))
            claims++;

        var (series, trade, price, _, _) = take.Print;
        var orderId = state.Orders[take.Order].Id;
        Put(new SavedTake(trade, series.Index, price, take.Side, take.Contracts, take.Taker.Index, orderId, Saved(take.Timer), claims));
        foreach (ref var claim in take.Claims.In(state.Orders))
            Put(new SavedClaim(claim.Member, claim.Id));
    }

    private SavedTimer Saved(Handle<Deadline> timer) => new(state.Timers[timer].Due, state.Timers[timer].Sequence);

    private void Put<T>(in T record)
        where T : unmanaged => records.Write(record);
}
