namespace Ante.WebApi;

/// <summary>Which class each series is in. All series of a root are nearly always in one, so only exceptions are kept by series.</summary>
internal sealed class SeriesClasses
{
    private readonly HashSet<Name> _classes = [];
    private readonly Dictionary<Name, Name> _roots = [];
    private readonly Dictionary<Symbol, Name> _exceptions = [];

    public void Learn(EventRecord record)
    {
        if (record.Kind == EventKind.ClassSettings)
            _classes.Add(record.Class);
        if (!record.Is(out Listed listed) || _roots.TryAdd(listed.Series.Root, listed.Class))
            return;

        if (_roots[listed.Series.Root] == listed.Class)
            _exceptions.Remove(listed.Series);
        else
            _exceptions[listed.Series] = listed.Class;
    }

    /// <summary>Empty if it is not known, as when a stream resumes from before the last series of a root expired.</summary>
    public Name Of(Symbol series) =>
        _exceptions.TryGetValue(series, out var name) || _roots.TryGetValue(series.Root, out name) ? name
        : _classes.Contains(series.Root) ? series.Root
        : default;
}
