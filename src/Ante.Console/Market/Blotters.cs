using Ante.Explanations;
using Ante.Messages.Text;

namespace Ante.WebConsole;

/// <summary>An order in the blotter. <c>Status</c> is its place while it lives, and then how it ended.</summary>
internal sealed record OrderLine(
    ulong Id, Symbol Series, Side Side, Price Price, Price Stop, TimeInForce Tif, Account Account, Quantity Leaves, string Status)
{
    /// <summary>The number of the event that accepted it: unlike its id, it is never used again.</summary>
    public long N { get; init; }

    public Timestamp? Time { get; init; }

    public Quantity Filled { get; init; }

    public string? Reason { get; init; }

    /// <summary>Set for a spread or a complex order, whose quantities count units and whose price is a net price.</summary>
    public IReadOnlyList<Leg>? Legs { get; init; }

    /// <summary>Set if it has any.</summary>
    public FurtherTerms? Terms { get; init; }

    public static OrderLine Of(OrderState order, string status)
    {
        var stated = order.Terms;
        var terms = new FurtherTerms(stated.Expires, stated.PostOnly, stated.Iso, stated.Display, stated.Directed);
        return new OrderLine(order.Id, order.Series, order.Side, order.Price, order.Stop, order.Tif, order.Account, order.Leaves, status)
        {
            Filled = order.Filled,
            Legs = order.Legs is [] ? null : order.Legs,
            Terms = terms == default ? null : terms,
        };
    }
}

internal readonly record struct FurtherTerms(Optional<Date> Expires, bool PostOnly, bool Iso, Optional<Quantity> Display, Name Directed);

internal sealed record FillLine(long N, Timestamp Time, Fill Fill, bool IsLeg);

internal sealed record MessageLine(long N, Timestamp Time, string Text);

/// <summary>One member's recent business, as its events tell it.</summary>
internal sealed class Blotter
{
    public const int Most = 100;

    // The market keeps the orders. These lines add when each was accepted, and why it was parked.
    private readonly Dictionary<ulong, OrderLine> _live = new(SeededHash.Comparer);
    private readonly Queue<byte[]> _messages = [];

    public Queue<OrderLine> Done { get; } = [];

    public Queue<FillLine> Fills { get; } = [];

    public IEnumerable<MessageLine> Messages => _messages.Select(LineOf);

    public OrderLine? Live(ulong id) => _live.GetValueOrDefault(id);

    public void Apply(EventRecord record, MarketState market)
    {
        var (n, time, fields) = (record.N, record.Time, record.ToObject());
        var order = OrderKey.Of(record) is var (member, id) ? market.Orders.Find(member, id) : null;
        market.Apply(record);
        switch (fields)
        {
            case Accepted a:
                _live[a.Id] = new OrderLine(a.Id, a.Series, a.Side, a.Price, a.Stop, a.Tif, a.Account, a.Leaves, "") { N = n, Time = time };
                break;
            case Parked parked when Live(parked.Id) is { } line:
                _live[parked.Id] = line with { Reason = Words.Of(parked.Reason) };
                break;
            case Fill fill:
                Fills.EnqueueBounded(new FillLine(n, time, fill, order?.Legs is [_, ..]), Most);
                break;
            // An order from before the session's history has no line in which to show its end.
            case Cancelled when order is null:
            case not (Replaced or Parked or Cancelled or Announced or OrderLeg or OrderTerms):
                _messages.EnqueueBounded(record.Bytes.ToArray(), Most);
                break;
        }

        if (order is not null && market.Orders.Find(order.Member, order.Id) is null)
            End(order, (fields as Cancelled?)?.Reason);
    }

    private static MessageLine LineOf(byte[] bytes)
    {
        var record = new EventRecord(bytes);
        return new MessageLine(record.N, record.Time, MessageText.FieldsOf(record));
    }

    private void End(OrderState order, CancelReason? cancelled)
    {
        if (!_live.Remove(order.Id, out var accepted))
            return;

        var (status, reason) = cancelled is { } why ? ("cancelled", Words.Of(why)) : ("filled", null);
        var stop = order.Stop.IsZero ? accepted.Stop : order.Stop;
        Done.EnqueueBounded(OrderLine.Of(order, status) with { N = accepted.N, Time = accepted.Time, Stop = stop, Reason = reason }, Most);
    }
}

/// <summary>A blotter for each member whose events the login sees.</summary>
internal sealed class Blotters
{
    // Apart from the session's market, because this one is also given the events from before the session began.
    private readonly MarketState _market = new(MarketParts.Orders);
    private readonly Dictionary<Name, Blotter> _blotters = [];
    private readonly Dictionary<Name, long> _lastEvents = [];

    /// <summary>The number of the last event that named a member. Nothing happens to its orders and quotes without one.</summary>
    public long LastEventOf(Name member) => _lastEvents.GetValueOrDefault(member);

    public Blotter Of(Name member) => _blotters.GetValueOrDefault(member) ?? new Blotter();

    public void Apply(EventRecord record)
    {
        _lastEvents[record.Member] = record.N;
        if (record.Kind is EventKind.Accepted or EventKind.Replaced or EventKind.Parked or EventKind.Cancelled or EventKind.Fill
            or EventKind.Rejected or EventKind.QuoteRevised or EventKind.EmergencyQuote or EventKind.RiskTripped or EventKind.KillSwitch
            or EventKind.Elected or EventKind.Released or EventKind.Linked or EventKind.FillBusted or EventKind.FillAdjusted
            or EventKind.Announced or EventKind.OrderLeg or EventKind.OrderTerms)
        {
            (_blotters[record.Member] = Of(record.Member)).Apply(record, _market);
        }
    }
}
