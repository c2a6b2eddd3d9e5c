using System.Globalization;
using System.Text;
using System.Text.Json;
using Ante.Messages.Schema;
using Ante.Messages.Scripts;
using Ante.Messages.Text;

namespace Ante.WebApi;

/// <summary>Reads commands as programs write them in JSON. If one is malformed, all are refused, with the field at fault named.</summary>
internal static class CommandJson
{
    public const int MaxBytes = 256 * 1024;
    public const int MaxCommands = 1000;

    /// <summary>A hundredth of the smallest step of a price, and more than the error of a 32-bit float below 32.</summary>
    private const decimal Noise = 0.000001m;

    public static JsonDocument Parse(ReadOnlyMemory<byte> utf8)
    {
        utf8 = utf8.Span.StartsWith("\uFEFF"u8) ? utf8[3..] : utf8;
        try
        {
            return JsonDocument.Parse(utf8);
        }
        catch (JsonException bad)
        {
            var what = KeyOfBadValue(utf8.Span) is { } key ? $"the value of {Words.Show(key)}" : "this";
            throw RefusalException.Malformed($"{what} is not JSON: see line {bad.LineNumber + 1}, byte {bad.BytePositionInLine + 1}");
        }
    }

    /// <summary>Reads one command or an array of them, and charges the session's rate for them.</summary>
    public static List<Command> Read(JsonElement json, WebSession session)
    {
        var isArray = json.ValueKind == JsonValueKind.Array;
        if (isArray && json.GetArrayLength() is var count and > MaxCommands)
            throw new RefusalException(Status413PayloadTooLarge, $"the array has {count} commands; send at most {MaxCommands} at once");

        var (commands, buffer) = (new List<Command>(), new CommandBuffer());
        foreach (var element in isArray ? json.EnumerateArray() : (IEnumerable<JsonElement>)[json])
        {
            try
            {
                buffer.Clear();
                commands.Add(ReadOne(element, buffer, session));
            }
            catch (Exception bad) when (bad is FormatException or InvalidOperationException)
            {
                // The second is how a JSON string that is not Unicode shows itself.
                var cause = bad is FormatException ? bad.Message : "a string is not valid Unicode";
                throw RefusalException.Malformed(isArray ? $"command [{commands.Count}]: {cause}" : cause);
            }
        }

        session.Rate.Charge(commands.Count - 1);
        return commands;
    }

    /// <summary>Python writes NaN and Infinity as they are. Null if the fault is not in a key's value.</summary>
    private static string? KeyOfBadValue(ReadOnlySpan<byte> utf8)
    {
        var reader = new Utf8JsonReader(utf8);
        ReadOnlySpan<byte> key = [];
        try
        {
            while (reader.Read())
                key = reader.TokenType == JsonTokenType.PropertyName ? reader.ValueSpan : [];
            return null;
        }
        catch (JsonException)
        {
            return key.IsEmpty ? null : Encoding.UTF8.GetString(key);
        }
    }

    private static Command ReadOne(JsonElement json, CommandBuffer buffer, WebSession session)
    {
        if (json.ValueKind != JsonValueKind.Object || !json.TryGetProperty("command", out var verb))
            throw new FormatException("a command is a JSON object whose key 'command' says which it is, such as order or cancel");

        var (schema, fields, partition) = (Catalogue.CommandNamed(verb.ToString()), new List<(string, string)>(), (int?)null);
        foreach (var property in json.EnumerateObject().Where(property => property.Value.ValueKind != JsonValueKind.Null))
        {
            if (property.NameEquals(EventJson.Partition))
                partition = PartitionOf(property.Value, session.Partitions);
            else if (!property.NameEquals("command") && schema.KeyNamed(property.Name) is var key)
                fields.Add((key, key == schema.ListKey ? ListOf(property.Value, schema) : TextOf(property.Value, key, schema.Find(key))));
        }

        var record = CommandParser.Parse(schema, fields, buffer);
        if (CommandRecord.ProblemWith(record.Bytes) is { } problem)
            throw new FormatException(problem);
        if (TradeLookup.IsIncomplete(record))
            throw new FormatException($"{schema.Name} needs the trade's series, price and fills, which /v1/fills gives");
        if (KeyNote.IsMemo(record.Memo))
            throw new FormatException($"a memo that begins {Convert.ToHexString(KeyNote.Prefix)} is the gateway's own");
        if (session.Role != Role.Operator && !record.Header.By.IsEmpty && record.By != session.Member)
            throw new RefusalException(Status403Forbidden, $"this login is {session.Member}'s, and cannot send a command by {record.By}");
        return new Command(record.Bytes.ToArray(), partition);
    }

