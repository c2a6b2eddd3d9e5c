namespace Ante.Messages;

/// <summary>What elected a stop.</summary>
public enum Elector : byte
{
    /// <summary>A trade.</summary>
    Trade = 0,

    /// <summary>The ABBO.</summary>
    Quote = 1,
}
