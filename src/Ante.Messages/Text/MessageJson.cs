using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Ante.Messages.Text;

/// <summary>Commands and events as JSON objects, with the same keys as in a script.</summary>
internal static class MessageJson
{
    public static string Of(EventRecord record)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes))
            Write(json, record);
        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    public static void Write(Utf8JsonWriter json, EventRecord record)
    {
        json.WriteStartObject();
        WriteProperties(json, record);
        json.WriteEndObject();
    }

    /// <summary>Writes an event into an object that the caller opens and closes, and may add to.</summary>
    public static void WriteProperties(Utf8JsonWriter json, EventRecord record)
    {
        var schema = Catalogue.Find(record.Kind);
        json.WriteString("event", schema?.Name ?? $"unknown-{(int)record.Kind}");
        json.WriteNumber("seq", record.Seq);
        json.WriteNumber("n", record.N);
        json.WriteString("time", Plain(record.Time.ToString(record.UtcOffset)));
        if (schema is not null)
            WriteFields(json, schema.Fields, schema.Widen(record.FieldBytes));
        if (schema?.TextKey is { } key)
            json.WriteString(key, record.Text);
        if (!record.Memo.IsEmpty)
            json.WriteString("memo", Convert.ToHexString(record.Memo));
    }

    public static void Write(Utf8JsonWriter json, CommandRecord command)
    {
        var schema = Catalogue.Find(command.Kind) ?? throw new InvalidDataException($"there is no command of kind {(int)command.Kind}");
        json.WriteStartObject();
        json.WriteString("command", schema.Name);
        var bytes = schema.Widen(command.FieldBytes).ToArray();
        WriteFields(json, Array.FindAll(schema.AllFields, field => !field.IsAppended || !field.IsAtDefault(bytes)), bytes);
        if (schema.ListKey is not null)
        {
            json.WriteStartArray(schema.ListKey);
            for (var list = command.ListBytes; list.Length >= schema.EntryLength; list = list[schema.EntryLength..])
            {
                json.WriteStartObject();
                WriteFields(json, schema.EntryFields, list);
                json.WriteEndObject();
            }

            json.WriteEndArray();
        }

        if (!command.RefBytes.IsEmpty)
            json.WriteString("ref", command.Ref);
        if (!command.Memo.IsEmpty)
            json.WriteString("memo", Convert.ToHexString(command.Memo));
        json.WriteEndObject();
    }

    /// <summary>Adds the command that an object like <c>{"command":"cancel","id":7}</c> describes.</summary>
    /// <exception cref="FormatException">It describes none.</exception>
    public static CommandRecord Read(JsonElement json, CommandBuffer into)
    {
        if (json.ValueKind != JsonValueKind.Object || !json.TryGetProperty("command", out var verb))
            throw new FormatException("a command is a JSON object with a \"command\" and its fields");

        var schema = Catalogue.CommandNamed(verb.ToString());
        var fields = json.EnumerateObject()
            .Where(property => property.Name != "command" && property.Value.ValueKind != JsonValueKind.Null)
            .Select(property => (property.Name, TextOf(property.Value, schema)));
        return CommandParser.Parse(schema, [.. fields], into);
    }

    private static string TextOf(JsonElement value, MessageSchema schema) => value.ValueKind switch
    {
        JsonValueKind.True => "yes",
        JsonValueKind.False => "no",
        JsonValueKind.Array => string.Join(',', value.EnumerateArray().Select(entry => TextOf(entry, schema))),
        JsonValueKind.Object =>
            string.Join(':', schema.EntryFields.Select(field => PartOf(value, field)).OfType<string>()),
        _ => value.ToString(),
    };

    private static string? PartOf(JsonElement entry, Field field) =>
        entry.TryGetProperty(field.Key, out var part) && part.ValueKind != JsonValueKind.Null ? part.ToString()
        : field.Default is null ? ""
        : null;

    private static void WriteFields(Utf8JsonWriter json, Field[] fields, ReadOnlySpan<byte> record)
    {
        foreach (var field in fields)
        {
            if (field.Format(record) is not { } value)
                continue;

            json.WritePropertyName(field.Key);
            if (field.Type.Json == JsonForm.Number)
                json.WriteRawValue(value, skipInputValidation: true);
            else if (field.Type.Json == JsonForm.Boolean)
                json.WriteBooleanValue(value == "yes");
            else if (value.Contains('+') && field.Type != FieldTypes.For(typeof(Label)))
                json.WriteStringValue(Plain(value));
            else
                json.WriteStringValue(value);
        }
    }

    /// <summary>Keeps the <c>+</c> of an offset readable. Only for text that the exchange made, never a user's.</summary>
    private static JsonEncodedText Plain(string text) => JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping);
}
