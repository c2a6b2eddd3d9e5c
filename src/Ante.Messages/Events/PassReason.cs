namespace Ante.Messages;

/// <summary>Why a command for a whole class left a series as it was.</summary>
public enum PassReason : byte
{
    /// <summary>A rotation needs the specialist's quote.</summary>
    NoSpecialistQuote = 0,

    /// <summary>The series waits in a rotation for the specialist's price.</summary>
    Frozen = 1,
}
