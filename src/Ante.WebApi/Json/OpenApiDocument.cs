using System.Text.Json;
using System.Text.Json.Nodes;
using Ante.Messages.Schema;

namespace Ante.WebApi;

/// <summary>Describes the routes in OpenAPI 3.1.</summary>
internal static class OpenApiDocument
{
    public const string LiveOrder = "live-order";
    public const string FillChange = "fill-change";
    public const string PositionWithGreeks = "position-with-greeks";
    public const string StreamItem = "stream-item";

    private static readonly Dictionary<string, (string Type, bool IsList, string Description)> Parameters = new()
    {
        ["class"] = ("string", true, "Classes, or * for all"),
        ["series"] = ("string", true, "Series, as OSI symbols"),
        ["event"] = ("string", true, "Only these kinds of row, such as abbo"),
        ["from"] = ("integer", true, "The number of the first event to give: one for each partition"),
        ["depth"] = ("boolean", false, "Also give depth by price, in the classes that publish it"),
        ["member"] = ("string", false, "Another member, for operators and officials"),
    };

    public static byte[] Of(IEnumerable<Route> routes)
    {
        var document = new JsonObject
        {
            ["openapi"] = "3.1.0",
            ["info"] = new JsonObject { ["title"] = "Ante web API", ["version"] = "1" },
            ["security"] = new JsonArray(new JsonObject { ["login"] = new JsonArray() }),
            ["paths"] = new JsonObject(routes.Select(route => KeyValuePair.Create(route.Path, (JsonNode?)PathOf(route)))),
            ["components"] = new JsonObject
            {
                ["securitySchemes"] = new JsonObject { ["login"] = new JsonObject { ["type"] = "http", ["scheme"] = "basic" } },
                ["schemas"] = Schemas(),
            },
        };
        return JsonSerializer.SerializeToUtf8Bytes(document);
    }

    private static JsonObject PathOf(Route route)
    {
        var (status, answer) = route.Path == Routes.StreamPath ? ("101", "Each message of the WebSocket is an array") : ("200", "An array");
        var operation = new JsonObject
        {
            ["operationId"] = route.Path[(route.Path.LastIndexOf('/') + 1)..],
            ["summary"] = route.Summary,
            ["parameters"] = new JsonArray([.. route.Parameters.Select(ParameterOf)]),
            ["responses"] = new JsonObject
            {
                [status] = Body(answer, JsonSchemas.ArrayOf(JsonSchemas.Ref(route.Element))),
                ["default"] = Body("A refusal", JsonSchemas.Ref("error")),
            },
        };
        if (route.Path == Routes.CommandsPath)
        {
            var array = JsonSchemas.ArrayOf(JsonSchemas.Ref("command"));
            array["maxItems"] = CommandJson.MaxCommands;
            operation["requestBody"] = Body("Commands", new JsonObject { ["oneOf"] = new JsonArray(JsonSchemas.Ref("command"), array) });
            operation["requestBody"]!["required"] = true;
            operation["parameters"]!.AsArray().Add(new JsonObject
            {
                ["name"] = CommandEndpoint.KeyHeader,
                ["in"] = "header",
                ["description"] = "A request that is sent again with the same key gets the same answer, and does nothing twice",
                ["schema"] = new JsonObject { ["type"] = "string", ["minLength"] = 1, ["maxLength"] = CommandEndpoint.MaxKeyLength },
            });
        }

        return new JsonObject { [route.Method.ToLowerInvariant()] = operation };
    }

    private static JsonNode ParameterOf(string key)
    {
        var (type, isList, description) = Parameters[key];
        var schema = isList ? JsonSchemas.ArrayOf(JsonSchemas.Of(type)) : JsonSchemas.Of(type);
        return new JsonObject { ["name"] = key, ["in"] = "query", ["description"] = description, ["schema"] = schema };
    }

    private static JsonObject Body(string description, JsonObject schema) => new()
    {
        ["description"] = description,
        ["content"] = new JsonObject { ["application/json"] = new JsonObject { ["schema"] = schema } },
    };

    private static JsonObject Schemas()
    {
        var schemas = new JsonObject
        {
            ["error"] = JsonSchemas.ObjectOf([("error", JsonSchemas.Of("string"), true)]),
            ["command"] = JsonSchemas.OneOf("command", Catalogue.Commands.Select(command => command.Name)),
            ["event"] = JsonSchemas.OneOf("event", Catalogue.Events.Select(message => message.Name)),
            [FillChange] = JsonSchemas.OneOf("event", FillHistory.Kinds.Select(kind => Catalogue.Find(kind)!.Name)),
            [StreamItem] = new JsonObject { ["oneOf"] = new JsonArray(JsonSchemas.Ref("event"), JsonSchemas.Ref("notice")) },
            [LiveOrder] = JsonSchemas.OfEvent(
                Catalogue.Find(EventKind.Resting)!,
                ("terms", JsonSchemas.Ref("order-terms-event"), false),
                ("legs", JsonSchemas.ArrayOf(JsonSchemas.OneOf("event", ["order-leg", "announced"])), false)),
            [PositionWithGreeks] = JsonSchemas.OfEvent(
                Catalogue.Find(EventKind.Position)!,
                ("iv", JsonSchemas.Of("number", "The mark's implied volatility; 0.25 is 25%"), false),
                ("delta", JsonSchemas.Of("number", "In shares"), false),
                ("gamma", JsonSchemas.Of("number", "In shares, for a dollar of the underlying"), false),
                ("theta", JsonSchemas.Of("number", "In dollars, for a calendar day"), false),
                ("vega", JsonSchemas.Of("number", "In dollars, for a point of volatility"), false),
                ("since", JsonSchemas.Of("string", "Given only if fills before this instant are not counted"), false)),
            ["notice"] = JsonSchemas.ObjectOf(
            [
                ("event", JsonSchemas.Words(Notices.All), true),
                ("next", JsonSchemas.Of("integer", "The number to resume from"), false),
                ("message", JsonSchemas.Of("integer", "Which of the client's messages this answers, from 1"), false),
                ("status", JsonSchemas.Of("integer", "The status that a request would have had"), false),
                ("error", JsonSchemas.Of("string"), false),
                JsonSchemas.Partition,
            ]),
        };
        foreach (var command in Catalogue.Commands)
            schemas[$"{command.Name}-command"] = JsonSchemas.OfCommand(command);
        foreach (var message in Catalogue.Events)
            schemas[$"{message.Name}-event"] = JsonSchemas.OfEvent(message);
        return schemas;
    }
}
