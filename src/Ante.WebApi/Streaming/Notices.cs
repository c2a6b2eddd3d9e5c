namespace Ante.WebApi;

/// <summary>What a stream itself says, in the form of an event.</summary>
internal static class Notices
{
    public const string Synced = "synced";
    public const string Progress = "progress";
    public const string Subscribed = "subscribed";
    public const string Unsubscribed = "unsubscribed";
    public const string Error = "error";

    public static IReadOnlyList<string> All { get; } = [Synced, Progress, Subscribed, Unsubscribed, Error];
}
