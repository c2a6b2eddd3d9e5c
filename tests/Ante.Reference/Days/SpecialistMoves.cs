namespace Ante.Reference.Days;

/// <summary>What the specialist does with the Display Book and with takes, and what the Linkage answers.</summary>
internal sealed class SpecialistMoves(Floor floor)
{
    private readonly Dice _dice = floor.Dice;

    public Move[] All =>
    [
        new(8, () => With(Place.Parked, Release), IsBasic: true),
        new(6, () => With(Place.Parked, Execute)),
        new(4, () => With(Place.Parked, Link)),
        new(4, () => With(Place.Linked, AnswerLink)),
        new(1, QuoteAssist),
        new(2, Disengage),
        new(3, Allocate),
    ];

    private void With(Place place, Action<KnownOrder, KnownSeries> move)
    {
        if (floor.Order(place) is { } order && floor.Screens.Find(order.Series) is { } series)
            move(order, series);
    }

    private Quantity PartOf(KnownOrder order) =>
        _dice.Of(order.Leaves, order.Leaves, (order.Leaves.Contracts + 1) / 2, 1, floor.OrderSize());

    private void Release(KnownOrder order, KnownSeries series) =>
        floor.Send(new Release(order.Member, order.Id), Floor.SpecialistOf(series.Class));

    private void Execute(KnownOrder order, KnownSeries series)
    {
        var price = _dice.Of(
            floor.Touch(series, order.Side), floor.Near(series, order.Side, -1, 1), order.Price.IsZero ? series.Value : order.Price);
        floor.Send(new Execute(order.Member, order.Id, PartOf(order), price), Floor.SpecialistOf(series.Class));
    }

    private void Link(KnownOrder order, KnownSeries series)
    {
        var away = floor.Near(series, order.Side, -2, 0);
        if (_dice.Percent(40))
            floor.Send(series.AwayOffering(order.Side, away), Floor.Feed);
        floor.Send(new Link(order.Member, order.Id), Floor.SpecialistOf(series.Class));
        if (_dice.Percent(25))
            floor.Send(new Cancel(order.Id), order.Member);
    }

    private void AnswerLink(KnownOrder order, KnownSeries series)
    {
        if (_dice.Percent(70))
            floor.Send(new LinkFill(order.Member, order.Id, PartOf(order), floor.Near(series, order.Side, -3, 0)), Floor.Feed);
        else
            floor.Send(new LinkReturn(order.Member, order.Id), Floor.Feed);
    }

    private void QuoteAssist()
    {
        var optionClass = floor.Series().Class;
        floor.Send(new QuoteAssist(optionClass, _dice.Of(Switch.Off, Switch.On)), Floor.SpecialistOf(optionClass));
    }

    private void Disengage()
    {
        var series = floor.Series();
        if (_dice.Percent(60))
            floor.Send(new Disengage(series.Symbol, _dice.From(Floor.FloorBrokers)), Floor.SpecialistOf(series.Class));
        else
            floor.Send(new Engage(series.Symbol), Floor.SpecialistOf(series.Class));
    }

    private void Allocate()
    {
        var waiting = floor.Screens.Trades.FindLast(trade =>
            trade.Print.Condition == TradeCondition.Take && trade.Fills.All(fill => fill.Side == trade.Fills[0].Side));
        if (waiting is not var (trade, _, claims))
            return;
        var left = trade.Qty;
        var shares = new List<Share>();
        foreach (var claim in claims.Where(_ => _dice.Percent(80)))
        {
            shares.Add(claim with { Qty = Quantity.Min(left, _dice.Of(claim.Qty, 1, 5)) });
            left -= shares[^1].Qty;
        }

        // No event names the taker, so it is read from the view of the series.
        shares.Add(new(floor.TakerOf(trade) ?? _dice.From(floor.Traders), left));
        shares.RemoveAll(share => share.Qty.IsZero);
        floor.Send(new Allocate(trade.Series, trade.Number), [.. shares], floor.SpecialistOf(trade.Series));
    }
}
