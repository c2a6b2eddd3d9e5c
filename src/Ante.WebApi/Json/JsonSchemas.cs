using System.Text.Json.Nodes;
using Ante.Messages.Schema;
using Property = (string Key, System.Text.Json.Nodes.JsonObject Schema, bool IsRequired);

namespace Ante.WebApi;

/// <summary>The JSON Schemas of commands and events, from their declarations.</summary>
internal static class JsonSchemas
{
    private const string Folder = "#/components/schemas/";

    public static Property Partition => (EventJson.Partition, Of("integer", "From 0, where the venue has several partitions"), false);

    public static JsonObject Ref(string name) => new() { ["$ref"] = Folder + name };

    public static JsonObject Of(string type, string? description = null) =>
        description is null ? new() { ["type"] = type } : new() { ["type"] = type, ["description"] = description };

    public static JsonObject ArrayOf(JsonObject items) => new() { ["type"] = "array", ["items"] = items };

    public static JsonObject Words(IEnumerable<string> words) => new() { ["type"] = "string", ["enum"] = Strings(words) };

    public static JsonObject ObjectOf(Property[] properties) => new()
    {
        ["type"] = "object",
        ["required"] = Strings(properties.Where(property => property.IsRequired).Select(property => property.Key)),
        ["properties"] = new JsonObject(properties.Select(property => KeyValuePair.Create(property.Key, (JsonNode?)property.Schema))),
    };

    /// <summary>Any of some commands or events. <paramref name="sort"/> is the key that says which.</summary>
    public static JsonObject OneOf(string sort, IEnumerable<string> names) => new()
    {
        ["oneOf"] = new JsonArray([.. names.Select(name => Ref($"{name}-{sort}"))]),
        ["discriminator"] = new JsonObject
        {
            ["propertyName"] = sort,
            ["mapping"] = new JsonObject(names.Select(name => KeyValuePair.Create(name, (JsonNode?)$"{Folder}{name}-{sort}"))),
        },
    };

    public static JsonObject OfCommand(MessageSchema command)
    {
        List<Property> properties =
        [
            ("command", Words([command.Name]), true),
            .. command.Fields.Select(field => (field.Key, Of(field.Type), field.Default is null)),
            ("by", Of("string", "The member that an operator acts for"), false),
            ("ref", Of("string", "The sender's own text, which a noted event repeats"), false),
            ("memo", Of("string", "The sender's own bytes in hexadecimal, which a noted event repeats"), false),
            Partition,
        ];
        if (command.ListKey is { } key)
        {
            var list = ArrayOf(ObjectOf([.. command.EntryFields.Select(field => (field.Key, Of(field.Type), field.Default is null))]));
            list["maxItems"] = CommandRecord.MaxListLength;
            properties.Add((key, list, true));
        }

        var schema = ObjectOf([.. properties]);
        schema["additionalProperties"] = false;
        if (command.OneOf is [var first, var second])
            schema["description"] = $"It takes either {first} or {second}";
        return schema;
    }

    public static JsonObject OfEvent(MessageSchema message, params Property[] further) => ObjectOf(
    [
        ("event", Words([message.Name]), true),
        ("seq", Of("integer", "The position of the command that caused it"), true),
        ("n", Of("integer", "The event's number; 0 for a row of the present state"), true),
        ("time", Of("string", "ISO 8601, to the nanosecond"), true),
        .. message.Fields.Select(field => (field.Key, Of(field.Type), IsAlwaysWritten(field.Type))),
        .. message.TextKey is { } key ? (Property[])[(key, Of("string"), true), ("memo", Of("string"), false)] : [],
        .. further,
        Partition,
    ]);

    /// <summary>A value that may be left out is all zeros when it is.</summary>
    private static bool IsAlwaysWritten(FieldType type) => type.Format(new byte[type.Size]) is not null;

    private static JsonObject Of(FieldType type) => type switch
    {
        OptionalType optional => Of(optional.Value),
        { Json: JsonForm.Boolean } => Of("boolean"),
        WordType word => Words(word.Choices),
        { Json: JsonForm.Number } => Of(type.TryParse("0.5", new byte[type.Size]) ? "number" : "integer", type.Description),
        _ => Of("string", type.Description),
    };

    private static JsonArray Strings(IEnumerable<string> words) => new([.. words.Select(word => (JsonNode)word)]);
}
