namespace Ante.Messages;

/// <summary>On or off.</summary>
public enum Switch : byte
{
    /// <summary>Not in use.</summary>
    Off = 0,

    /// <summary>In use.</summary>
    On = 1,
}
