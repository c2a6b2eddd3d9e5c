namespace Ante.Engine.Books;

/// <summary>Where orders are kept: in the Central Book, among the stops or spreads, or off the book. It emits no events.</summary>
internal sealed class OrderBooks(
    OrderTable orders,
    Ladders ladders,
    SortedTrees trees,
    MakerQueues makerQueues,
    BestPrices bestPrices,
    SpreadBooks spreads,
    Timers timers,
    OutcryTable outcries,
    StepLog log)
{
    /// <summary>The size of one side of the ABBO.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Quantity BestSize(in BookSide book) => book.BestSize(ladders);

    /// <summary>The same with what reserve orders hide there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Quantity BestSizeWithHidden(in BookSide book) =>
        BestLevel(book).Size + (book.BestQuote >= book.Orders.BestRank ? book.BestQuoteSize : 0);

    /// <summary>The orders at one side of the ABBO; a blank level if only quotes are there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly Level BestLevel(in BookSide book) =>
        ref ladders[book.Orders.BestRank >= book.BestQuote ? book.Orders.Best : default];

    /// <summary>The contracts of the orders and quotes at a rank or better.</summary>
    public Quantity SizeDownTo(Series series, Side side, Rank worst) =>
        ladders.SizeDownTo(series[side].Orders, worst) + series.QuotedBetween(side, worst, Rank.Market);

    public Quantity ShownAt(Series series, Side side, Rank rank) =>
        ladders[ladders.Find(series[side].Orders, rank)].Shown + series.QuotedBetween(side, rank, rank);

    /// <summary>The contracts at a level that are not market makers'.</summary>
    public Quantity OffFloorSize(in Level level)
    {
        var size = level.Size;
        foreach (ref readonly var queue in makerQueues.In(level.Makers))
            size -= queue.Size;
        return size;
    }

    /// <summary>The best quote on a side, or a market maker's order that is better and reaches the given rank.</summary>
    public Rank BestOfMakers(Series series, Side side, Rank reaching)
    {
        var bestQuote = series[side].BestQuote;
        return Counts(series[side].Orders.BestRank) && bestPrices.OfMakers(series, side) is var best && Counts(best) ? best : bestQuote;

        bool Counts(Rank rank) => rank > bestQuote && rank.Reaches(reaching);
    }

    public bool HasOrderOf(Member maker, in Level level) => !makerQueues.Find(level.Makers, maker.Index).Orders.IsEmpty;

    /// <summary>Whether a market maker has a quote or an order at one side of the ABBO.</summary>
    public bool IsAtBest(Member maker, Series series, Side side) =>
        HasOrderOf(maker, BestLevel(series[side])) || series.IsQuotingAtBest(maker.AssignmentIn(series.Class), side);

    /// <summary>The best of a market maker's quote and orders on one side.</summary>
    public Rank BestOf(Member maker, Series series, Side side)
    {
        var quote = series.PeekQuote(maker.AssignmentIn(series.Class));
        var rank = quote.Sides.Of(side).Rank;
        return series[side].Orders.BestRank > rank ? Rank.Best(rank, bestPrices.OfMaker(series, side, maker.Index)) : rank;
    }

    /// <summary>The newest order in the queue that this one would join in the book, if there is one.</summary>
    public Handle<LiveOrder> LastInQueueFor(Series series, in LiveOrder order)
    {
        ref var level = ref ladders[ladders.Find(series[order.Side].Orders, order.Limit)];
        return (order.Account == Account.MarketMaker
            ? makerQueues.Find(level.Makers, order.Member).Orders
            : level.OffFloorQueueOf(order.Account)).Last;
    }

    /// <summary>Adds the series' orders, except claims and those with nothing open. A spread is in the series of its first leg.</summary>
    public void Collect(Series series, OrderList list)
    {
        foreach (var side in Sides.Both)
        {
            Collect(series[side].Orders, list);
            Collect(series.Stops.Of(side), list);
        }

        list.Add(series.OffBook);
        spreads.Collect(series, list, isFirstLeg: true);
    }

    private void Collect(in Ladder ladder, OrderList list)
    {
        foreach (ref var level in ladders.In(ladder))
            Collect(level, list);
    }

    public void Collect(in Level level, OrderList list)
    {
        list.Add(level.Customers);
        list.Add(level.Dealers);
        foreach (ref readonly var queue in makerQueues.In(level.Makers))
            list.Add(queue.Orders);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Book(Series series, ref LiveOrder order)
    {
        order.Place = Place.Book;
        ref var book = ref series[order.Side];
        NoteChange(series, book, order);
        Enqueue(series, ref book.Orders, order.Limit, ref order);
        if (BestPrices.Keeps(series, order))
            bestPrices.Add(series, order);
        if (order.Hidden != 0)
            ladders[order.Level].Hidden += order.Hidden;
        if (series.Class.Matching == Matching.ProRata)
            SortBySize(series.Class, ref order);
    }

    /// <summary>Puts a booked order in its level's <see cref="Level.BySize"/>, or takes it out, as its class's matching needs.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void SortBySize(OptionClass optionClass, ref LiveOrder order)
    {
        ref var bySize = ref ladders[order.Level].BySize;
        trees.Remove(ref bySize, ref order.BySize);
        if (optionClass.Matching == Matching.ProRata && order.Account != Account.Customer && !order.Shown.IsZero)
            order.BySize = trees.Add(ref bySize, -order.Shown.Contracts, order.TimePriority, order.Self.Index);
    }

    /// <summary>A stop ranks as an order of the other side would, so the best is the first that the market reaches.</summary>
    public void HoldStop(Series series, ref LiveOrder order)
    {
        order.Place = Place.Stop;
        series.StopCount++;
        log.Touch(series);
        Enqueue(series, ref series.Stops.Of(order.Side), Rank.Of(order.Side.Opposite(), order.Stop), ref order);
    }

    public void HoldOffBook(Series series, ref LiveOrder order, Place place)
    {
        order.Place = place;
        series.OffBook.Append(orders, ref order);
        series.AtCloseCount += place == Place.AtClose ? 1 : 0;
        log.Touch(series);
    }

    /// <summary>Lowers the open quantity at its member's request, hidden size first.</summary>
    public void Trim(Series series, ref LiveOrder order, Quantity contracts)
    {
        if (order.Hidden != 0)
            Unhide(ref order, (int)Math.Min(order.Hidden, contracts.Contracts));
        Reduce(series, ref order, contracts);
    }

    /// <summary>Lowers the open quantity, shown size first, and removes the order if none is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reduce(Series series, ref LiveOrder order, Quantity contracts)
    {
        if (contracts == order.Open)
        {
            Remove(series, ref order);
            order.Open = 0;
            return;
        }

        order.Open -= contracts;
        log.Touch(series);
        if (order.Place is Place.Book or Place.Stop)
            ReduceLevel(series, ref order, contracts);
        else if (order.Place == Place.Spread)
            spreads.Reduce(order, contracts);
    }

    /// <summary>Takes an order out of wherever it is, and ends the timers that it had there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(Series series, ref LiveOrder order)
    {
        if (order.Place == Place.Book)
        {
            ref var book = ref series[order.Side];
            NoteChange(series, book, order);
            if ((order.Hidden | order.BySize.Index) != 0)
                ForgetSizes(ref order);
            Dequeue(ref book.Orders, order);
            if (BestPrices.Keeps(series, order))
                bestPrices.Remove(series, order);
        }
        else if (order.Place != LiveOrder.Nowhere)
        {
            RemoveOffBook(series, ref order);
        }

        order.Place = LiveOrder.Nowhere;
    }

    private void RemoveOffBook(Series series, ref LiveOrder order)
    {
        if (order.Place == Place.Stop)
        {
            series.StopCount--;
            Dequeue(ref series.Stops.Of(order.Side), order);
            return;
        }

        if (order.Place == Place.Spread)
        {
            spreads.Remove(order);
            return;
        }

        series.OffBook.Remove(orders, order);
        series.AtCloseCount -= order.Place == Place.AtClose ? 1 : 0;
        timers.Cancel(ref order.AssistTimer);
        timers.Cancel(ref order.LinkTimer);
        outcries.Return(ref order.Outcry);
        order.IsAssistOverdue = false;
        log.Touch(series);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enqueue(Series series, ref Ladder ladder, Rank rank, ref LiveOrder order)
    {
        order.Level = ladders.FindOrAdd(ref ladder, rank, series.Class);
        ref var level = ref ladders[order.Level];
        ladders.Resize(ref level, order.Open);
        if (order.Account == Account.MarketMaker)
            makerQueues.Append(ref level.Makers, ref order);
        else
            level.OffFloorQueueOf(order.Account).Append(orders, ref order);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReduceLevel(Series series, ref LiveOrder order, Quantity contracts)
    {
        ref var level = ref ladders[order.Level];
        ladders.Resize(ref level, -contracts.Contracts);
        if (order.Account == Account.MarketMaker)
            makerQueues.Reduce(level.Makers, order, contracts);
        if ((order.Hidden | order.BySize.Index) != 0)
            ReduceSizes(series, ref order);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ReduceSizes(Series series, ref LiveOrder order)
    {
        if (order.Shown <= 0)
        {
            Unhide(ref order, -(int)order.Shown.Contracts);
            log.NoteUsedUp(order.Self);
        }

        SortBySize(series.Class, ref order);
    }

    private void Unhide(ref LiveOrder order, int contracts)
    {
        order.Hidden -= contracts;
        ladders[order.Level].Hidden -= contracts;
    }

    /// <summary>The order keeps its hidden size, in case it is only being moved.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ForgetSizes(ref LiveOrder order)
    {
        ref var level = ref ladders[order.Level];
        level.Hidden -= order.Hidden;
        trees.Remove(ref level.BySize, ref order.BySize);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Dequeue(ref Ladder ladder, in LiveOrder order)
    {
        ref var level = ref ladders[order.Level];
        var isEmptied = ladders.Resize(ref level, -order.Open.Contracts).IsZero;
        if (order.Account == Account.MarketMaker)
            makerQueues.Remove(ref level.Makers, order);
        else if (!isEmptied)
            level.OffFloorQueueOf(order.Account).Remove(orders, order);
        if (isEmptied)
            ladders.Remove(ref ladder, order.Level);
    }

    /// <summary>Behind the best order, a change matters to nothing but a rotation's indication and the published depth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NoteChange(Series series, in BookSide book, in LiveOrder order)
    {
        if (order.Limit >= book.Orders.BestRank || series.MayIndicate || (series.HasDepth && series.PublishedDepth.Covers(order)))
            log.Touch(series);
    }
}
