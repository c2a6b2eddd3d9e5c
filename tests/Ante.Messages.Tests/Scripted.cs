using Ante.Messages.Scripts;

namespace Ante.Messages.Tests;

internal static class Scripted
{
    public const string Call = "XYZ270115C00050000";

    public static string[] Lines(this Script script) => [.. script.Steps.Select(step => script[step].ToString())];

    public static string ErrorOf(string text) => Assert.ThrowsAny<FormatException>(() => Script.Parse(text, "day.ante")).Message;

    public static EventBuffer With<T>(this EventBuffer events, T body)
        where T : unmanaged, IEvent
    {
        var time = Timestamp.From(new DateTimeOffset(2027, 1, 4, 9, 31, 0, 250, TimeSpan.FromHours(-5)));
        events.Add<T>(new EventHeader { Seq = 7, N = 9, Time = time, UtcOffset = new UtcOffset(-300) }) = body;
        return events;
    }
}
