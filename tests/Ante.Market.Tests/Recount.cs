namespace Ante.Market.Tests;

/// <summary>Positions worked out the plain way: every fill is kept, a correction edits the list, and it is added up in decimals.</summary>
internal sealed class Recount
{
    private readonly List<Fill> _fills = [];
    private readonly List<(Fill Fill, decimal Dollars)> _strays = [];
    private readonly Dictionary<Symbol, Name> _classes = [];
    private readonly Dictionary<Name, decimal> _underlyings = [];

    public Dictionary<Symbol, decimal> Settlements { get; } = [];

    public IEnumerable<Fill> Fills => _fills;

    public int Corrections { get; private set; }

    public static long Signed(Fill fill) => fill.Side == Side.Buy ? fill.Qty.Contracts : -fill.Qty.Contracts;

    public void Observe(EventRecord record)
    {
        switch (record.ToObject())
        {
            case Fill fill:
                _fills.Add(fill);
                break;
            case FillBusted it:
                Correct(new Fill(it.Member, it.Id, it.Series, it.Side, it.Trade, default, it.Price, it.Qty, 0, default), null);
                break;
            case FillAdjusted it:
                Correct(new Fill(it.Member, it.Id, it.Series, it.Side, it.Trade, default, it.Price, it.Qty, 0, default), it.NewPrice);
                break;
            case Listed listed:
                _classes[listed.Series] = listed.Class;
                break;
            case UnderlyingChanged { Price.IsZero: false } underlying:
                _underlyings[underlying.Class] = underlying.Price.Dollars;
                break;
            case Delisted { Series: var series }:
                var over = _underlyings.GetValueOrDefault(_classes[series], series.Strike.Dollars) - series.Strike.Dollars;
                Settlements[series] = Math.Max(series.IsPut ? -over : over, 0) is var value and >= 0.01m ? value : 0;
                break;
        }
    }

    /// <summary>Whether a correction named a fill that did not stand, as a second bust does. No account can be recounted then.</summary>
    public bool HasStray(Name member, Symbol series) => _strays.Exists(it => (it.Fill.Member, it.Fill.Series) == (member, series));

    /// <summary>The contracts and the cash of all a member's accounts, with the stray corrections taken at their word.</summary>
    public (long Qty, decimal Cash) TotalOf(Name member, Symbol series)
    {
        var all = _fills.Select(fill => (Fill: fill, Dollars: -Signed(fill) * fill.Price.Dollars * 100)).Concat(_strays)
            .Where(it => (it.Fill.Member, it.Fill.Series) == (member, series)).ToList();
        return (all.Sum(it => Signed(it.Fill)), all.Sum(it => it.Dollars));
    }

    /// <summary>By the textbook average, with no rounding.</summary>
    public (long Qty, decimal Average, decimal Realized, int Fills) Of(Name member, Account account, Symbol series)
    {
        var (held, average, realized, count) = (0L, 0m, 0m, 0);
        foreach (var fill in _fills.Where(fill => (fill.Member, fill.Account, fill.Series) == (member, account, series)))
        {
            var closed = Math.Sign(held) == -Math.Sign(Signed(fill)) ? Math.Min(Math.Abs(held), fill.Qty.Contracts) : 0;
            var (opened, kept) = (fill.Qty.Contracts - closed, Math.Abs(held) - closed);
            realized += Math.Sign(held) * closed * (fill.Price.Dollars - average) * 100;
            average = opened + kept == 0 ? 0 : ((kept * average) + (opened * fill.Price.Dollars)) / (opened + kept);
            (held, count) = (held + Signed(fill), count + 1);
        }

        return (held, average, realized, count);
    }

    private void Correct(Fill named, Price? newPrice)
    {
        var at = _fills.FindLastIndex(fill => fill with { Account = default, Leaves = 0, Rule = default, Source = default } == named);
        Corrections += at < 0 ? 0 : 1;
        if (at >= 0 && newPrice is { } price)
            _fills[at] = _fills[at] with { Price = price };
        else if (at >= 0)
            _fills.RemoveAt(at);
        else if (newPrice is null)
            _strays.Add((named with { Qty = -named.Qty.Contracts }, Signed(named) * named.Price.Dollars * 100));
        else
            _strays.Add((named with { Qty = 0 }, Signed(named) * (named.Price - newPrice.Value).Dollars * 100));
    }
}
