using System.IO.Hashing;
using System.Runtime.InteropServices;
using Ante.Engine;
using Ante.Server.Sequencing;

namespace Ante.Server.Viewing;

/// <summary>Builds one view at a time from the engine's state, with only what its viewer may see.</summary>
internal sealed class ViewBuilder(Views views, PositionViews positions)
{
    private readonly EventBuffer _unfiltered = new();
    private readonly EventBuffer _rows = new();
    private readonly EventBuffer _book = new();
    private readonly XxHash3 _hash = new();

    /// <summary>How many rows the last view took from the engine, whether or not its viewer may see them.</summary>
    public int RowsRead => CountRows(_unfiltered.Bytes.IsEmpty ? _rows : _unfiltered);

    public static int CountRows(EventBuffer rows)
    {
        var count = 0;
        foreach (var _ in rows)
            count++;
        return count;
    }

    /// <summary>Returns null if the view was built, or else why it is refused.</summary>
    public string? Build(ViewKind kind, string subject, Viewer viewer, Batch batch)
    {
        _unfiltered.Clear();
        _rows.Clear();
        return kind switch
        {
            ViewKind.Market => BuildMarket(viewer),
            ViewKind.CentralBook => Symbol.TryParse(subject, out var series) ? BuildCentralBook(series, viewer) : "that is not a series",
            ViewKind.DisplayBook => Name.TryParse(subject, out var name) ? BuildDisplayBook(name, viewer) : "that is not a class",
            ViewKind.Orders when subject.Length == 0 => BuildOrders(viewer.Member, viewer),
            ViewKind.Orders => Name.TryParse(subject, out var member) ? BuildOrders(member, viewer) : "that is not a member",
            ViewKind.Positions or ViewKind.PositionsWithHistory => positions.Build(kind, subject, viewer, batch, _rows),
            ViewKind.Status => viewer.IsStaff ? null : "only operators and officials see the daemon's status",
            ViewKind.Depth => BuildDepth(subject),
            _ => $"there is no view of kind {(int)kind}",
        };
    }

    /// <summary>A hash of the view's rows without their headers, so it changes only when their content does. It is never 0.</summary>
    public ulong Digest()
    {
        _hash.Reset();
        foreach (var row in _rows)
            _hash.Append(row.Bytes[EventHeader.Size..]);
        return _hash.GetCurrentHashAsUInt64() | 1;
    }

    /// <summary>Rows carry the daemon's time, so that a client can count a timer down while the market is still.</summary>
    public void Send(uint id, Timestamp now, SocketBuffer to)
    {
        foreach (var row in _rows)
        {
            Message.Append(to, MessageTag.ViewRow, id, row.Bytes);
            MemoryMarshal.AsRef<EventHeader>(to.Bytes[^row.Bytes.Length..]).Time = now;
        }
    }

    private string? BuildMarket(Viewer viewer)
    {
        views.Market(_unfiltered);
        views.Members(_unfiltered);
        foreach (var row in _unfiltered)
        {
            if (viewer.Sees(row.Audience, row.Member))
                _rows.Copy(row);
        }

        return null;
    }

    private string? BuildDepth(string subject)
    {
        if (Symbol.TryParse(subject, out var series))
            return views.Depth(series, _rows) ? null : $"{series} is not listed";
        if (!Name.TryParse(subject, out var optionClass))
            return "that is not a series or a class";
        return views.Depth(optionClass, _rows) ? null : $"{optionClass} is not listed";
    }

    private string? BuildOrders(Name member, Viewer viewer)
    {
        if (member != viewer.Member && !viewer.IsStaff)
            return $"{viewer.Member} sees only its own orders";
        return views.Member(member, _rows) ? null : $"{member} is not a member";
    }

    private string? BuildCentralBook(Symbol series, Viewer viewer)
    {
        if (views.ClassOf(series) is not { IsEmpty: false } optionClass)
            return $"{series} is not listed";
        if (RefusalOf(optionClass, viewer) is { } refusal)
            return refusal;

        views.Series(series, _unfiltered);
        BookRedaction.Copy(_unfiltered, viewer, views.MatchingOf(optionClass), _rows);
        return null;
    }

    private string? BuildDisplayBook(Name optionClass, Viewer viewer)
    {
        if (RefusalOf(optionClass, viewer) is { } refusal)
            return refusal;
        if (!views.Parked(optionClass, _unfiltered))
            return $"{optionClass} is not listed";

        // Each series that has an order here is described first, since the specialist needs its away market.
        var last = default(Symbol);
        foreach (var row in _unfiltered)
        {
            if (row.Kind != EventKind.Resting || row.Series == last)
                continue;
            _book.Clear();
            views.Series(last = row.Series, _book);
            _rows.Copy(new EventRecord(_book.Bytes));
        }

        BookRedaction.Copy(_unfiltered, viewer, views.MatchingOf(optionClass), _rows);
        return null;
    }

    private string? RefusalOf(Name optionClass, Viewer viewer) =>
        viewer.IsStaff || (viewer.IsMarketMaker && views.IsAssigned(viewer.Member, optionClass))
            ? null
            : $"only the market makers of {optionClass}, officials and operators see its books";
}
