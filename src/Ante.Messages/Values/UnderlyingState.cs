namespace Ante.Messages;

/// <summary>What the underlying's own market is doing.</summary>
public enum UnderlyingState : byte
{
    /// <summary>Rotations open series.</summary>
    Open = 0,

    /// <summary>The class is halted with it.</summary>
    Halted = 1,

    /// <summary>Rotations close series.</summary>
    Closed = 2,
}
