using System.Globalization;
using System.Text;
using Ante.Market;
using QuickFix.DataDictionary;
using QuickFix.Fields;
using Side = Ante.Messages.Side;
using Symbol = Ante.Messages.Symbol;

namespace Ante.Gateway;

/// <summary>
/// Reads and writes Ante's values in QuickFIX/n's messages, which serve for security lists and market data. A field's string has one
/// character for each byte on the wire.
/// </summary>
internal static class FixFields
{
    private static readonly Lazy<DataDictionary> Dictionary = new(() => new DataDictionary(FixDictionary.OpenXml()));

    public static FixMessage New(string type)
    {
        var message = new FixMessage();
        message.Header.Set(Tags.MsgType, type);
        return message;
    }

    public static string TypeOf(FixMessage message) => message.Header.GetString(Tags.MsgType);

    /// <summary>The BodyLength (9) of a message that was received.</summary>
    public static int SizeOf(FixMessage message) => message.Header.GetInt(Tags.BodyLength);

    /// <exception cref="RejectException">QuickFIX/n cannot read it.</exception>
    public static FixMessage Parse(ReceivedMessage message)
    {
        try
        {
            return new FixMessage(Encoding.Latin1.GetString(message.Bytes), Dictionary.Value, Dictionary.Value, validate: false);
        }
        catch (Exception failure) when (failure is QuickFix.QuickFIXException or FormatException or OverflowException)
        {
            throw new RejectException(RejectReason.Malformed, "the message cannot be read");
        }
    }

    public static FixWriter ToWriter(FixMessage message, string? route) =>
        new FixWriter(TypeOf(message), route).Add(message.CalculateString());

    /// <summary>The series that an instrument's fields name, or all the series of the class that they name.</summary>
    /// <exception cref="RejectException">It is not listed.</exception>
    public static IReadOnlyList<SeriesState> SeriesNamedBy(this MarketState market, FieldMap instrument) =>
        market.SeriesNamedBy(ToFields(instrument));

    extension<TMap>(TMap map)
        where TMap : FieldMap
    {
        /// <summary>Sets a field unless the value is null or empty, because FIX has no empty fields.</summary>
        public TMap Set(int tag, string? value)
        {
            if (!string.IsNullOrEmpty(value))
                map.SetField(new StringField(tag, value));
            return map;
        }

        public TMap Set(int tag, char value) => map.Set(tag, value.ToString());

        public TMap Set(int tag, bool value) => map.Set(tag, value ? "Y" : "N");

        public TMap Set(int tag, long value) => map.Set(tag, value.ToString(CultureInfo.InvariantCulture));

        public TMap Set(int tag, decimal value) => map.Set(tag, value.ToString("0.########", CultureInfo.InvariantCulture));

        public TMap Set(int tag, Side side) => map.Set(tag, side == Side.Buy ? "1" : "2");

        public TMap Set(int tag, Timestamp time) =>
            map.Set(tag, time.ToDateTimeOffset().ToString("yyyyMMdd-HH:mm:ss.fff", CultureInfo.InvariantCulture));

        public TMap SetSeries(Symbol series) => SetAll(map, new FixWriter("").SetSeries(series));

        public TMap SetLegSeries(Symbol series) => SetAll(map, new FixWriter("").SetLegSeries(series));

        /// <summary>Copies these tags from another message, where it has them.</summary>
        public TMap Echo(FieldMap from, params ReadOnlySpan<int> tags)
        {
            foreach (var tag in tags)
                map.Set(tag, from.Find(tag));
            return map;
        }

        public TMap Add(IEnumerable<QuickFix.Group> entries)
        {
            foreach (var entry in entries)
                map.AddGroup(entry);
            return map;
        }
    }

    extension(FieldMap map)
    {
        public string? Find(int tag) => map.IsSetField(tag) ? map.GetString(tag) : null;

        public string Require(int tag) => map.Find(tag) ?? throw new RejectException(RejectReason.Malformed, $"tag {tag} is missing");

        public IEnumerable<FieldMap> Entries(int tag) => Enumerable.Range(1, map.GroupCount(tag)).Select(index => map.GetGroup(index, tag));

        public string ReadId(int tag) => ToFields(map).ReadId(tag);

        public Name ReadClass(int tag) => ToFields(map).ReadClass(tag);

        public bool NamesSeries() => ToFields(map).NamesSeries();

        public Symbol ReadSeries() => ToFields(map).ReadSeries();
    }

    /// <summary>The map's own fields, without its groups.</summary>
    public static Fields ToFields(FieldMap map)
    {
        var (text, fields) = (new StringBuilder(), new List<Field>());
        foreach (var (tag, field) in map)
        {
            var value = field.ToString();
            fields.Add(new Field(tag, text.Length, value.Length, Next: fields.Count + 1));
            text.Append(value);
        }

        return new Fields(Encoding.Latin1.GetBytes(text.ToString()), [.. fields], 0, fields.Count);
    }

    private static TMap SetAll<TMap>(TMap map, FixWriter fields)
        where TMap : FieldMap
    {
        foreach (var field in Encoding.Latin1.GetString(fields.Bytes[..^1]).Split('\u0001').Select(field => field.Split('=', 2)))
            map.Set(int.Parse(field[0], CultureInfo.InvariantCulture), field[1]);
        return map;
    }
}
