namespace Ante.Market;

/// <summary>A fill that is corrected. Its quantity is negative for a sale. The events of a correction do not name the account.</summary>
internal readonly record struct CorrectedFill(long Trade, ulong Id, Symbol Series, Quantity Qty, Price Price);

/// <summary>One member's positions, and the fills from which a correction recounts them.</summary>
internal sealed class Portfolio
{
    private static readonly Account[] Accounts = Enum.GetValues<Account>();

    public Table<HoldingKey, Holding> Holdings { get; } = new();

    public FillHistory History { get; } = new();

    /// <summary>Returns whether the position is a new one.</summary>
    public bool Trade(long trade, ulong id, HoldingKey key, Quantity contracts, Price price)
    {
        ref var holding = ref Holdings.GetOrAdd(key, out var wasThere);
        History.Add(new PastFill(trade, id, key, contracts, price, holding.Cost));
        holding.Trade(contracts, price);
        return !wasThere;
    }

    /// <summary>A fill that is no longer remembered is undone by the opposite trade at its price.</summary>
    public void Bust(in CorrectedFill fill)
    {
        if (!TryRecount(fill, newQty: 0, fill.Price))
            Trade(trade: 0, fill.Id, LikelyKeyOf(fill), -fill.Qty.Contracts, fill.Price);
    }

    /// <summary>For a fill that is no longer remembered, the difference is realized at once.</summary>
    public void Adjust(in CorrectedFill fill, Price newPrice)
    {
        if (!TryRecount(fill, fill.Qty, newPrice))
            Holdings.GetOrAdd(LikelyKeyOf(fill)).Cash += Money.Of(fill.Qty, fill.Price - newPrice);
    }

    /// <summary>Adds the positions in series that settled long ago into one for each account.</summary>
    public void Archive(Marks marks)
    {
        for (var (place, count) = (0, Holdings.Entries.Length); place < count; place++)
        {
            var entry = Holdings.Entries[place];
            if (marks.IsDueForArchive(entry.Key.Series))
            {
                var value = Money.Of(entry.Value.Qty, marks.Of(entry.Key.Series).Settlement(entry.Key.Series));
                Holdings.GetOrAdd(entry.Key with { Series = default }).Cash += entry.Value.Cash + value;
            }
        }

        Holdings.RemoveAll(marks, static (marks, entry) => marks.IsDueForArchive(entry.Key.Series));
    }

    /// <summary>Changes a remembered fill, and works its position out again from there on.</summary>
    private bool TryRecount(in CorrectedFill fill, Quantity newQty, Price newPrice)
    {
        var first = History.Count - 1;
        while (first >= 0 && !Matches(History[first], fill))
            first--;
        if (first < 0)
            return false;

        ref var changed = ref History[first];
        ref var holding = ref Holdings.GetOrAdd(changed.Key);
        for (var i = first; i < History.Count; i++)
            holding.Qty -= History[i].Key == changed.Key ? History[i].Qty : 0;

        holding.Cash += Money.Of(changed.Qty, changed.Price) - Money.Of(newQty, newPrice);
        (holding.Cost, changed.Qty, changed.Price) = (changed.CostBefore, newQty, newPrice);
        for (var i = first; i < History.Count; i++)
        {
            ref var later = ref History[i];
            if (later.Key != changed.Key)
                continue;
            later.CostBefore = holding.Cost;
            holding.Move(later.Qty, later.Price);
        }

        return true;
    }

    private static bool Matches(in PastFill past, in CorrectedFill fill) =>
        past.Trade == fill.Trade && new CorrectedFill(past.Trade, past.Id, past.Key.Series, past.Qty, past.Price) == fill;

    /// <summary>
    /// A fill without an order was for the member's own account. Otherwise it is the member's only account in the series or, of several,
    /// the one that holds the most on the fill's side.
    /// </summary>
    private HoldingKey LikelyKeyOf(in CorrectedFill fill)
    {
        var (likely, most) = (fill.Id == 0 ? Account.BrokerDealer : Account.Customer, long.MinValue);
        foreach (var account in Accounts)
        {
            var isPossible = fill.Id != 0 || account is Account.MarketMaker or Account.BrokerDealer;
            if (isPossible && Holdings.Get(new HoldingKey(fill.Series, account))?.Qty.Contracts * Math.Sign(fill.Qty.Contracts) is { } held
                && held > most)
            {
                (likely, most) = (account, held);
            }
        }

        return new HoldingKey(fill.Series, likely);
    }
}
