using Ante.Messages.Schema;
using Ante.Wire;
using static System.Runtime.CompilerServices.Unsafe;

namespace Ante.Server.Tests;

public class LayoutDocumentTests
{
    private const string Marker =
        "<!-- The rest is made from the declarations: ANTE_WRITE_DOCS=1 dotnet test --filter LayoutDocumentTests -->\n";

    [Fact]
    public void The_protocols_tables_are_those_of_the_declarations()
    {
        var path = Repository.PathOf("docs", "protocol.md");
        var fields = Catalogue.Commands.Concat(Catalogue.Events).SelectMany(schema => schema.Fields.Concat(schema.EntryFields));
        var words = fields.Select(field => field.Type is OptionalType optional ? optional.Value : field.Type).OfType<WordType>()
            .Where(type => type.Name != "command-kind").DistinctBy(type => type.Name).OrderBy(type => type.Name, StringComparer.Ordinal);
        var tables = $"""

            ### Commands

            | Kind | Command | Bytes | Body |
            | --- | --- | --- | --- |
            {string.Join('\n', Catalogue.Commands.Select(Row))}

            ### Events

            | Kind | Event | Bytes | Body |
            | --- | --- | --- | --- |
            {string.Join('\n', Catalogue.Events.Select(Row))}

            ### Codes

            | Type | Codes |
            | --- | --- |
            {string.Join('\n', words.Select(Row))}

            """;
        if (Setting("ANTE_WRITE_DOCS", 0) == 1)
            File.WriteAllText(path, File.ReadAllText(path).Split(Marker)[0] + Marker + tables);

        Assert.Equal(tables, File.ReadAllText(path).Split(Marker)[1]);
    }

    [Fact]
    public void The_sessions_messages_have_the_sizes_that_the_protocol_gives() => Assert.Equal(
        [11, 15, 12, 13, 20],
        [SizeOf<Hello>(), SizeOf<Welcome>(), SizeOf<Progress>(), SizeOf<ViewRequest>(), SizeOf<ViewEnd>()]);

    private static string Row(MessageSchema schema)
    {
        var list = schema.ListKey is null ? "" : $"; then `{schema.ListKey}`, each {Of(schema.EntryFields)}";
        var text = schema.TextKey is null ? "" : $"; then `{schema.TextKey}` as text";
        var body = schema.Fields is [] ? "one zero byte" : Of(schema.Fields);
        return $"| {schema.Kind} | `{schema.Name}` | {schema.BodyLength} | {body}{list}{text} |";
    }

    private static string Row(WordType type)
    {
        var codes = Enumerable.Range(0, 256).Where(code => type.IsWellFormed([(byte)code]))
            .Select(code => $"{code} {type.Format([(byte)code])}");
        return $"| {type.Name} | {string.Join(", ", codes)} |";
    }

    private static string Of(Field[] fields) => string.Join(", ", fields.Select(field => $"`{field.Key}` {Of(field.Type)}"));

    private static string Of(FieldType type) => type switch
    {
        OptionalType optional => $"{Of(optional.Value)}?",
        { Name: "number" } => $"i{8 * type.Size}",
        _ => type.Name,
    };
}
