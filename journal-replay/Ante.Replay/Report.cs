using System.Text.Json;
using System.Text.Json.Serialization;

namespace Ante.Replay;

/// <summary>A finding that can be printed for a person, or as one JSON object.</summary>
public abstract record Report
{
    /// <summary>Keys and words as in scripts, and prices as numbers.</summary>
    public static JsonSerializerOptions JsonStyle { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.KebabCaseLower,
        Converters =
        {
            new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower),
            new Writer<Name>((json, name) => json.WriteStringValue(name.ToString())),
            new Writer<Symbol>((json, series) => json.WriteStringValue(series.ToString())),
            new Writer<Price>((json, price) => json.WriteRawValue(price.ToString())),
            new Writer<Quantity>((json, qty) => json.WriteNumberValue(qty.Contracts)),
            new Writer<LocalTime>((json, time) => json.WriteStringValue(time.Instant.ToString(time.UtcOffset))),
        },
    };

    public abstract void WriteText(TextWriter output);

    public string ToJson() => JsonSerializer.Serialize(this, GetType(), JsonStyle);

    private sealed class Writer<T>(Action<Utf8JsonWriter, T> write) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException("reports are only written");

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => write(writer, value);
    }
}
