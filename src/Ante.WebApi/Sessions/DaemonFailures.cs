using System.Security.Authentication;
using Ante.Wire;

namespace Ante.WebApi;

/// <summary>What a client is told when the daemon fails it: faults on its own side, and never the daemon's addresses or folders.</summary>
internal static class DaemonFailures
{
    /// <summary>Null if the failure is neither the daemon's nor its connection's.</summary>
    public static RefusalException? RefusalOf(Exception failure) => (failure as GoodbyeException ?? failure.InnerException) switch
    {
        GoodbyeException { Reason: Goodbye.BadLogin } goodbye => new RefusalException(Status401Unauthorized, goodbye.Message),
        GoodbyeException { Reason: Goodbye.Busy } goodbye => RefusalException.TooMany(goodbye.Message),
        GoodbyeException { Reason: Goodbye.NoSuchEvent } =>
            new RefusalException(Status410Gone, "the exchange does not have the event to resume from; start again without from"),
        GoodbyeException { Reason: Goodbye.BadMessage } goodbye => new RefusalException(Status502BadGateway, goodbye.Message),
        _ when failure is OperationCanceledException => RefusalException.Unavailable("the exchange has not answered in time"),
        _ when failure is IOException or AuthenticationException or UnauthorizedAccessException => RefusalException.Unavailable(),
        _ => null,
    };

    /// <summary>What the daemon said, if it closed the connection because of a message that it does not take.</summary>
    public static string? RefusedMessageIn(Exception? failure) =>
        (failure as GoodbyeException ?? failure?.InnerException) is GoodbyeException { Reason: Goodbye.BadMessage } goodbye
            ? goodbye.Message
            : null;
}
