using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using Ante.Formatting;
using Microsoft.AspNetCore.Http;

namespace Ante.WebConsole;

/// <summary>How the page and the console write to each other. <c>Site/types.d.ts</c> has the same shapes.</summary>
internal static class Json
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        TypeInfoResolver = OptionalFields.Resolver,
        Converters =
        {
            new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower),
            new WriteOnlyConverter<Name>((json, name) => json.WriteStringValue(name.ToString())),
            new WriteOnlyConverter<Symbol>((json, symbol) => json.WriteStringValue(symbol.IsEmpty ? "" : symbol.ToString())),
            new WriteOnlyConverter<Price>((json, price) => json.WriteNumberValue(price.Dollars)),
            new WriteOnlyConverter<Date>((json, date) => json.WriteStringValue(date.ToString())),
            new WriteOnlyConverter<double>((json, number) => json.WriteNumberValue(double.IsFinite(number) ? Math.Round(number, 5) : 0)),
            new WriteOnlyConverter<Quantity>((json, quantity) => json.WriteNumberValue(quantity.Contracts)),
            new WriteOnlyConverter<Timestamp>((json, time) => json.WriteNumberValue(time.Nanoseconds / 1_000_000)),
            new WriteOnlyConverter<UtcOffset>((json, offset) => json.WriteNumberValue(offset.Minutes)),
            // An order's id may have more digits than a JavaScript number keeps.
            new WriteOnlyConverter<ulong>((json, id) => json.WriteStringValue(id.ToString(CultureInfo.InvariantCulture))),
        },
    };

    public static async Task<T> ReadAsync<T>(HttpContext context) => context.Request.HasJsonContentType()
        ? await JsonSerializer.DeserializeAsync<T>(context.Request.Body, Options, context.RequestAborted) ?? throw new JsonException()
        : throw new RefusalException(StatusCodes.Status415UnsupportedMediaType, "send application/json");

    public static byte[] Serialize<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Options);

    public static Task WriteAsync<T>(HttpContext context, T value) => SendAsync(context, Serialize(value));

    public static async Task SendAsync(HttpContext context, byte[] json)
    {
        (context.Response.ContentType, context.Response.ContentLength) = ("application/json; charset=utf-8", json.Length);
        await context.Response.Body.WriteAsync(json, context.RequestAborted);
    }
}
