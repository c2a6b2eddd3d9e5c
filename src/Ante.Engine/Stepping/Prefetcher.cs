namespace Ante.Engine.Stepping;

/// <summary>
/// In a large venue each quote waits for memory three times over: for its symbol's entry, its series, and its place among the quotes.
/// So commands pass through here a few at a time, and each of the three is asked for a turn before it is read. Nothing here can change
/// a result.
/// </summary>
internal sealed class Prefetcher(Registry registry)
{
    // Fewer series than this stay in the cache by themselves.
    private const int FewestSeries = 500;
    private const int WantedATurn = 8;
    private const int Stages = 4;
    private const int SeriesLines = 3;
    private const int QuotesReadWhole = 8;

    private readonly Window[] _windows = [.. Enumerable.Range(0, Stages).Select(_ => new Window())];
    private uint _turn;
    private int _bytesAhead;

    public bool IsWorthwhile => registry.Series.Count >= FewestSeries;

    public void Begin()
    {
        _bytesAhead = 0;
        foreach (var window in _windows)
            (window.Count, window.Bytes) = (0, 0);
    }

    /// <summary>Takes a turn on the commands not yet applied, and returns how many of their bytes are ready, at first none.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public int Turn(ReadOnlySpan<byte> commands)
    {
        _turn++;
        _bytesAhead += FetchEntries(_windows[_turn % Stages], commands[_bytesAhead..]);
        FetchSeries(_windows[(_turn - 1) % Stages]);
        FetchQuotes(_windows[(_turn - 2) % Stages]);
        var ready = _windows[(_turn - 3) % Stages].Bytes;
        _bytesAhead -= ready;
        return ready;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int FetchEntries(Window window, ReadOnlySpan<byte> commands)
    {
        var (count, bytes) = (0, 0);
        while (bytes < commands.Length && count < WantedATurn)
        {
            var command = new CommandRecord(commands[bytes..]);
            bytes += command.Bytes.Length;
            if (command.Kind == CommandKind.Quote)
                FetchEntry(ref window.Wanted[count++], command.As<Quote>().Series, registry.FindMember(command.Header.By));
            else if (command.Kind is CommandKind.Order or CommandKind.MassQuote)
                count += FetchEntries(window.Wanted.AsSpan(count), command);
        }

        window.Count = count;
        return window.Bytes = bytes;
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FetchEntry(ref Wanted wanted, in Symbol series, Member? quoter)
    {
        wanted.Symbol = series;
        wanted.Quoter = quoter?.Index ?? 0;
        registry.PrefetchSeries(series);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FetchSeries(Window window)
    {
        foreach (ref var wanted in window.Wanted.AsSpan(0, window.Count))
        {
            if ((wanted.Series = registry.FindSeries(wanted.Symbol)) is { } series)
                Cache.PrefetchObject(series, SeriesLines);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void FetchQuotes(Window window)
    {
        foreach (ref var wanted in window.Wanted.AsSpan(0, window.Count))
        {
            if (wanted.Series is not { } series)
                continue;

            // Among few quoters, one is often alone at the best price, and then all are read. An order that trades reads them all too.
            var seats = series.Class.SeatsBySlot.Count;
            if (seats > QuotesReadWhole && registry.Members[wanted.Quoter].SeatIn(series.Class) is { } seat)
                Cache.PrefetchElements(series.Quotes, seat.Slot, 1);
            else
                Cache.PrefetchElements(series.Quotes, 0, seats);
        }
    }

    private struct Wanted
    {
        public Series? Series;
        public Symbol Symbol;
        public int Quoter;
    }

    private sealed class Window
    {
        public readonly Wanted[] Wanted = new Wanted[WantedATurn + CommandRecord.MaxListLength];
        public int Count;
        public int Bytes;
    }
}
