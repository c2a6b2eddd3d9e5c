namespace Ante.Messages;

/// <summary>Who released a parked order.</summary>
public enum Releaser : byte
{
    /// <summary>The specialist.</summary>
    Specialist = 0,

    /// <summary>The timer.</summary>
    QuoteAssist = 1,
}
