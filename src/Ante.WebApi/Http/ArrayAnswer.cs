using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace Ante.WebApi;

/// <summary>Answers with a JSON array of objects, a part at a time as the client reads it.</summary>
internal static class ArrayAnswer
{
    private const int PartBytes = 32 * 1024;

    public static async Task WriteAsync<T>(HttpContext http, IEnumerable<T> elements, Action<Utf8JsonWriter, T> writeProperties)
    {
        // Until it has started, Kestrel keeps what is written in buffers of its own.
        await http.Response.StartAsync(http.RequestAborted);
        using var json = new Utf8JsonWriter(http.Response.BodyWriter);
        var sent = 0L;
        json.WriteStartArray();
        foreach (var element in elements)
        {
            json.WriteStartObject();
            writeProperties(json, element);
            json.WriteEndObject();
            if (json.BytesCommitted + json.BytesPending - sent < PartBytes)
                continue;

            json.Flush();
            sent = json.BytesCommitted;
            await http.Response.BodyWriter.FlushAsync(http.RequestAborted);

            // Or a long answer to a fast reader would keep its thread from other members.
            await Task.Yield();
        }

        json.WriteEndArray();
    }
}
