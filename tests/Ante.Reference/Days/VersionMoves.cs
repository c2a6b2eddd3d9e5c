namespace Ante.Reference.Days;

/// <summary>Changes of the rules' version and of a class's matching and depth, and the cases in which the versions differ.</summary>
internal sealed class VersionMoves(Floor floor)
{
    private readonly Dice _dice = floor.Dice;

    public Move[] All =>
        [new(1, SetVersion), new(1, ChangeMatching), new(1, ChangeDepth), new(3, ComeLate), new(2, WorkUp), new(1, BustTwice)];

    public void Begin()
    {
        if (_dice.Percent(35))
            floor.Send(new SetRules(1));
        Matching[] matchings = [Matching.Ante, Matching.Ante, Matching.PriceTime, Matching.ProRata, Matching.ProRata];
        foreach (var optionClass in (Name[])[Floor.Xyz, Floor.Abc])
        {
            var matching = _dice.From(matchings);
            floor.Send(new SetClass(optionClass) { Matching = matching, Depth = matching == Matching.Ante ? 0 : _dice.Of(0, 1, 2, 3, 20) });
        }
    }

    /// <summary>Quote assist for these falls due around the cut-off.</summary>
    public void ParkLargeOrders()
    {
        foreach (var series in floor.Screens.Series.FindAll(series => !floor.IsModern(series) && _dice.Percent(50)))
            floor.Send(new Order(floor.Id(), series.Symbol, Side.Buy, 101, floor.Touch(series, Side.Buy)), floor.Broker());
    }

    private void SetVersion() => floor.Send(new SetRules(_dice.Of(1, 1, 2, 2, 2, 3)));

    private void ChangeDepth() => floor.Send(new SetClass(floor.Series().Class) { Depth = _dice.Of(-1, 0, 1, 2, 3, 5, 20, 21) });

    private void ChangeMatching()
    {
        var optionClass = floor.Series().Class;
        if (_dice.Percent(60))
            floor.Send(new Halt(optionClass));
        floor.Send(new SetClass(optionClass, Handling: _dice.Maybe(40, Handling.Manual))
        {
            Matching = _dice.Of(Matching.Ante, Matching.Ante, Matching.PriceTime, Matching.ProRata),
        });
    }

    /// <summary>A large order is parked against a trader's quote, and the specialist then quotes the same.</summary>
    private void ComeLate()
    {
        var (series, side, broker, id) = (floor.Series(), _dice.Side(), floor.Broker(), floor.Id());
        var (specialist, bid) = (Floor.SpecialistOf(series.Class), floor.Near(series, Side.Buy, -1, 0));
        var quote = new Quote(series.Symbol, bid, _dice.Of(40, 200), floor.Step(series, bid, 1), _dice.Of(40, 200));
        floor.Send(quote, _dice.From(floor.Traders));
        var price = floor.Touch(series, side);
        floor.Send(new Order(id, series.Symbol, side, _dice.Of(101, 150), _dice.Maybe(70, price)), broker);
        floor.Send(quote, specialist);
        if (_dice.Percent(15))
            SetVersion();
        if (_dice.Percent(15))
            floor.Send(new Replace(id, Leaves: (Quantity)_dice.Of(4, 101, 160)), broker);
        if (_dice.Percent(50))
            floor.Send(new Execute(broker, id, _dice.Of(3, 60), price), specialist);
        if (_dice.Percent(60))
            floor.Send(new Release(broker, id), specialist);
    }

    /// <summary>The same members answer a crowd order at one price after another.</summary>
    private void WorkUp()
    {
        var (series, side, broker, id) = (floor.Series(), _dice.Side(), _dice.From(Floor.FloorBrokers), floor.Id());
        var touch = floor.Touch(series, side);
        Name[] crowd = [floor.Maker(series), floor.Maker(series)];
        floor.Send(new CrowdOrder(id, series.Symbol, side, _dice.Of(90, 160, 300)), broker);
        foreach (var ticks in _dice.Of<int[]>([2, 1, 0], [2, 1, 0, 0], [3, 1, 0], [1, 2, 1, 0]))
        {
            var price = floor.Step(series, touch, side == Side.Buy ? -ticks : ticks);
            foreach (var member in crowd.Where(_ => _dice.Percent(85)))
                floor.Send(new CrowdAnswer(broker, id, _dice.Of(10, 25, 25, 60), price), member);
            floor.Send(new CrowdTrade(broker, id, price), Floor.SpecialistOf(series.Class));
            if (_dice.Percent(8))
                SetVersion();
        }
    }

    private void BustTwice()
    {
        if (floor.Screens.Trades.Count == 0)
            return;
        var (trade, fills, _) = floor.Screens.Trades[^1];
        TradeFill[] listed = [.. fills.Take(CommandRecord.MaxListLength)];
        for (var i = 0; i < 2; i++)
        {
            if (_dice.Percent(70))
                floor.Send(new Bust(trade.Number, trade.Series, trade.Price), listed, Floor.Official);
            else
                floor.Send(new Adjust(trade.Number, trade.Price + 0.10m, trade.Series, trade.Price), listed, Floor.Official);
        }
    }
}
