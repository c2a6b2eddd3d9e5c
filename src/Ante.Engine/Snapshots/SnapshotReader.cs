using System.Diagnostics.CodeAnalysis;

namespace Ante.Engine.Snapshots;

/// <summary>Reads a snapshot, and refuses one that is inconsistent. Damaged bytes are caught earlier, by the file's checksum.</summary>
internal readonly struct SnapshotReader(RecordStream records, State state)
{
    private Registry Registry => state.Registry;

    public static State Read(Stream stream) => new SnapshotReader(RecordStream.Open(stream), new State()).ReadAll();

    private static void Require([DoesNotReturnIf(false)] bool condition, string what)
    {
        if (!condition)
            throw new InvalidDataException($"the saved exchange has {what} that is not valid");
    }

    private static T At<T>(List<T> list, int index) => At(CollectionsMarshal.AsSpan(list), index);

    private static T At<T>(in UncheckedList<T> list, int index) => At(list.Span, index);

    private static T At<T>(Span<T> list, int index)
    {
        Require((uint)index < (uint)list.Length, "a reference");
        return list[index];
    }

    private static EmergencyTerms Emergency(int ticks, int size)
    {
        Require(ticks is >= 1 and <= Limits.Ticks && Limits.CheckQuoteSize(size) is null, "an emergency quote");
        return new EmergencyTerms(ticks, size);
    }

    private static Quotas Quotas(int orders, int takes, int spreads)
    {
        var quotas = new Quotas(orders, takes, spreads);
        Require(quotas.IsValid, "a quota");
        return quotas;
    }

    private State ReadAll()
    {
        var saved = Get<SavedExchange>();
        Require(saved.Today == default || (saved.Today.Date.IsInRange && saved.Today.UtcOffset.IsInRange), "a day");
        Require(saved.Now >= default(Timestamp) && saved.Now <= Limits.LatestTime, "a time");
        var context = state.Context;
        (context.Seq, context.LastEvent) = (saved.Seq, saved.Events);
        (context.LastTrade, context.LastSequence) = (saved.LastTrade, saved.LastSequence);
        (context.Now, context.UtcOffset, Registry.Today) = (saved.Now, saved.Today.UtcOffset, saved.Today);
        context.Rules = RulesVersions.Find(saved.LaterRules + 1) ?? throw new InvalidDataException(
            $"the saved exchange has rules version {saved.LaterRules + 1L}, and this release has {Exchange.RulesVersion}: use a later one");
        state.Strategies.LastNumber = saved.LastStrategy;
        Registry.SetDefaultQuotas(Quotas(saved.OrderQuota, saved.TakeQuota, saved.SpreadQuota));

        for (var i = 0; i < saved.Members; i++)
            Read(Get<SavedMember>(), isBuiltIn: i == 0);
        for (var i = 0; i < saved.Classes; i++)
            Read(Get<ClassSettings>(), Get<SavedClass>());
        for (var i = 0; i < saved.Series; i++)
            Read(Get<SavedSeries>());
        for (var i = 0; i < saved.Busts; i++)
            Require(state.Busted.TryAdd(Get<long>()), "a busted trade");
        for (var i = 0; i < saved.Orders; i++)
            Read(Get<SavedOrder>());
        while (Get<SavedTake>() is { Trade: not 0 } take)
            Read(take);

        foreach (var strategy in state.Strategies.Changed)
            (strategy.HasChanged, strategy.Published) = (false, state.Spreads.BboOf(strategy, strategy.Published.Strategy));
        state.Strategies.Changed.Clear();
        state.Log.Forget();
        foreach (var series in Registry.Series)
        {
            series.IsAlsoTouched = false;
            foreach (var side in series.IsOpen ? Sides.Both : [])
                (series[side].Published, series[side].PublishedSize) = (series[side].Best, state.Books.BestSize(series[side]));
            if (series.HasDepth)
                DepthPublisher.Restore(state.Ladders, series);
        }

        return state;
    }

    private void Read(in SavedMember saved, bool isBuiltIn)
    {
        var limits = new OrderLimits(saved.MaxQty, saved.MaxValue, saved.Collar, saved.SelfTrade);
        Require(Enum.IsDefined(saved.Role) && limits.IsValid && isBuiltIn == Registry.FindMember(saved.Name) is not null, "a member");
        var member = isBuiltIn ? Registry.Members[0] : Registry.AddMember(saved.Name, saved.Role);
        (member.IsKilled, member.Limits) = (saved.IsKilled, limits);
        member.SetQuotas(Quotas(saved.OrderQuota, saved.TakeQuota, saved.SpreadQuota), Registry.DefaultQuotas);
    }

    private void Read(in ClassSettings settings, in SavedClass saved)
    {
        Require(
            Settings.AreValid(settings) && Registry.FindClass(settings.Class) is null && saved.Makers <= Limits.MakersInClass, "a class");
        var optionClass = Registry.AddClass(settings);
        optionClass.Underlying = saved.Underlying.HasValue ? saved.Underlying.Value : null;
        optionClass.UnderlyingPrice = saved.UnderlyingPrice;
        optionClass.HasOpenedToday = saved.HasOpenedToday;
        optionClass.IsAssistOff = saved.IsAssistOff;
        optionClass.AwaitsApproval = saved.AwaitsApproval;
        optionClass.ApprovalTimer = Restart(saved.Approval, TimerKind.Approval, optionClass.Index);
        optionClass.Emergency = Emergency(saved.EmergencyTicks, saved.EmergencySize);
        for (var i = 0; i < saved.Makers; i++)
            Read(optionClass, Get<SavedAssignment>());
    }

    private void Read(OptionClass optionClass, in SavedAssignment saved)
    {
        var member = At(Registry.Members, saved.Member);
        Require(member.IsMarketMaker && member.AssignmentIn(optionClass) is null, "an assignment");
        Require(QuoteRiskManager.AreValid(saved.Risk.Value), "an assignment");
        var maker = optionClass.AddMaker(member);
        maker.SetStatus(saved.Status);
        (maker.IsAtPost, maker.QuoteRate) = (saved.IsAtPost, (saved.RateSecond, saved.RateQuotes));
        if (!saved.Risk.HasValue)
            return;

        (maker.Risk = new RiskCounter(state.RiskTrades)).Configure(saved.Risk.Value);
        for (var i = 0; i < saved.RiskTrades; i++)
        {
            var (time, contracts) = Get<SavedRiskTrade>();
            maker.Risk.Count(time, contracts);
        }
    }

    private void Read(in SavedSeries saved)
    {
        Require(saved.Symbol.IsWellFormed && Registry.FindSeries(saved.Symbol) is null && Enum.IsDefined(saved.Phase), "a series");
        Require(saved.AwayBid.IsValidOrZero() && saved.AwayAsk.IsValidOrZero() && saved.Last.IsValidOrZero(), "a price");
        var series = new Series(saved.Symbol, At(Registry.Classes, saved.Class))
        {
            Phase = saved.Phase,
            IsClosing = saved.IsClosing,
            Last = saved.Last,
            Emergency = Emergency(saved.EmergencyTicks, saved.EmergencySize),
            DisengagedFor = saved.DisengagedFor,
            IsIndicated = saved.HasIndication,
            Indication = saved.HasIndication ? Get<Indication>() : default,
        };
        (series[Side.Buy].Away, series[Side.Sell].Away) = (Rank.OrNone(Side.Buy, saved.AwayBid), Rank.OrNone(Side.Sell, saved.AwayAsk));
        Registry.AddSeries(series);
        for (var i = 0; i < saved.Quotes; i++)
            Read(series, Get<SavedQuote>());
    }

    private void Read(Series series, in SavedQuote saved)
    {
        var maker = At(series.Class.MakersBySlot, saved.Slot);
        ref var quote = ref series.QuoteOf(maker);
        Require(!quote.Exists, "a quote");
        state.QuoteOrigins.Set(maker, ref quote, saved.Origin);
        series.SetJoined(ref quote, saved.IsJoined);
        foreach (var side in Sides.Both)
        {
            var (price, size, timePriority) = side == Side.Buy ? saved.Bid : saved.Ask;
            Require(price.IsValidOrZero() && new Quantity(size).IsValidOrZero() && (size > 0 || price.IsZero), "a quote");
            series.Show(side, ref quote.Sides.Of(side), Rank.OrNone(side, price), size, timePriority);
        }
    }

    private void Read(in SavedOrder saved)
    {
        var (member, series) = (At(Registry.Members, saved.Member), At(Registry.Series, saved.Series));
        Require(
            Enum.IsDefined(saved.Side) && Enum.IsDefined(saved.Tif) && Enum.IsDefined(saved.Account)
            && Enum.IsDefined(saved.Place) && saved.Place != Place.Quote && Enum.IsDefined(saved.ParkedFor.Or(default))
            && saved.Limit.IsValidOrZero() && saved.Stop.IsValidOrZero() && saved.Stop.IsZero == (saved.Place != Place.Stop)
            && saved.Open.IsValidOrZero() && saved.Open.IsZero == (saved.Place == LiveOrder.Nowhere)
            && saved.Awaiting >= 0 && saved.Open + saved.Awaiting > 0 && state.Orders.Find(member, saved.Id).IsNone,
            "an order");
        Require(
            saved.Link.Sequence != 0 == (saved.Place == Place.Linked)
                && (saved.Assist.Sequence == 0 || saved.Place is Place.Parked or Place.Linked),
            "a timer");

        ref var order = ref state.Orders.Add(member, saved.Id);
        (order.Series, order.Side, order.Tif, order.Account) = (saved.Series, saved.Side, saved.Tif, saved.Account);
        (order.Open, order.Awaiting, order.Traded, order.Filled) = (saved.Open, saved.Awaiting, saved.Traded, saved.Filled);
        (order.TimePriority, order.Stop, order.Origin) = (saved.TimePriority, saved.Stop, saved.Origin);
        (order.IsAssistOverdue, order.LastParkReason) = (saved.IsAssistOverdue, saved.ParkedFor);
        order.Limit = saved.Limit.IsZero ? Rank.Market : Rank.Of(saved.Side, saved.Limit);
        order.PendingCancel = saved.PendingCancel.HasValue ? saved.PendingCancel.Value : null;
        order.AssistTimer = Restart(saved.Assist, TimerKind.QuoteAssist, order.Self.Index);
        order.LinkTimer = Restart(saved.Link, TimerKind.Linkage, order.Self.Index);

        ReadTerms(series, ref order, saved);

        // A claim is placed by its take.
        if (saved.Place == Place.Spread)
            Read(series, ref order, Get<SavedSpread>());
        else if (saved.Place == Place.Book)
            state.Books.Book(series, ref order);
        else if (saved.Place == Place.Stop)
            state.Books.HoldStop(series, ref order);
        else if (saved.Place is not (Place.Claim or LiveOrder.Nowhere))
            state.Books.HoldOffBook(series, ref order, saved.Place);

        if (saved.Place != Place.Crowd)
            return;

        ref var outcry = ref state.Outcries[order.Outcry = state.Outcries.Rent()];
        Read(ref outcry, Get<SavedOutcry>());
        if (outcry.IsComplex)
            order.Limit = Rank.Of(Side.Buy, outcry.NetPrice);
    }

    private void ReadTerms(Series series, ref LiveOrder order, in SavedOrder saved)
    {
        var terms = saved.HasTerms ? Get<OrderTerms>() : default;
        Require(
            saved.SpecialistAbsentAt.IsValidOrZero() && (!terms.Display.HasValue || terms.Display.Value.IsValid())
            && (series.Class.IsModern || !OrderTypes.NeedsModernMatching(terms))
            && saved.Hidden >= 0
            && (saved.Hidden == 0 || (saved.Hidden < saved.Open && saved.Place == Place.Book && terms.Display.HasValue)),
            "an order");
        (order.Hidden, order.SpecialistAbsentAt) = (saved.Hidden, Rank.OrNone(saved.Side.Opposite(), saved.SpecialistAbsentAt));
        if (saved.HasTerms)
            state.Orders.SetTerms(ref order, terms);
    }

    private void Read(Series series, ref LiveOrder order, in SavedSpread saved)
    {
        Require(saved is { Legs: >= 2 and <= Limits.Legs, Strategy: > 0 } && SpreadChecks.CheckPrice(saved.NetPrice) is null, "a spread");
        Span<SpreadLeg> sent = stackalloc SpreadLeg[saved.Legs];
        foreach (ref var leg in sent)
            leg = Get<SpreadLeg>();

        var parts = default(ByLeg<StrategyPart>);
        Require(SpreadChecks.ReadLegs(Registry, sent, ref parts, out var side) is null && sent[0].Series == series.Symbol, "a leg");
        Require(order is { Terms.Exists: true, Side: Side.Buy, Awaiting.IsZero: true } && series.Class.IsModern, "a spread");
        var spread = state.Spreads.StateOf(sent, parts[..sent.Length], side) with { HasCrossed = saved.HasCrossed };
        state.Orders.TermsOf(order).Spread = spread;
        spread.Strategy.Published = default(StrategyBbo) with { Strategy = saved.Strategy };
        order.Limit = Rank.Of(Side.Buy, saved.NetPrice);
        state.Spreads.Add(ref order);
    }

    private void Read(ref OutcryState outcry, in SavedOutcry saved)
    {
        Require(saved.Answers <= Limits.AnswersToCrowdOrder, "a crowd order");
        outcry.NetPrice = saved.NetPrice;
        for (var i = 0; i < saved.Legs; i++)
        {
            outcry.Legs.Add(Get<Leg>());
            Require(Registry.FindSeries(outcry.Legs[i].Series) is not null, "a leg");
        }

        for (var i = 0; i < saved.Answers; i++)
        {
            var a = Get<SavedAnswer>();
            Require(a.Size.IsValid(), "an answer");
            outcry.Answers.Add(new(At(Registry.Members, a.Member).Index, a.Price, a.Size, a.Time, a.TimePriority, a.IsExempt, a.IsCross));
        }

        for (var i = 0; i < saved.EarlierFills; i++)
        {
            var fill = Get<SavedEarlierFill>();
            outcry.EarlierFills.Add(new(fill.Member, fill.Price, fill.Time, fill.Traded, fill.Unused));
        }
    }

    private void Read(in SavedTake saved)
    {
        var (series, taker) = (At(Registry.Series, saved.Series), At(Registry.Members, saved.Taker));
        var order = state.Orders.Find(taker, saved.OrderId);
        Require(Enum.IsDefined(saved.Side) && saved.Price.IsValid() && saved.Contracts.IsValid(), "a take");
        Require(taker.AssignmentIn(series.Class) is not null && series.Takes.Count < Limits.WaitingTakesInSeries, "a take");
        Require(
            saved.OrderId == 0 || (state.Orders[order].Awaiting >= saved.Contracts && state.Orders[order].Series == saved.Series),
            "a take");

        var print = new Print(series, saved.Trade, saved.Price);
        var take = new Take { Print = print, Side = saved.Side, Contracts = saved.Contracts, Taker = taker, Order = order };
        var handle = state.Takes.Add(take with { IsDisengaged = saved.Timer.Sequence == 0 });
        state.Takes[handle].Timer = Restart(saved.Timer, TimerKind.Take, handle.Index);
        for (var i = 0; i < saved.Claims; i++)
        {
            var (member, id) = Get<SavedClaim>();
            ref var claim = ref state.Orders[state.Orders.Find(At(Registry.Members, member), id)];
            Require(claim is { Place: LiveOrder.Nowhere, Open.IsZero: false } && claim.Series == saved.Series, "a claim");
            claim.Place = Place.Claim;
            state.Takes[handle].Claims.Append(state.Orders, ref claim);
        }
    }

    private Handle<Deadline> Restart(SavedTimer saved, TimerKind kind, int subject) =>
        saved.Sequence == 0 ? default : state.Timers.Add(new Deadline(saved.Due, saved.Sequence, kind, subject));

    private T Get<T>()
        where T : unmanaged => records.Read<T>();
}
