namespace Ante.Messages;

/// <summary>What needs an official now.</summary>
public enum AlertKind : byte
{
    /// <summary>Quote assist was turned off three minutes ago, and no official has approved.</summary>
    QuoteAssistUnapproved = 0,

    /// <summary>The specialist has pulled its quote from an open series.</summary>
    SpecialistNotQuoting = 1,
}
