using Ante.Gateway.Trading;
using Ante.Journal;

namespace Ante.Gateway.Storage;

/// <summary>
/// All that a session remembers. It is read at each logon, so whatever a failed connection left uncommitted is forgotten.
/// </summary>
internal sealed class Ledger : IDisposable
{
    /// <summary>How many ended orders, old ClOrdIDs, fills and pulled quotes are remembered, at least.</summary>
    public const int HistoryKept = 50_000;

    /// <summary>Messages are kept for resend through at least this much of the log: far more than a client can have left unread.</summary>
    private const long LogGrowth = 64 << 20;

    private readonly Table<Position> _positions = new(RowJson.Default.Position);

    public Ledger(IStorage storage)
    {
        // A table's place in this list is its name in the file.
        Log = new SessionLog(storage, [_positions, Requests, Orders, Names, Fills, Quotes, Notes]);
        Position = _positions.Find("") ?? new Position();
    }

    public SessionLog Log { get; }

    public Position Position { get; }

    /// <summary>What was taken from the client and not yet settled by the exchange.</summary>
    public Table<Request> Requests { get; } = new(RowJson.Default.Request);

    public Table<TrackedOrder> Orders { get; } = new(RowJson.Default.TrackedOrder);

    /// <summary>By ClOrdID.</summary>
    public Table<OrderName> Names { get; } = new(RowJson.Default.OrderName);

    public Table<TrackedFill> Fills { get; } = new(RowJson.Default.TrackedFill);

    /// <summary>By series.</summary>
    public Table<TrackedQuote> Quotes { get; } = new(RowJson.Default.TrackedQuote);

    /// <summary>By partition. Only a drop copy has these.</summary>
    public Table<Note> Notes { get; } = new(RowJson.Default.Note);

    public static long Now => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    public void Commit(Durability durability)
    {
        _positions.Put("", Position);
        Log.Commit(durability);
    }

    /// <summary>
    /// Once the log has grown enough, commits and forgets the oldest history, which bounds the disk and the memory alike.
    /// </summary>
    public void AgeIfDue(long growth = LogGrowth, int keep = HistoryKept)
    {
        if (Log.Growth < growth)
            return;

        Commit(Durability.Os);
        Names.Trim(keep, name => name.Time, (id, name) => Orders.Find(name.Order) is { IsLive: true } order && order.IsCalled(id));
        Orders.Trim(keep, order => order.IsLive ? null : order.Touched);
        Fills.Trim(keep, fill => fill.Time);
        Quotes.Trim(keep, quote => quote.Pulled);
        Log.Roll();
    }

    public void Dispose() => Log.Dispose();
}
