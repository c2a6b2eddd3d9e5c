using System.IO.Hashing;
using System.Runtime.InteropServices;
using Ante.Engine;
using Ante.Messages;
using Ante.Server.Access;
using Ante.Wire;

namespace Ante.Server.Viewing;

/// <summary>Takes one picture at a time from the engine, with only what its viewer may see.</summary>
internal sealed class Photographer(Views views)
{
    private readonly EventBuffer _whole = new();
    private readonly EventBuffer _rows = new();
    private readonly EventBuffer _book = new();
    private readonly XxHash3 _hash = new();

    /// <summary>The market, uncensored, until the next picture.</summary>
    public EventBuffer Market()
    {
        _whole.Clear();
        views.Market(_whole);
        return _whole;
    }

    /// <summary>Returns null, or why there is no picture.</summary>
    public string? Take(ViewKind kind, string subject, Viewer viewer)
    {
        _whole.Clear();
        _rows.Clear();
        return kind switch
        {
            ViewKind.Market => TakeMarket(viewer),
            ViewKind.CentralBook => Symbol.TryParse(subject, out var series) ? TakeSeries(series, viewer) : "that is not a series",
            ViewKind.DisplayBook => Name.TryParse(subject, out var name) ? TakeDisplayBook(name, viewer) : "that is not a class",
            ViewKind.Orders when subject.Length == 0 => TakeOrders(viewer.Member, viewer),
            ViewKind.Orders => Name.TryParse(subject, out var member) ? TakeOrders(member, viewer) : "that is not a member",
            ViewKind.Status => viewer.IsStaff ? null : "only operators and officials see the daemon's status",
            _ => $"there is no view of kind {(int)kind}",
        };
    }

    /// <summary>The same for the same rows, whenever they were taken, and never 0.</summary>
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

    private string? TakeMarket(Viewer viewer)
    {
        views.Market(_whole);
        views.Members(_whole);
        foreach (var row in _whole)
        {
            if (viewer.Sees(row.Audience, row.Member))
                _rows.Copy(row);
        }

        return null;
    }

    private string? TakeOrders(Name member, Viewer viewer)
    {
        if (member != viewer.Member && !viewer.IsStaff)
            return $"{viewer.Member} sees only its own orders";
        return views.Member(member, _rows) ? null : $"{member} is not a member";
    }

    private string? TakeSeries(Symbol series, Viewer viewer)
    {
        if (views.ClassOf(series) is not { IsEmpty: false } optionClass)
            return $"{series} is not listed";
        if (RefusalOf(optionClass, viewer) is { } refusal)
            return refusal;

        views.Series(series, _whole);
        Censor(viewer);
        return null;
    }

    private string? TakeDisplayBook(Name optionClass, Viewer viewer)
    {
        if (RefusalOf(optionClass, viewer) is { } refusal)
            return refusal;
        if (!views.Parked(optionClass, _whole))
            return $"{optionClass} is not listed";

        // Each series that has an order here is described first, since the specialist needs its away market.
        var last = default(Symbol);
        foreach (var row in _whole)
        {
            if (row.Kind != EventKind.Resting || row.Series == last)
                continue;
            _book.Clear();
            views.Series(last = row.Series, _book);
            _rows.Copy(new EventRecord(_book.Bytes));
        }

        Censor(viewer);
        return null;
    }

    private string? RefusalOf(Name optionClass, Viewer viewer) =>
        viewer.IsStaff || (viewer.IsMarketMaker && views.IsAssigned(viewer.Member, optionClass))
            ? null
            : $"only the market makers of {optionClass}, officials and operators see its books";

    /// <summary>
    /// A market maker sees the size and price of others' interest, but not whose it is. The specialist is told whose orders it has to
    /// act on, and is the only one shown the stop and at-the-close orders.
    /// </summary>
    private void Censor(Viewer viewer)
    {
        var isSpecialist = viewer.Role == Role.Specialist;
        foreach (var row in _whole)
        {
            if (viewer.IsStaff || row.Member == viewer.Member)
                _rows.Copy(row);
            else if (row.Is<Resting>(out var resting))
                CensorResting(row, resting, isSpecialist);
            else if (row.Is<PendingTimer>(out var timer) && !isSpecialist)
                _rows.Add<PendingTimer>(row.Header) = timer with { Member = default, Id = 0 };
            else
                _rows.Copy(row);
        }
    }

    private void CensorResting(EventRecord row, Resting resting, bool isSpecialist)
    {
        if (resting.Place == Place.Crowd || (isSpecialist && resting.Place is Place.Parked or Place.Linked or Place.Claim))
            _rows.Copy(row);
        else if (isSpecialist || resting.Place is not (Place.Stop or Place.AtClose))
            _rows.Add<Resting>(row.Header) = resting with { Member = default, Id = 0 };
    }
}
