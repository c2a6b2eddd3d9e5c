using Ante.Wire;

namespace Ante.Client.Sessions;

/// <summary>The connection was ended for a stated reason.</summary>
internal sealed class GoodbyeException(Goodbye reason, string message) : IOException(message)
{
    public Goodbye Reason => reason;

    /// <summary>Whether trying again cannot help.</summary>
    public bool IsFinal => reason < Goodbye.Stopping;
}
