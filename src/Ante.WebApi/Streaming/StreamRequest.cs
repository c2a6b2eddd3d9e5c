using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Ante.Messages.Text;

namespace Ante.WebApi;

/// <summary>A client's message that the sending side of its stream must answer. <c>Number</c> counts its messages from 1.</summary>
internal abstract record StreamRequest(long Number)
{
    /// <summary>Null if the message is not about subscriptions.</summary>
    public static StreamRequest? SubscriptionIn(JsonElement message, long number)
    {
        if (message.ValueKind != JsonValueKind.Object)
            return null;
        return message.TryGetProperty("subscribe", out var list) ? new Subscribe(number, SubjectsIn(message, list))
            : message.TryGetProperty("unsubscribe", out list) ? new Unsubscribe(number, SubjectsIn(message, list))
            : null;
    }

    private static List<Subject> SubjectsIn(JsonElement message, JsonElement list) =>
        list.ValueKind == JsonValueKind.Array && message.GetPropertyCount() == 1
            ? [.. list.EnumerateArray().Select(SubjectOf)]
            : throw RefusalException.Malformed("subscribe or unsubscribe is its message's only key, and is an array of classes and series");

    private static Subject SubjectOf(JsonElement element)
    {
        // Neither a name nor a symbol needs an escape, and the raw text can be read even if it is not Unicode.
        var text = Encoding.UTF8.GetString(JsonMarshal.GetRawUtf8Value(element));
        var word = element.ValueKind == JsonValueKind.String ? text[1..^1] : "";
        return word == Query.Everything ? default
            : Symbol.TryParse(word, out var series) ? new Subject(default, series)
            : Name.TryParse(word, out var name) ? new Subject(name, default)
            : throw RefusalException.Malformed($"{Words.Show(word is "" ? text : word)} is not a class, a series or {Query.Everything}");
    }

    public sealed record Subscribe(long Number, List<Subject> Subjects) : StreamRequest(Number);

    public sealed record Unsubscribe(long Number, List<Subject> Subjects) : StreamRequest(Number);

    public sealed record Refused(long Number, RefusalException Refusal) : StreamRequest(Number);
}
