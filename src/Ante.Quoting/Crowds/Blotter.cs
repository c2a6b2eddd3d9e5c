using Ante.Messages;

namespace Ante.Quoting.Crowds;

/// <summary>Numbers the crowd's orders, and cancels each that is still live when its customer's patience ends.</summary>
internal sealed class Blotter
{
    private readonly HashSet<(Name Member, ulong Id)> _live = [];
    private readonly PriorityQueue<(Name Member, ulong Id), Timestamp> _lapsing = new();
    private ulong _lastId;

    public ulong Enter(Name member, Timestamp lapses)
    {
        _live.Add((member, ++_lastId));
        _lapsing.Enqueue((member, _lastId), lapses);
        return _lastId;
    }

    public void Apply(EventRecord record)
    {
        if (record.Is(out Fill fill) && fill.Leaves.IsZero)
            _live.Remove((fill.Member, fill.Id));
        else if (record.Is(out Cancelled cancelled) && cancelled.Leaves.IsZero)
            _live.Remove((cancelled.Member, cancelled.Id));
        else if (record.Is(out Rejected rejected) && rejected.Command is CommandKind.Order or CommandKind.CrowdOrder)
            _live.Remove((rejected.Member, rejected.Id.Value));
    }

    public void CancelLapsed(Timestamp now, CommandBuffer commands)
    {
        while (_lapsing.TryPeek(out var order, out var lapses) && lapses <= now)
        {
            if (_live.Remove(_lapsing.Dequeue()))
                commands.Add(new Cancel(order.Id), order.Member);
        }
    }
}
