using System.Text.Encodings.Web;
using System.Text.Json;
using Ante.Messages.Text;

namespace Ante.WebApi;

/// <summary>Writes the properties of events. Where there are several partitions, each event names its own.</summary>
internal sealed class EventJson(int partitions)
{
    public const string Partition = "partition";

    /// <summary>A cause may quote its sender's text, so markup is escaped. Only apostrophes are left readable.</summary>
    public static void WriteError(Utf8JsonWriter json, RefusalException refusal)
    {
        json.WritePropertyName("error");
        json.WriteRawValue($"\"{string.Join('\'', refusal.Message.Split('\'').Select(JavaScriptEncoder.Default.Encode))}\"");
    }

    public void Write(Utf8JsonWriter json, EventRecord record, int partition)
    {
        MessageJson.WriteProperties(json, record);
        WritePartition(json, partition);
    }

    public void WritePartition(Utf8JsonWriter json, int partition)
    {
        if (partitions > 1)
            json.WriteNumber(Partition, partition);
    }
}
