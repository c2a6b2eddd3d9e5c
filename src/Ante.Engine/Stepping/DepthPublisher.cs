namespace Ante.Engine.Stepping;

/// <summary>
/// Publishes how a series' best prices differ from those last published. The prices that have gone come first, so that a reader never holds
/// more than the class publishes, nor a bid that reaches an offer.
/// </summary>
internal sealed class DepthPublisher(Ladders ladders, CommandContext context)
{
    // Reading this many costs about as much as an event.
    private const int LevelsPerWork = 2;
    private const int QuotesPerWork = 8;

    private readonly ShownLevel[] _levels = new ShownLevel[Limits.DepthLevels];
    private readonly List<DepthChanged> _gone = new(2 * Limits.DepthLevels);
    private readonly List<DepthChanged> _changed = new(2 * Limits.DepthLevels);

    /// <summary>After a snapshot is loaded, what the book shows counts as published.</summary>
    public static void Restore(Ladders ladders, Series series)
    {
        Span<ShownLevel> room = stackalloc ShownLevel[series.Class.Settings.Depth];
        foreach (var side in Sides.Both)
            series.PublishedDepth.Set(side, Read(ladders, series, side, room), room.Length);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Publish(Series series)
    {
        var (published, most) = (series.PublishedDepth, series.Class.Settings.Depth);
        foreach (var side in Sides.Both)
        {
            var levels = Read(ladders, series, side, _levels.AsSpan(0, most));
            Compare(series.Symbol, side, published[side], levels);
            published.Set(side, levels, most);
            context.SilentWork += (levels.Length / LevelsPerWork) + (series.Quotes.Length / QuotesPerWork);
        }

        var left = _gone.Count + _changed.Count;
        foreach (var changes in (ReadOnlySpan<List<DepthChanged>>)[_gone, _changed])
        {
            foreach (var change in changes)
                context.Emit<DepthChanged>() = change with { Last = --left == 0 };
            changes.Clear();
        }

        series.HasDepth = most > 0;
    }

    /// <summary>As many of the best prices as there is room for. It reads each quote once, however many prices they are at.</summary>
    private static Span<ShownLevel> Read(Ladders ladders, Series series, Side side, Span<ShownLevel> room)
    {
        if (!series.IsOpen || room.IsEmpty)
            return [];

        var count = 0;
        for (var levels = ladders.In(series[side].Orders); count < room.Length && levels.MoveNext();)
            room[count++] = new(levels.Current.Rank, levels.Current.Shown);

        foreach (ref var quote in series.Quotes.AsSpan())
        {
            var shown = quote.Sides.Of(side);
            if (shown.Rank.IsNone || (count == room.Length && shown.Rank < room[^1].Rank))
                continue;

            var at = 0;
            while (at < count && room[at].Rank > shown.Rank)
                at++;
            if (at == count || room[at].Rank != shown.Rank)
            {
                count = Math.Min(count + 1, room.Length);
                room[at..(count - 1)].CopyTo(room[(at + 1)..]);
                room[at] = new(shown.Rank, 0);
            }

            room[at].Size += shown.Size;
        }

        return room[..count];
    }

    private void Compare(Symbol series, Side side, ReadOnlySpan<ShownLevel> before, ReadOnlySpan<ShownLevel> after)
    {
        while (!before.IsEmpty || !after.IsEmpty)
        {
            var (old, present) = (before.IsEmpty ? default : before[0], after.IsEmpty ? default : after[0]);
            if (old.Rank > present.Rank)
                _gone.Add(new(series, side, old.Rank.Price, 0, Last: false));
            else if (old != present)
                _changed.Add(new(series, side, present.Rank.Price, present.Size, Last: false));

            before = old.Rank >= present.Rank ? before[1..] : before;
            after = present.Rank >= old.Rank ? after[1..] : after;
        }
    }
}
