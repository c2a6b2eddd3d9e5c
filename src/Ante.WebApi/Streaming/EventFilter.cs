namespace Ante.WebApi;

/// <summary>
/// Which of a partition's events a stream gets: those that name its member, those of the whole venue, and those of what it has
/// subscribed to. Each subscription begins with the first event that its snapshot does not show.
/// </summary>
internal sealed class EventFilter(Name member)
{
    private const long Never = long.MaxValue;

    private readonly SeriesClasses _classes = new();
    private readonly Dictionary<Name, long> _byClass = [];
    private readonly Dictionary<Symbol, long> _bySeries = [];

    // A series brings its class's settings and underlying with it.
    private readonly Dictionary<Name, long> _classesOfSeries = [];
    private long _everything = Never;
    private long _venue = Never;

    /// <summary>How many classes and series it would follow with these too.</summary>
    public int CountWith(List<Subject> subjects) => _byClass.Count + _bySeries.Count
        + subjects.Distinct().Count(subject => !_byClass.ContainsKey(subject.Class) && !_bySeries.ContainsKey(subject.Series));

    /// <summary>Subscribes from the moment of a view of the market, and returns those of its rows that were not followed before.</summary>
    public List<ExchangeEvent> Add(List<Subject> subjects, Picture market)
    {
        Learn(market);
        var unfollowed = market.RawRows.FindAll(row => FirstOf(new EventRecord(row)) == Never);
        Add(subjects, market.NextEvent);
        return [.. unfollowed.Where(row => FirstOf(new EventRecord(row)) != Never).Select(row => new ExchangeEvent(row))];
    }

    /// <summary>The same for a stream, which has the rows about its own member from that member's view.</summary>
    public List<ExchangeEvent> Subscribe(List<Subject> subjects, Picture market) =>
        Add(subjects, market).FindAll(row => row.Record.Member != member);

    /// <summary>Subscribes to earlier events too. The view only says which class each series is in.</summary>
    public void Resume(List<Subject> subjects, Picture market)
    {
        Learn(market);
        Add(subjects, first: 1);
    }

    public void Remove(List<Subject> subjects)
    {
        foreach (var subject in subjects)
        {
            _everything = subject == default ? Never : _everything;
            _byClass.Remove(subject.Class);
            _bySeries.Remove(subject.Series);
        }

        FindClassesOfSeries();
    }

    /// <summary>Give it every event, in order.</summary>
    public bool Passes(EventRecord record)
    {
        _classes.Learn(record);
        return (record.Member == member || record.N >= FirstOf(record)) && !KeyNote.IsEcho(record);
    }

    private void Learn(Picture market) => market.RawRows.ForEach(row => _classes.Learn(new EventRecord(row)));

    private void Add(List<Subject> subjects, long first)
    {
        _venue = Math.Min(_venue, first);
        foreach (var subject in subjects)
        {
            if (subject == default)
                _everything = Math.Min(_everything, first);
            else if (subject.Series.IsEmpty)
                _byClass.TryAdd(subject.Class, first);
            else
                _bySeries.TryAdd(subject.Series, first);
        }

        FindClassesOfSeries();
    }

    private void FindClassesOfSeries()
    {
        _classesOfSeries.Clear();
        foreach (var (series, first) in _bySeries)
            _classesOfSeries[_classes.Of(series)] = Math.Min(first, _classesOfSeries.GetValueOrDefault(_classes.Of(series), Never));
    }

    /// <summary>The number from which events like this one are wanted.</summary>
    private long FirstOf(EventRecord record)
    {
        var (series, name) = (record.Series, record.Class);
        if (series.IsEmpty && name.IsEmpty)
            return _venue;

        // A strategy has legs in several series, so it belongs to their class alone.
        var bySeries = record.Kind is EventKind.StrategyLeg or EventKind.StrategyBbo ? Never
            : series.IsEmpty ? _classesOfSeries.GetValueOrDefault(name, Never)
            : _bySeries.GetValueOrDefault(series, Never);

        // An event whose class is not known is better sent than missed.
        name = name.IsEmpty ? _classes.Of(series) : name;
        var byClass = name.IsEmpty ? _byClass.Values.Append(Never).Min() : _byClass.GetValueOrDefault(name, Never);
        return Math.Min(_everything, Math.Min(bySeries, byClass));
    }
}
