using Ante.Market;

namespace Ante.Gateway;

/// <summary>Reads a MarketDataRequest's instruments into its subscription's subjects, and gives a first snapshot of each.</summary>
internal sealed class NamedInstruments(Subscription subscription, MarketState market, StrategyIndex strategies)
{
    private readonly List<IEnumerable<SeriesState>> _series = [];
    private readonly List<IEnumerable<StrategyState>> _strategies = [];
    private readonly List<(Name Class, Leg[] Legs)> _withoutSpreads = [];

    /// <summary>Null if all of them have depth.</summary>
    public string? WhyNoDepth { get; private set; }

    /// <exception cref="RejectException">It names nothing that is listed.</exception>
    public void Add(FieldMap instrument)
    {
        if (instrument.NamesStrategies())
            AddStrategies(instrument);
        else
            AddSeries(instrument);
    }

    public IEnumerable<FixMessage> Snapshots() =>
        _series.SelectMany(chosen => chosen).Distinct().Select(subscription.Snapshot)
            .Concat(_strategies.SelectMany(chosen => chosen).Distinct().Select(subscription.Snapshot))
            .Concat(_withoutSpreads.Select(named => subscription.EmptySnapshot(named.Class, named.Legs)));

    private void AddSeries(FieldMap instrument)
    {
        var (kind, chosen) = (subscription.IsDeep ? SubjectKind.Depth : SubjectKind.Top, market.SeriesNamedBy(instrument));
        var optionClass = chosen[0].Class;
        if (optionClass.Settings.Depth == 0)
            WhyNoDepth ??= $"{optionClass.Name} publishes only its ABBO";
        if (subscription.Subjects.TryAdd(instrument.NamesSeries() ? new(kind, chosen[0].Symbol) : new(kind, Class: optionClass.Name), null))
            _series.Add(chosen);
    }

    private void AddStrategies(FieldMap instrument)
    {
        WhyNoDepth ??= "a strategy has only its best prices";
        var hasLegs = instrument.GroupCount(Tags.NoLegs) > 0;
        var (optionClass, legs) = hasLegs ? market.LegsNamedBy(instrument) : (market.ClassNamedBy(instrument).Name, []);
        if (!subscription.Subjects.TryAdd(hasLegs ? Subject.Of(legs) : new(SubjectKind.Strategies, Class: optionClass), legs))
            return;

        var chosen = !hasLegs ? strategies.In(optionClass) : strategies.Find(legs) is { } found ? [found] : [];
        if (chosen.Count > 0)
            _strategies.Add(chosen);
        else
            _withoutSpreads.Add((optionClass, legs));
    }
}
