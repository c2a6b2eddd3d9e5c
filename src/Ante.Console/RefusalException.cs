namespace Ante.WebConsole;

/// <summary>A request that is not served: its HTTP status, and the cause in words for the person at the screen.</summary>
internal sealed class RefusalException(int status, string cause) : Exception(cause)
{
    public int Status => status;

    public static RefusalException SignedOut(string cause) => new(401, cause);

    public static RefusalException Forbidden(string cause) => new(403, cause);

    public static RefusalException NotFound(string cause) => new(404, cause);

    public static RefusalException Unavailable(string cause) => new(503, cause);
}