    private static int PartitionOf(JsonElement value, int partitions) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetInt32(out var index) && index >= 0 && index < partitions
            ? index
            : throw new FormatException($"partition {Words.Show(value.ToString())} is not a number from 0 to {partitions - 1}");

    /// <summary>A list as a script writes it. Its entries are objects, or text in that form.</summary>
    private static string ListOf(JsonElement list, MessageSchema schema) => list.ValueKind switch
    {
        JsonValueKind.String => list.GetString()!,
        JsonValueKind.Array => string.Join(',', list.EnumerateArray().Select((entry, index) => EntryOf(entry, index, schema))),
        _ => throw new FormatException($"{schema.ListKey} is an array of objects, each with {KeysOfEntry(schema)}"),
    };

    private static string EntryOf(JsonElement entry, int index, MessageSchema schema)
    {
        var (fields, parts) = (schema.EntryFields, new string?[schema.EntryFields.Length]);
        try
        {
            if (entry.ValueKind != JsonValueKind.Object)
            {
                return fields is [var only] ? PartOf(entry, only)
                    : entry.ValueKind == JsonValueKind.String ? entry.GetString()!
                    : throw new FormatException($"this is not an object with {KeysOfEntry(schema)}");
            }

            foreach (var property in entry.EnumerateObject().Where(property => property.Value.ValueKind != JsonValueKind.Null))
            {
                var field = Words.Choose(property.Name, fields, field => field.Key, "a key of an entry");
                ref var part = ref parts[Array.IndexOf(fields, field)];
                part = part is null ? PartOf(property.Value, field) : throw new FormatException($"{field.Key} is given twice");
            }

            if (fields.Where((field, at) => parts[at] is null && field.Default is null).FirstOrDefault() is { } missing)
                throw new FormatException($"it needs {missing.Key}, which is {missing.Type.Description}");
            return string.Join(':', parts.OfType<string>());
        }
        catch (FormatException bad)
        {
            throw new FormatException($"{schema.ListKey}[{index}]: {bad.Message}");
        }
    }

    /// <summary>Each part is checked here, so that a colon or a comma in it cannot pass for the end of it.</summary>
    private static string PartOf(JsonElement value, Field field)
    {
        var text = TextOf(value, field.Key, field);
        field.Parse(text, stackalloc byte[field.End]);
        return text;
    }

    private static string KeysOfEntry(MessageSchema schema) => string.Join(", ", schema.EntryFields.Select(field => field.Key));

    private static string TextOf(JsonElement value, string key, Field? field) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString()!,
        JsonValueKind.True or JsonValueKind.False when field?.Type.Json == JsonForm.Boolean => value.GetBoolean() ? "yes" : "no",
        JsonValueKind.Number when field?.Type is { Json: JsonForm.Number } or { Name: "tick" or "width" } => WithoutNoise(value),
        JsonValueKind.Number => value.GetRawText(),
        _ => throw new FormatException($"{key} {Words.Show(value.GetRawText())} is not {field?.Type.Description ?? "text"}"),
    };

    /// <summary>Gives 2.1 for 2.0999999999999996, and 10 for 10.0 or 1e1. A number that is further off stays, to be refused.</summary>
    private static string WithoutNoise(JsonElement number) =>
        number.TryGetDecimal(out var exact) && Math.Round(exact, 4) is var rounded && Math.Abs(exact - rounded) <= Noise
            ? rounded.ToString("0.####", CultureInfo.InvariantCulture)
            : number.GetRawText();
}
