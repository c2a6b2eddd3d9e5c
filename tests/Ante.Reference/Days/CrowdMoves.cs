namespace Ante.Reference.Days;

/// <summary>What happens in the crowd.</summary>
internal sealed class CrowdMoves(Floor floor)
{
    private readonly Dice _dice = floor.Dice;

    public Move[] All => [new(3, Represent), new(4, Continue), new(1, Forward), new(2, Complex)];

    /// <summary>An order is worked at rising prices, which is what earns split-price priority.</summary>
    private void Represent()
    {
        var (series, side, broker, id) = (floor.Series(), _dice.Side(), _dice.From(Floor.FloorBrokers), floor.Id());
        var touch = floor.Touch(series, side);
        var size = _dice.Of(floor.OrderSize(), 49, 50, 99, 100, 300, 500);
        floor.Send(new CrowdOrder(id, series.Symbol, side, size, _dice.Maybe(60, touch), floor.Account()), broker);
        Name[] crowd = [floor.Maker(series), floor.Maker(series), floor.Maker(series), _dice.From(Floor.FloorBrokers), broker];
        for (var ticks = _dice.Between(0, 2); ticks >= 0 && _dice.Percent(90); ticks--)
            Work(series, broker, id, floor.Step(series, touch, side == Side.Buy ? -ticks : ticks), crowd);
    }

    private void Continue()
    {
        if (floor.Order(Place.Crowd) is not { } order || floor.Screens.Find(order.Series) is not { } series)
            return;
        var price = _dice.Of(floor.Touch(series, order.Side), floor.Near(series, order.Side, -2, 2));
        Work(series, order.Member, order.Id, price, [floor.Maker(series), floor.Maker(series), order.Member]);
    }

    private void Work(KnownSeries series, Name broker, ulong id, Price price, Name[] crowd)
    {
        Answer(broker, id, price, crowd);
        floor.Send(new CrowdTrade(broker, id, price), Floor.SpecialistOf(series.Class));
    }

    private void Answer(Name broker, ulong id, Price price, Name[] crowd)
    {
        foreach (var member in crowd.Where(_ => _dice.Percent(65)))
        {
            var isExempt = !_dice.Percent(Floor.FloorBrokers.Contains(member) ? 35 : 2);
            var cross = _dice.Percent(member == broker ? 80 : 2) ? _dice.Of(Cross.Facilitation, Cross.Solicited) : Cross.None;
            floor.Send(new CrowdAnswer(broker, id, _dice.Of(floor.OrderSize(), 10, 49, 50, 60), price, isExempt, cross), member);
        }
    }

    private void Forward()
    {
        if (floor.Order(Place.Crowd) is { } order)
            floor.Send(new Forward(order.Id, _dice.Of(Destination.Book, Destination.Specialist)), order.Member);
    }

    private void Complex()
    {
        var (first, broker, id) = (floor.Series(), _dice.From(Floor.FloorBrokers), floor.Id());
        var others = floor.Screens.Series.Where(other => other != first && _dice.Percent(other.Class == first.Class ? 75 : 3));
        List<KnownSeries> series = [first, .. others];
        Leg[] legs = [.. series.Select(one => new Leg(one.Symbol, _dice.Side(), _dice.Of(1, 1, 1, 2, 3)))];
        LegPrice[] prices =
            [.. legs.Select((leg, i) => new LegPrice(floor.Step(series[i], floor.Touch(series[i], leg.Side), Inside(leg))))];
        var units = legs.Zip(prices, (leg, price) => (long)price.Price.Units * leg.Ratio * (leg.Side == Side.Buy ? 1 : -1)).Sum();
        var net = Price.FromUnits((int)Math.Clamp(units, -Price.Max.Units, Price.Max.Units));
        floor.Send(new ComplexOrder(id, floor.OrderSize(), net + _dice.Of(0m, 0m, 0m, 0.10m, -0.10m), floor.Account()), legs, broker);
        for (var round = _dice.Of(1, 1, 2); round > 0; round--)
        {
            Answer(broker, id, net, [floor.Maker(first), floor.Maker(first), _dice.From(Floor.FloorBrokers)]);
            floor.Send(new ComplexTrade(broker, id), prices, Floor.SpecialistOf(first.Class));
        }

        int Inside(Leg leg) => (_dice.Percent(3) ? -1 : _dice.Of(0, 0, 1, 2)) * (leg.Side == Side.Buy ? -1 : 1);
    }
}
