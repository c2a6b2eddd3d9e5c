namespace Ante.Messages;

/// <summary>Whether a floor broker's answer is the other side of its own crowd order.</summary>
public enum Cross : byte
{
    /// <summary>An ordinary answer.</summary>
    None = 0,

    /// <summary>The firm trades with its own customer.</summary>
    Facilitation = 1,

    /// <summary>The firm found the other side beforehand.</summary>
    Solicited = 2,
}
