namespace Ante.Messages;

/// <summary>Who deals with an order that cannot be matched automatically.</summary>
public enum Handling : byte
{
    /// <summary>It is parked for the specialist.</summary>
    Manual = 0,

    /// <summary>It is released at once, and nothing waits.</summary>
    Auto = 1,
}
