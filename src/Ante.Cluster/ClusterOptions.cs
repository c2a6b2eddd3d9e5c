namespace Ante.Cluster;

/// <summary>Which events are published as JSON.</summary>
public enum Published
{
    /// <summary>ABBOs, strategies' best prices, trades and fills.</summary>
    All,

    /// <summary>Trades and fills.</summary>
    Trades,

    None,
}

/// <summary>A daemon's settings for NATS. Give every daemon of a partition the same.</summary>
public sealed record ClusterOptions
{
    /// <summary>One or more NATS servers, with commas between them.</summary>
    public required string Url { get; init; }

    public required string Partition { get; init; }

    /// <summary>How long the primary may be silent before a standby takes over. The other waits follow from it.</summary>
    public TimeSpan FailoverAfter { get; init; } = TimeSpan.FromSeconds(1);

    public Published Published { get; init; }

    public NatsAccess Access { get; init; } = new();

    internal TimeSpan HeartbeatInterval => FailoverAfter / 5;

    /// <summary>How long one request waits for its answer.</summary>
    internal TimeSpan RequestTimeout => FailoverAfter / 2;

    /// <summary>How long a primary may fail to append before it steps down and disconnects its clients, to find the new one.</summary>
    internal TimeSpan StepDownAfter => FailoverAfter * 1.5;
}
