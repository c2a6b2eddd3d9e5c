namespace Ante.Engine.Allocation;

/// <summary>Allocates a trade to what rests at the best price of one side of the Central Book.</summary>
internal sealed class Executions(Registry registry, OrderTable orders, OrderBooks books, Allocator allocator, Fills fills)
{
    /// <summary>An off-floor order trades at the far side of the ABBO, for at most its size.</summary>
    public void TradeAtBest(Series series, ref LiveOrder order, Quantity most)
    {
        var side = order.Side.Opposite();
        var contracts = Quantity.Min(most, books.BestSize(series[side]));
        var terms = TermsFor(series, order);
        var print = fills.Print(series, series[side].Best.Price, contracts, TradeCondition.Regular);
        fills.Fill(print, ref order, contracts, FillRule.Taker);
        FillBest(print, side, contracts, terms);
    }

    /// <summary>The quotes at the far side of the ABBO step up to a better price, and fill the whole order.</summary>
    public void TradeWithQuotes(Series series, ref LiveOrder order, Price price, TradeCondition condition)
    {
        var (side, contracts, terms) = (order.Side.Opposite(), order.Open, TermsFor(series, order));
        var print = fills.Print(series, price, contracts, condition);
        fills.Fill(print, ref order, contracts, FillRule.Taker);
        allocator.Begin();
        AddQuotes(series, side);
        Give(print, side, contracts, terms);
    }

    /// <summary>Everyone at the best price shares the contracts, which must not exceed its size.</summary>
    public void FillBest(in Print print, Side side, Quantity contracts, Terms terms)
    {
        var series = print.Series;
        ref readonly var level = ref books.BestLevel(series[side]);
        allocator.Begin();
        var customers = AddInTurn(level.Customers, Party.Customer, contracts);
        if (customers < contracts || allocator.WantsEveryone)
        {
            var dealers = AddInTurn(level.Dealers, Party.Dealer, contracts - customers);
            allocator.AddDealersBehind(level.Size - customers - dealers - AddMakerOrders(series, level.Makers));
            if (series[side].BestQuote == series[side].Best)
                AddQuotes(series, side);
        }

        Give(print, side, contracts, terms);
    }

    /// <summary>Only customers at the best price fill, as far as they go. Returns how far that is.</summary>
    public Quantity FillCustomers(in Print print, Side side, Quantity most)
    {
        allocator.Begin();
        var contracts = Quantity.Min(most, AddInTurn(books.BestLevel(print.Series[side]).Customers, Party.Customer, most));
        if (!contracts.IsZero)
            Give(print, side, contracts, default);
        return contracts;
    }

    /// <summary>A market maker takes off-floor orders at the best price: customers first, then the others.</summary>
    public void FillTaken(in Print print, Side side, Quantity contracts)
    {
        ref readonly var level = ref books.BestLevel(print.Series[side]);
        allocator.Begin();
        AddInTurn(level.Dealers, Party.Taken, contracts - AddInTurn(level.Customers, Party.Customer, contracts));
        Give(print, side, contracts, default);
    }

    private static Terms TermsFor(Series series, in LiveOrder incoming) =>
        new(series.Class.Settings.ParityWeight, IsSmallOrder: incoming.Open + incoming.Traded <= series.Class.Settings.SmallOrder);

    /// <summary>Adds orders, oldest first, until they cover the contracts. Returns the size added.</summary>
    private Quantity AddInTurn(OrderQueue queue, Party party, Quantity contracts)
    {
        var added = default(Quantity);
        foreach (ref var order in queue.In(orders))
        {
            if (added >= contracts && !allocator.WantsEveryone)
                break;
            allocator.Add(new Interest(party, order.Member, order.Turn, order.Open, order.Self));
            added += order.Open;
        }

        return added;
    }

    private Quantity AddMakerOrders(Series series, OrderQueue queue)
    {
        var added = default(Quantity);
        foreach (ref var order in queue.In(orders))
        {
            allocator.Add(
                new Interest(Interest.PartyOf(registry.MemberOf(order), series.Class), order.Member, order.Turn, order.Open, order.Self));
            added += order.Open;
        }

        return added;
    }

    private void AddQuotes(Series series, Side side)
    {
        for (var slot = 0; slot < series.Quotes.Length; slot++)
        {
            ref var quote = ref series.Quotes[slot].Sides.Of(side);
            if (quote.Rank != series[side].BestQuote)
                continue;

            var maker = series.Class.SeatsBySlot[slot].Member;
            allocator.Add(new Interest(Interest.PartyOf(maker, series.Class), maker.Index, quote.Turn, quote.Size, Slot: slot));
        }
    }

    private void Give(in Print print, Side side, Quantity contracts, Terms terms)
    {
        foreach (ref readonly var interest in allocator.Share(print, side, contracts, terms))
        {
            if (interest.Given.IsZero)
                continue;

            if (interest.Order.Exists)
                fills.Fill(print, ref orders[interest.Order], interest.Given, interest.Rule);
            else
                fills.FillQuote(print, print.Series.Class.SeatsBySlot[interest.Slot], side, interest.Given, interest.Rule);
        }
    }
}
