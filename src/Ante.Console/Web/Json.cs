using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http;

namespace Ante.WebConsole.Web;

/// <summary>How the page and the console write to each other. <c>Site/types.d.ts</c> has the same shapes.</summary>
internal static class Json
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters =
        {
            new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower),
            new Written<Name>((json, name) => json.WriteStringValue(name.ToString())),
            new Written<Symbol>((json, symbol) => json.WriteStringValue(symbol.IsEmpty ? "" : symbol.ToString())),
            new Written<Price>((json, price) => json.WriteNumberValue(price.Dollars)),
            new Written<Quantity>((json, quantity) => json.WriteNumberValue(quantity.Contracts)),
            new Written<Timestamp>((json, time) => json.WriteNumberValue(time.Nanoseconds / 1_000_000)),
            new Written<UtcOffset>((json, offset) => json.WriteNumberValue(offset.Minutes)),
            // An order's id may have more digits than a JavaScript number keeps.
            new Written<ulong>((json, id) => json.WriteStringValue(id.ToString(CultureInfo.InvariantCulture))),
        },
    };

    public static async Task<T> ReadAsync<T>(HttpContext context) => context.Request.HasJsonContentType()
        ? await JsonSerializer.DeserializeAsync<T>(context.Request.Body, Options, context.RequestAborted) ?? throw new JsonException()
        : throw new RefusalException(StatusCodes.Status415UnsupportedMediaType, "send application/json");

    public static Task WriteAsync<T>(HttpContext context, T value) =>
        context.Response.WriteAsJsonAsync(value, Options, context.RequestAborted);

    private sealed class Written<T>(Action<Utf8JsonWriter, T> write) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => write(writer, value);
    }
}
