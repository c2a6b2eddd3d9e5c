namespace Ante.WebApi;

/// <summary>A request that is not served: its HTTP status, and the cause in words that its sender may read.</summary>
internal sealed class RefusalException(int status, string cause) : Exception(cause)
{
    public int Status => status;

    public static RefusalException Malformed(string cause) => new(Status400BadRequest, cause);

    public static RefusalException TooMany(string cause) => new(Status429TooManyRequests, cause);

    /// <summary>Only for a request that has sent nothing to the exchange.</summary>
    public static RefusalException Unavailable(string cause = "the exchange cannot be reached") =>
        new(Status503ServiceUnavailable, $"{cause}; nothing was done, so try again");
}
