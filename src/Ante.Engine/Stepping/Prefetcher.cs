namespace Ante.Engine.Stepping;

/// <summary>
/// In a large venue each quote waits for memory three times over: for its symbol's entry, its series, and its place among the quotes.
/// Asking for each of these for many commands at once lets the waits overlap. Nothing here can change a result.
/// </summary>
internal sealed class Prefetcher(Registry registry)
{
    // Fewer series than this stay in the cache by themselves.
    private const int FewestSeries = 500;
    private const int Window = 32;
    private const int SeriesLines = 3;
    private const int QuotesReadWhole = 8;

    private readonly Wanted[] _wanted = new Wanted[Window + CommandRecord.MaxListLength];

    public bool IsWorthwhile => registry.Series.Count >= FewestSeries;

    /// <summary>Prefetches for the first few commands, and returns their length.</summary>
    public int Prepare(ReadOnlySpan<byte> commands)
    {
        var (count, length) = (0, 0);
        foreach (var command in new CommandReader(commands))
        {
            length += command.Bytes.Length;
            if (command.Kind == CommandKind.Quote)
            {
                Want(count++, command.As<Quote>().Series, command.Header.By);
            }
            else if (command.Kind == CommandKind.Order)
            {
                Want(count++, command.As<Order>().Series, default);
            }
            else if (command.Kind == CommandKind.MassQuote && command.List<Quote>() is { Length: <= CommandRecord.MaxListLength } quotes)
            {
                foreach (ref readonly var quote in quotes)
                    Want(count++, quote.Series, command.Header.By);
            }

            if (count >= Window)
                break;
        }

        var wanted = _wanted.AsSpan(0, count);
        foreach (ref var one in wanted)
            FetchSeries(one);
        foreach (ref var one in wanted)
            FetchQuotes(one);
        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Want(int index, in Symbol series, in Name quoter)
    {
        _wanted[index].Series = series;
        _wanted[index].Quoter = quoter;
        registry.PrefetchSeries(series);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FetchSeries(in Wanted wanted)
    {
        if (registry.FindSeries(wanted.Series) is { } series)
            Cache.PrefetchObject(series, SeriesLines);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FetchQuotes(in Wanted wanted)
    {
        if (registry.FindSeries(wanted.Series) is not { } series)
            return;

        // Among few quoters, one is often alone at the best price, and then all are read. An order that trades reads them all too.
        var seat = registry.FindMember(wanted.Quoter)?.SeatIn(series.Class);
        var seats = series.Class.SeatsBySlot.Count;
        var (first, count) = seat is null || seats <= QuotesReadWhole ? (0, seats) : (seat.Slot, 1);
        Cache.PrefetchElements(series.Quotes, first, count);
    }

    private struct Wanted
    {
        public Name Quoter;
        public Symbol Series;
    }
}
