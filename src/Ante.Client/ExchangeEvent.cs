using Ante.Messages;

namespace Ante.Client;

/// <summary>An event that a client received. Match on its fields: <c>if (received.Fields is Fill fill)</c>.</summary>
public sealed class ExchangeEvent
{
    private readonly byte[] _bytes;

    internal ExchangeEvent(ReadOnlySpan<byte> record, uint? input = null) =>
        (_bytes, Input) = (new EventRecord(record).Bytes.ToArray(), input);

    /// <summary>The event in its binary form, with its time and its text and JSON forms.</summary>
    public EventRecord Record => new(_bytes);

    /// <summary>Which event this is.</summary>
    public EventKind Kind => Record.Kind;

    /// <summary>The event's number at the exchange. A client sees only some events, so the numbers that it sees have gaps.</summary>
    public long N => Record.N;

    /// <summary>The event's fields, such as a <see cref="Fill"/>; null for a kind that this release does not know.</summary>
    public IEvent? Fields => field ??= Record.ToObject();

    /// <summary>The number of this client's own command that caused the event, if one did.</summary>
    public uint? Input { get; }

    /// <summary>Gets the event's fields if it is a <typeparamref name="T"/>, without allocating.</summary>
    public bool Is<T>(out T fields)
        where T : unmanaged, IEvent => Record.Is(out fields);

    /// <summary>The event as a line of text.</summary>
    public override string ToString() => Record.ToString();
}
