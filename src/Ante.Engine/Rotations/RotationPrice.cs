using System.Runtime.InteropServices;

namespace Ante.Engine.Rotations;

/// <summary>What each side would do at one price: all that reaches it, and how much of that is priced better.</summary>
internal readonly record struct Crossing(Price Price, Quantity Bought, Quantity BoughtAbove, Quantity Sold, Quantity SoldBelow)
{
    public Quantity Volume => Quantity.Min(Bought, Sold);

    public Quantity Imbalance => Math.Abs((Bought - Sold).Contracts);

    public long BetterLeftUnfilled => Math.Max((BoughtAbove - Volume).Contracts, 0) + Math.Max((SoldBelow - Volume).Contracts, 0);

    public Quantity Of(Side side) => side == Side.Buy ? Bought : Sold;
}

/// <summary>Finds the price of a rotation. Its answers are about the series that it read last.</summary>
internal sealed class RotationPrice(OrderTable orders, Ladders ladders)
{
    private readonly List<Rung> _rungs = [];
    private BySide<Quantity> _market;
    private Quantity _allBought;

    public Quantity MarketOrders(Side side) => _market.Of(side);

    /// <summary>Reads the book, and the orders that would join it at the close if asked. False if it has too many prices.</summary>
    public bool TryRead(Series series, bool withAside, int mostLevels = int.MaxValue)
    {
        _rungs.Clear();
        (_market, _allBought) = (default, 0);
        foreach (var side in Sides.Both)
        {
            foreach (var (rank, size, _) in new Depth(ladders, series, side))
            {
                if (mostLevels-- == 0)
                    return false;
                Add(side, rank, size);
            }
        }

        foreach (ref var order in (withAside ? series.Aside : default).In(orders))
        {
            if (mostLevels-- == 0)
                return false;
            if (order.Place is Place.Parked or Place.AtClose)
                Add(order.Side, order.Limit, order.Open);
        }

        AddUp();
        return true;
    }

    /// <summary>The most volume, the least left unfilled, the smallest imbalance, the nearest the reference, and then the lower.</summary>
    public Crossing Best(Series series)
    {
        var best = default(Crossing);
        if (TwiceTheReference(series) is not { } reference)
            return best;

        // Between two limits nothing changes but the distance, so these are all the prices that can win.
        var tick = series.Class.Tick;
        var middle = Price.FromUnits((int)(reference / 2));
        Consider(tick.Below(tick.Above(middle)));
        Consider(tick.Above(middle));
        foreach (var rung in _rungs)
        {
            Consider(tick.Below(rung.Price));
            Consider(rung.Price);
            Consider(tick.Above(rung.Price));
        }

        return best;

        void Consider(Price price)
        {
            if (price.IsValid() && At(price) is { Volume.IsZero: false } crossing && Merit(crossing).CompareTo(Merit(best)) < 0)
                best = crossing;
        }

        (long, long, long, long, int) Merit(in Crossing c) =>
            (-c.Volume.Contracts, c.BetterLeftUnfilled, c.Imbalance.Contracts, Math.Abs((2L * c.Price.Units) - reference), c.Price.Units);
    }

    public Crossing At(Price price)
    {
        var rungs = CollectionsMarshal.AsSpan(_rungs);
        var found = rungs.BinarySearch(new Rung(price));
        var (below, upTo) = found >= 0 ? (found - 1, found) : (~found - 1, ~found - 1);
        var (under, through) = (below < 0 ? default : rungs[below], upTo < 0 ? default : rungs[upTo]);
        var sold = _market.Of(Side.Sell);
        return new Crossing(price, _allBought - under.Bids, _allBought - through.Bids, sold + through.Offers, sold + under.Offers);
    }

    private long? TwiceTheReference(Series series)
    {
        var quote = series.PeekQuote(series.Class.Specialist);
        var (bid, ask) = (quote.Sides.Of(Side.Buy).Rank.Price.Units, quote.Sides.Of(Side.Sell).Rank.Price.Units);
        if (quote.IsInBook)
            return (long)bid + Math.Max(bid, ask);
        if (!series.Last.IsZero)
            return 2L * series.Last.Units;
        return _rungs.Count == 0 ? null : (long)_rungs[0].Price.Units + _rungs[^1].Price.Units;
    }

    private void Add(Side side, Rank rank, Quantity size)
    {
        var bids = side == Side.Buy ? size : 0;
        _allBought += bids;
        if (rank.IsMarket)
            _market.Of(side) += size;
        else
            _rungs.Add(new Rung(rank.Price, bids, size - bids));
    }

    /// <summary>Leaves one rung for each price, lowest first, with the sizes at that price and all below it.</summary>
    private void AddUp()
    {
        var rungs = CollectionsMarshal.AsSpan(_rungs);
        rungs.Sort();
        var (count, sum) = (0, default(Rung));
        foreach (var rung in rungs)
        {
            count += rung.Price == sum.Price ? 0 : 1;
            rungs[count - 1] = sum = new Rung(rung.Price, sum.Bids + rung.Bids, sum.Offers + rung.Offers);
        }

        CollectionsMarshal.SetCount(_rungs, count);
    }

    private readonly record struct Rung(Price Price, Quantity Bids = default, Quantity Offers = default) : IComparable<Rung>
    {
        public int CompareTo(Rung other) => Price.CompareTo(other.Price);
    }
}
