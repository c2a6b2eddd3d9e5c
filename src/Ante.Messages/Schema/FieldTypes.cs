using System.Collections.Concurrent;

namespace Ante.Messages.Schema;

/// <summary>The types that a message's field may have.</summary>
internal static class FieldTypes
{
    private static readonly ConcurrentDictionary<Type, FieldType> Known = new(
    [
        Number<int>("number", "a whole number", Values.TryInteger),
        Number<long>("number", "a whole number", Values.TryInteger),
        Number<uint>("number", "a whole number from 0 to 4294967295", Values.TryInteger),
        Number<ulong>("id", "a positive whole number of at most 64 bits", Values.TryInteger),
        Number<Quantity>("quantity", "a whole number of contracts", Values.TryQuantity),
        Number<Price>("price", "a price in dollars with at most four decimals, like 2.05", Values.TryPrice),
        Number<Money>("money", "an amount in dollars with at most two decimals, like 210.50", Money.TryParse),
        Text<Name>("name", $"a name: {Name.Form}", Name.TryParse,
            name => Name.IsWellFormed(MemoryMarshal.AsBytes(new ReadOnlySpan<Name>(in name)))),
        Text<Label>("label", $"a label: {Label.Form}", Label.TryParse, label => label.IsWellFormed),
        Text<Symbol>("symbol", $"an OSI symbol: {Symbol.Form}", Symbol.TryParse, symbol => symbol.IsWellFormed),
        Text<Duration>("duration", "a duration like 5s or 250ms", Values.TryDuration),
        Text<Timestamp>("instant", "an instant like 2027-01-04T09:30:00-05:00", Values.TryTimestamp),
        Text<Date>("date", "a date like 2027-01-04, from 1970 to 2199", Values.TryDate, date => date.IsInRange, isZeroLeftOut: true),
        Text<UtcOffset>("offset", "an offset like -05:00", Values.TryUtcOffset, offset => offset.IsInRange),
        Text<TickRule>("tick", "standard, penny or a step like 0.01", Values.TryTickRule, rule => rule.Step >= TickRule.Penny.Step),
        Text<LegalWidth>(
            "width", "table, off or an amount like 0.50", Values.TryLegalWidth, width => width.Amount >= LegalWidth.Off.Amount),
        Text<CutOff>("time", "off or a time of day like 16:02", Values.TryCutOff,
            cutOff => cutOff.SinceMidnight.Nanoseconds >= -1 && cutOff.SinceMidnight.Nanoseconds < Duration.Day.Nanoseconds),
        new(typeof(bool), new WordType("yes-no", ["no", "yes"], JsonForm.Boolean)),
    ]);

    public static FieldType For(Type type) =>
        Known.GetOrAdd(type, type => type.IsEnum ? WordsOf(type) : new OptionalType(For(type.GenericTypeArguments.Single())));

    private static WordType WordsOf(Type type)
    {
        var codes = (byte[])Enum.GetValuesAsUnderlyingType(type);
        var words = new string?[codes.Max() + 1];
        foreach (var (code, name) in codes.Zip(Enum.GetNames(type)))
            words[code] = Words.Of(name);
        return new WordType(Words.Of(type.Name), words);
    }

    private static KeyValuePair<Type, FieldType> Number<T>(string name, string description, Parser<T> parse)
        where T : unmanaged => new(typeof(T), new ScalarType<T>(name, description, JsonForm.Number, parse));

    private static KeyValuePair<Type, FieldType> Text<T>(
        string name, string description, Parser<T> parse, Func<T, bool>? isWellFormed = null, bool isZeroLeftOut = false)
        where T : unmanaged => new(typeof(T), new ScalarType<T>(name, description, JsonForm.Text, parse, isWellFormed, isZeroLeftOut));
}
