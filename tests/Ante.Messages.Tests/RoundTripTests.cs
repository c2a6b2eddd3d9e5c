using System.Buffers;
using System.Globalization;
using System.Text.Json;
using Ante.Messages.Schema;
using Ante.Messages.Scripts;
using Ante.Messages.Text;

namespace Ante.Messages.Tests;

public sealed class RoundTripTests
{
    private const int Rounds = 50;

    private static readonly Dictionary<string, string[]> Samples = new()
    {
        ["number"] = ["0", "1", "2147483647"],
        ["id"] = ["1", "18446744073709551615"],
        ["quantity"] = ["0", "10", "1000000", "-3"],
        ["price"] = ["0", "0.0001", "2.2", "100000", "-1.05"],
        ["money"] = ["0.00", "-0.05", "2100.50", "-99999999990000000000.01"],
        ["name"] = ["A", "brk", "0123456789.ab_-Z"],
        ["label"] = ["a", "00551", "\"Smith & Co + <b>=#1\"", "0123456789abcdef0123456789ABCDEF"],
        ["symbol"] = ["XYZ270115C00050000", "AMD1000229P00000500", "\"SPY   991231C99999999\""],
        ["duration"] = ["0s", "250ms", "1.5h", "7ns"],
        ["instant"] = ["2027-01-04T09:30:00.000000001-05:00", "1970-01-01T00:00:00Z"],
        ["date"] = ["2027-01-04", "2016-07-01"],
        ["offset"] = ["-05:00", "+05:45", "Z"],
        ["tick"] = ["standard", "penny", "0.005"],
        ["width"] = ["table", "off", "0.5"],
        ["time"] = ["off", "16:02", "00:00:00.5"],
    };

    private static readonly string[] Refs = ["plain", "two words # and a hash", "\"\\\n\t\u0000", "é<b>日本😀", "=", "a+b"];

    public static TheoryData<string> Commands => [.. Catalogue.Commands.Select(schema => schema.Name)];

    public static TheoryData<string> Events => [.. Catalogue.Events.Select(schema => schema.Name)];

    [Theory]
    [MemberData(nameof(Commands))]
    public void A_command_is_the_same_after_text_and_after_json(string verb)
    {
        var (schema, random) = (Catalogue.CommandNamed(verb), new Random(1));
        for (var round = 0; round < Rounds; round++)
        {
            var command = new CommandRecord(Script.Parse(AnyLine(schema, random)).Commands.Bytes);
            Assert.Null(CommandRecord.ProblemWith(command.Bytes));
            Assert.Equal(command.Bytes, Script.Parse(command.ToString()).Commands.Bytes);

            var json = new ArrayBufferWriter<byte>();
            using (var writer = new Utf8JsonWriter(json))
                MessageJson.Write(writer, command);
            using var document = JsonDocument.Parse(json.WrittenMemory);
            var read = MessageJson.Read(document.RootElement, new CommandBuffer()).Bytes.ToArray();
            CommandHeader.Of(read).Time = command.Time;
            Assert.Equal(command.Bytes, read);
        }
    }

    [Theory]
    [MemberData(nameof(Events))]
    public void An_event_is_the_same_after_text_and_after_json(string kind)
    {
        var (schema, random) = (Catalogue.EventNamed(kind), new Random(2));
        for (var round = 0; round < Rounds; round++)
        {
            var bytes = EventOf(schema, schema.Fields.Select(field => (field.Key, AnyValue(field.Type, random).Trim('"'))));
            var record = new EventRecord(bytes);
            Assert.Equal(bytes, EventOf(schema, new ScriptLine(MessageText.FieldsOf(record)).Fields));

            using var json = JsonDocument.Parse(record.ToJson());
            Assert.Equal(kind, json.RootElement.GetProperty("event").GetString());
            Assert.Equal(
                bytes, EventOf(schema, schema.Fields.Select(field => (field.Key, TextOf(json.RootElement.GetProperty(field.Key))))));
            Assert.IsType(schema.Type, record.ToObject());
        }
    }

    [Fact]
    public void An_event_prints_as_a_line_of_text_and_as_a_json_object()
    {
        var trade = new EventRecord(new EventBuffer().With(new Trade(1, Scripted.Call, 2.20m, 75, TradeCondition.OpenOutcry)).Bytes);

        Assert.Equal(
            $"09:31:00.250 trade trade=1 series={Scripted.Call} price=2.20 qty=75 condition=open-outcry seq=7 n=9", trade.ToString());
        Assert.Equal(
            """{"event":"trade","seq":7,"n":9,"time":"2027-01-04T09:31:00.250000000-05:00","trade":1,"series":"XYZ270115C00050000","""
            + "\"price\":2.20,\"qty\":75,\"condition\":\"open-outcry\"}",
            trade.ToJson());
    }

    [Fact]
    public void A_damaged_command_is_refused_or_still_reads_as_a_command()
    {
        var random = new Random(3);
        var refused = 0;
        for (var round = 0; round < 5_000; round++)
        {
            var bytes = Script.Parse(AnyLine(Catalogue.Commands[round % Catalogue.Commands.Count], random)).Commands.Bytes.ToArray();
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            if (CommandRecord.ProblemWith(bytes) is not null)
                refused++;
            else
                Assert.DoesNotMatch(@"unknown-\d|=\?", new CommandRecord(bytes).ToString().Split(" ref=")[0]);
        }

        Assert.InRange(refused, 1_000, 4_000);
    }

    private static string TextOf(JsonElement value) =>
        value.ValueKind switch { JsonValueKind.True => "yes", JsonValueKind.False => "no", _ => value.ToString() };

    private static byte[] EventOf(MessageSchema schema, IEnumerable<(string Key, string Value)> fields)
    {
        var bytes = new byte[EventHeader.Size + schema.BodyLength];
        (bytes[0], bytes[1], bytes[2], bytes[3]) = ((byte)bytes.Length, (byte)(bytes.Length >> 8), schema.Kind, (byte)schema.BodyLength);
        foreach (var (key, value) in fields)
            schema.Find(key)?.Parse(value, bytes);
        return bytes;
    }

    private static string AnyLine(MessageSchema schema, Random random)
    {
        var chosen = schema.OneOf is [] ? null : schema.OneOf[random.Next(2)];
        var words = schema.AllFields
            .Where(field => schema.OneOf.Contains(field.Key) ? field.Key == chosen : field.Default is null || random.Next(2) == 0)
            .Select(field => $"{field.Key}={AnyValue(field.Type, random)}")
            .ToList();
        if (schema.ListKey is not null)
        {
            var entries = Enumerable.Range(0, random.Next(1, 4))
                .Select(_ => string.Join(':', schema.EntryFields.Select(field => AnyValue(field.Type, random).Trim('"'))));
            words.Add($"{schema.ListKey}=\"{string.Join(',', entries)}\"");
        }

        if (random.Next(2) == 0)
            words.Add($"ref={Words.Quote(Refs[random.Next(Refs.Length)])}");
        if (random.Next(4) == 0)
            words.Add("memo=00FF1b");
        return string.Create(CultureInfo.InvariantCulture, $"{schema.Name} {string.Join(' ', words)}");
    }

    private static string AnyValue(FieldType type, Random random) => type switch
    {
        OptionalType optional => AnyValue(optional.Value, random),
        WordType word => random.GetItems([.. word.Choices], 1)[0],
        _ => random.GetItems(Samples[type.Name], 1)[0],
    };
}
