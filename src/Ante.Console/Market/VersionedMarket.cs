using Ante.Messages.Schema;
using Stopwatch = System.Diagnostics.Stopwatch;

namespace Ante.WebConsole;

/// <summary>The market, with the versions that let a page fetch only the rows of its chain that changed, and the daemon's clock.</summary>
internal sealed class VersionedMarket
{
    private static long _listings;

    private readonly Dictionary<Symbol, long> _rowVersions = [];
    private readonly Dictionary<Name, Dictionary<string, string>> _settings = [];
    private Timestamp _latest;
    private long _latestSeen;

    /// <summary>To be read only: events go through <see cref="Apply"/>.</summary>
    public MarketState State { get; } = new(MarketParts.Strategies);

    /// <summary>Changes with the day, what is listed and how it is matched. No two markets in one console share a value.</summary>
    public long Listing { get; private set; } = Interlocked.Increment(ref _listings);

    public long Version { get; private set; }

    /// <summary>The latest time that the daemon gave, plus the time that has passed here since.</summary>
    public Timestamp Now => State.Day is null ? default : _latest + Stopwatch.GetElapsedTime(_latestSeen);

    /// <summary>The <see cref="Version"/> at which a series' row last changed.</summary>
    public long VersionOf(Symbol series) => _rowVersions.GetValueOrDefault(series);

    /// <summary>A class's settings, with the keys and values of a script.</summary>
    public Dictionary<string, string> SettingsOf(Name optionClass) => _settings.GetValueOrDefault(optionClass) ?? [];

    public void SyncClock(Timestamp time)
    {
        if (time > _latest)
            (_latest, _latestSeen) = (time, Stopwatch.GetTimestamp());
    }

    public void MarkChanged(Symbol series)
    {
        if (State.FindSeries(series) is not null)
            _rowVersions[series] = ++Version;
    }

    public void MarkAllChanged() => Listing = Interlocked.Increment(ref _listings);

    public void Apply(EventRecord record)
    {
        var isNewMatching = record.Is(out ClassSettings set) && State.FindClass(set.Class)?.Settings.Matching != set.Matching;
        SyncClock(record.Time);
        State.Apply(record);
        if (record.Kind is EventKind.Listed or EventKind.Delisted or EventKind.DayStarted || isNewMatching)
            MarkAllChanged();

        if (record.Kind is EventKind.Abbo or EventKind.Phase or EventKind.Trade or EventKind.Busted or EventKind.Adjusted)
            MarkChanged(record.Series);
        else if (record.Kind == EventKind.Delisted)
            _rowVersions.Remove(record.Series);
        else if (record.Kind == EventKind.ClassSettings)
            _settings[record.Class] = SettingsIn(record);
    }

    private static Dictionary<string, string> SettingsIn(EventRecord record)
    {
        var settings = new Dictionary<string, string>();
        foreach (var field in Catalogue.Find(record.Kind)!.Fields)
        {
            if (field.Key != "class" && field.Format(record.Bytes) is { } value)
                settings[field.Key] = value;
        }

        return settings;
    }
}
