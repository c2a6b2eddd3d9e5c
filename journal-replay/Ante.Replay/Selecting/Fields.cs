using Ante.Messages.Schema;

namespace Ante.Replay;

/// <summary>Finds a field by its key in every kind of message that has it.</summary>
internal static class Fields
{
    private static readonly Field?[] EventTrades = OfEvents("trade");

    /// <summary>The field of each kind of event, by the kind's number.</summary>
    public static Field?[] OfEvents(string key) => ByKind(Catalogue.Events, key);

    public static Field?[] OfCommands(string key) => ByKind(Catalogue.Commands, key);

    public static Field? TradeIn(EventRecord record) => EventTrades[(byte)record.Kind];

    /// <summary>The trade that an event is about, or 0.</summary>
    public static long TradeOf(EventRecord record) => TradeIn(record)?.Read<long>(record.Bytes) ?? 0;

    private static Field?[] ByKind(IReadOnlyList<MessageSchema> schemas, string key)
    {
        var fields = new Field?[byte.MaxValue + 1];
        foreach (var schema in schemas)
            fields[schema.Kind] = schema.Find(key);
        return fields;
    }
}
