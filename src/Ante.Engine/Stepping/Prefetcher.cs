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
    [MethodImpl(MethodImplOptions.NoInlining)]
    public int Prepare(ReadOnlySpan<byte> commands)
    {
        var (count, length) = (0, 0);
        while (length < commands.Length && count < Window)
        {
            var command = new CommandRecord(commands[length..]);
            length += command.Bytes.Length;
            if (command.Kind == CommandKind.Quote)
                FetchEntry(ref _wanted[count++], command.As<Quote>().Series, registry.FindMember(command.Header.By));
            else if (command.Kind is CommandKind.Order or CommandKind.MassQuote)
                count += FetchEntries(_wanted.AsSpan(count), command);
        }

        FetchSeries(_wanted.AsSpan(0, count));
        FetchQuotes(_wanted.AsSpan(0, count));
        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FetchEntry(ref Wanted wanted, in Symbol series, Member? quoter)
    {
        wanted.Symbol = series;
        wanted.Quoter = quoter?.Index ?? 0;
        registry.PrefetchSeries(series);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int FetchEntries(Span<Wanted> wanted, CommandRecord command)
    {
        if (command.Kind == CommandKind.Order)
        {
            FetchEntry(ref wanted[0], command.As<Order>().Series, quoter: null);
            return 1;
        }

        var quotes = command.List<Quote>();
        var (quoter, count) = (registry.FindMember(command.Header.By), Math.Min(quotes.Length, wanted.Length));
        for (var i = 0; i < count; i++)
            FetchEntry(ref wanted[i], quotes[i].Series, quoter);
        return count;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void FetchSeries(Span<Wanted> all)
    {
        foreach (ref var wanted in all)
            Cache.PrefetchObject(wanted.Series = registry.FindSeries(wanted.Symbol) ?? registry.Series[0], SeriesLines);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void FetchQuotes(Span<Wanted> all)
    {
        // Among few quoters, one is often alone at the best price, and then all are read. An order that trades reads them all too.
        foreach (ref var wanted in all)
        {
            var (series, seats) = (wanted.Series, wanted.Series.Class.SeatsBySlot.Count);
            if (seats > QuotesReadWhole && registry.Members[wanted.Quoter].SeatIn(series.Class) is { } seat)
                Cache.PrefetchElements(series.Quotes, seat.Slot, 1);
            else
                Cache.PrefetchElements(series.Quotes, 0, seats);
        }
    }

    private struct Wanted
    {
        public Series Series;
        public Symbol Symbol;
        public int Quoter;
    }
}
