namespace Ante.Messages;

/// <summary>Where a series is in its day.</summary>
public enum Phase : byte
{
    /// <summary>Takes cancels only.</summary>
    Closed = 0,

    /// <summary>Orders and quotes gather; nothing trades.</summary>
    PreOpen = 1,

    /// <summary>Continuous trading.</summary>
    Open = 2,

    /// <summary>Orders and quotes gather; nothing trades.</summary>
    Halted = 3,

    /// <summary>Frozen until the specialist sets a price.</summary>
    Rotation = 4,
}
