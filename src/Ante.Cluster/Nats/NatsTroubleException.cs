namespace Ante.Cluster.Nats;

/// <summary>Something that may pass, and is worth another try. The message is for an operator.</summary>
internal sealed class NatsTroubleException(string problem, Exception? cause = null) : Exception(problem, cause);
