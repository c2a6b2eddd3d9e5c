namespace Ante.Engine.Stepping;

/// <summary>What the rules did, for those that follow each step and each input. A step that notes nothing costs them nothing.</summary>
internal sealed class StepLog
{
    /// <summary>The series that this input changed, by index.</summary>
    public Roster<int> Touched = new();

    /// <summary>Series with stops that this step changed, perhaps more than once each.</summary>
    public List<Series> WithStops { get; } = new(64);

    /// <summary>Sides of specialists' quotes that this step emptied, with their last prices.</summary>
    public List<(Series Series, Side Side, Rank Rank)> Emptied { get; } = new(64);

    /// <summary>Market makers whose risk count this step raised, perhaps more than once each.</summary>
    public List<Seat> Counted { get; } = new(4 * Limits.MakersInClass);

    public bool HasWork { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Touch(Series series)
    {
        if (!series.IsTouched)
        {
            series.IsTouched = true;
            Touched.Add(series.Index);
        }

        if (series.StopCount > 0)
            NoteStops(series);
    }

    /// <summary>Loading a snapshot is no input, and nothing follows from it.</summary>
    public void Forget()
    {
        Touched.Clear();
        WithStops.Clear();
        HasWork = false;
    }

    public void NoteEmptied(Series series, Side side, Rank rank)
    {
        Emptied.Add((series, side, rank));
        HasWork = true;
    }

    public void NoteCounted(Seat seat)
    {
        Counted.Add(seat);
        HasWork = true;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void NoteStops(Series series)
    {
        if (WithStops.Count == 0 || WithStops[^1] != series)
            WithStops.Add(series);
        HasWork = true;
    }
}
