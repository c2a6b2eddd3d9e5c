namespace Ante.WebConsole;

/// <summary>Each underlying's first and last price of each day, from which its change on the day is measured.</summary>
internal sealed class UnderlyingHistory
{
    private readonly Dictionary<Name, List<(Timestamp Time, Price First, Price Last)>> _days = [];
    private Timestamp _dayStart;

    /// <summary>The last price before a day; failing that, the first of that day; failing that, 0.</summary>
    public Price ReferenceOf(Name optionClass, Timestamp dayStart)
    {
        var days = _days.GetValueOrDefault(optionClass) ?? [];
        var earlier = Lists.CountWhile(days, day => day.Time < dayStart);
        return earlier > 0 ? days[earlier - 1].Last : days.FirstOrDefault().First;
    }

    /// <summary>Adds what another history knows of earlier times. A day may then have two entries, which does no harm.</summary>
    public void Prepend(UnderlyingHistory whole)
    {
        foreach (var (optionClass, earlier) in whole._days)
        {
            var days = _days.GetValueOrDefault(optionClass) ?? [];
            _days[optionClass] = [.. earlier.Where(day => days is [] || day.Time < days[0].Time), .. days];
        }
    }

    public void Apply(EventRecord record)
    {
        if (record.Is(out DayStarted day))
            _dayStart = day.Date.Midnight(day.UtcOffset);
        if (!record.Is(out UnderlyingChanged underlying) || underlying.Price.IsZero)
            return;

        if (!_days.TryGetValue(underlying.Class, out var days))
            _days[underlying.Class] = days = [];
        if (days is [.., var today] && today.Time >= _dayStart)
            days[^1] = today with { Last = underlying.Price };
        else
            days.Add((record.Time, underlying.Price, underlying.Price));
    }
}
