namespace Ante.WebApi;

public enum WebApiCounter
{
    Requests,
    Refusals,

    /// <summary>Events that were sent on streams.</summary>
    EventsSent,

    /// <summary>Sessions that are open now.</summary>
    Sessions,

    /// <summary>Streams that are open now.</summary>
    Streams,
}

/// <summary>What the web API has done since it started. Any thread may use it.</summary>
public sealed class WebApiMetrics
{
    private readonly long[] _counts = new long[Enum.GetValues<WebApiCounter>().Length];

    public long this[WebApiCounter counter] => Volatile.Read(ref _counts[(int)counter]);

    internal void Add(WebApiCounter counter, long count = 1) => Interlocked.Add(ref _counts[(int)counter], count);
}
