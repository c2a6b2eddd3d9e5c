namespace Ante.Reference.Days;

/// <summary>What market makers do with their quotes.</summary>
internal sealed class QuoteMoves(Floor floor)
{
    private readonly Dice _dice = floor.Dice;

    public Move[] All =>
    [
        new(30, () => WithMaker(Quote), IsBasic: true),
        new(3, () => WithMaker(MassQuote)),
        new(1, Gather),
        new(2, () => WithMaker(Unquote)),
        new(4, () => Join(floor.Series(), _dice.From(floor.Traders))),
        new(3, () => WithMaker(Risk)),
        new(2, Emergency),
        new(1, () => WithMaker(LeaveAndReturn)),
        new(3, Drift),
    ];

    public void Quote(KnownSeries series, Name maker) => floor.Send(QuoteFor(series), maker);

    private void WithMaker(Action<KnownSeries, Name> move)
    {
        var series = floor.Series();
        move(series, floor.Maker(series));
    }

    private Quote QuoteFor(KnownSeries series)
    {
        var bid = _dice.Percent(75) ? floor.Near(series, Side.Buy, -2, -1) : floor.Near(series, Side.Buy, -5, 3);
        var ask = floor.Step(series, bid, _dice.Of(1, 2, 3, 3, 4));
        return _dice.Percent(bid < 0.15m ? 40 : 2)
            ? new(series.Symbol, default, _dice.Of(0, 10), ask, floor.QuoteSize())
            : new(series.Symbol, bid, floor.QuoteSize(), ask, floor.QuoteSize());
    }

    private void MassQuote(KnownSeries series, Name maker) => floor.Send(
        new MassQuote(series.Class), [.. Enumerable.Range(0, _dice.Between(0, 5)).Select(_ => QuoteFor(floor.Series()))], maker);

    /// <summary>Many at one price, for the lower rows of the specialist's table.</summary>
    private void Gather()
    {
        var series = floor.Series();
        var quote = QuoteFor(series);
        foreach (var maker in floor.Traders.Append(Floor.SpecialistOf(series.Class)).Where(_ => _dice.Percent(92)))
            floor.Send(quote with { BidSize = floor.QuoteSize(), AskSize = floor.QuoteSize() }, maker);
    }

    private void Unquote(KnownSeries series, Name maker)
    {
        var scope = floor.Scope(series);
        floor.Send(new Unquote(scope.Class, scope.Series), maker);
    }

    private void Join(KnownSeries series, Name trader)
    {
        var scope = floor.Scope(series);
        floor.Send(new Join(floor.QuoteSize(), scope.Class, scope.Series), trader);
    }

    private void Risk(KnownSeries series, Name maker) => floor.Send(
        new Risk(
            series.Class, _dice.Between(0, 3), _dice.Of(0, 1, 2, 7), _dice.Of(0, 0, 15, 60), _dice.Percent(25) ? RiskAction.Pull : default),
        maker);

    private void Emergency()
    {
        var series = floor.Series();
        var scope = floor.Scope(series);
        floor.Send(new Emergency(_dice.Of(1, 2, 5), floor.QuoteSize(), scope.Class, scope.Series), Floor.SpecialistOf(series.Class));
    }

    private void LeaveAndReturn(KnownSeries series, Name maker)
    {
        floor.Send(new Leave(series.Class), maker);
        if (_dice.Percent(50))
            Quote(series, maker);
        if (_dice.Percent(90))
            floor.Send(new Arrive(series.Class), maker);
    }

    private void Drift()
    {
        var series = floor.Series();
        series.Value = floor.Near(series, Side.Buy, -2, 2);
    }
}
