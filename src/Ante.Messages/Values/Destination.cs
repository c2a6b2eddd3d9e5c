namespace Ante.Messages;

/// <summary>Where a floor broker forwards a crowd order.</summary>
public enum Destination : byte
{
    /// <summary>It is routed like a new order.</summary>
    Book = 0,

    /// <summary>It is parked in the Display Book.</summary>
    Specialist = 1,
}
