namespace Ante.Server;

/// <summary>This daemon is no longer the primary.</summary>
public sealed class TermEndedException(string reason) : Exception(reason);
