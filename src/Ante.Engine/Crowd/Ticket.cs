namespace Ante.Engine.Crowd;

/// <summary>What the crowd knows of an order: its answers, who has earned priority, and its legs if it is complex.</summary>
internal struct Ticket
{
    /// <summary>Oldest first, and one a member.</summary>
    public List<Answer> Answers;

    /// <summary>Oldest first.</summary>
    public List<EarlierFill> EarlierFills;

    public List<Leg> Legs;

    /// <summary>The most that a complex order pays for a unit.</summary>
    public Price NetPrice;

    public readonly bool IsComplex => Legs.Count > 0;
}

/// <summary>A member's offer to trade with a crowd order at one price.</summary>
internal record struct Answer(int Member, Price Price, Quantity Size, Timestamp Time, long Turn, bool IsExempt, bool IsCross)
{
    /// <summary>What the trade being allocated has given it so far, and the first rule that did.</summary>
    public Quantity Given;

    public FillRule Rule;

    public readonly Quantity Left => Size - Given;
}

/// <summary>What a member traded with a crowd order, and how much of the priority that this earned it has yet to use.</summary>
internal record struct EarlierFill(int Member, Price Price, Timestamp Time, Quantity Traded, Quantity Unused);

internal sealed class Tickets
{
    private Pool<Ticket> _tickets = new();

    public ref Ticket this[Handle<Ticket> handle] => ref _tickets[handle];

    public Handle<Ticket> Rent()
    {
        var handle = _tickets.Rent();
        ref var ticket = ref _tickets[handle];
        (ticket.Answers ??= []).Clear();
        (ticket.EarlierFills ??= []).Clear();
        (ticket.Legs ??= []).Clear();
        ticket.NetPrice = default;
        return handle;
    }

    public void Return(ref Handle<Ticket> handle)
    {
        if (handle.Exists)
            _tickets.Return(handle);
        handle = default;
    }
}
