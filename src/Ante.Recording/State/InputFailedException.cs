namespace Ante.Recording;

/// <summary>An input made the engine throw, which is a bug in the engine. Its state can no longer be trusted.</summary>
public sealed class InputFailedException(long seq, string command, int bytesThrough, Exception cause) : Exception(
    $"input {seq} made the engine fail ({command}): {cause.Message.TrimEnd('.')}. "
        + $"To go on without it: ante journal skip DIR --seq {seq} --reason TEXT",
    cause)
{
    public long Seq => seq;

    /// <summary>The input, as a line of a script.</summary>
    public string Command => command;

    /// <summary>How much of the batch there is up to the end of that input.</summary>
    public int BytesThrough => bytesThrough;
}
