namespace Ante.Messages;

/// <summary>Where a market maker's assignment to a class stands.</summary>
public enum AssignmentStatus : byte
{
    /// <summary>The market maker has asked for it.</summary>
    Applied = 0,

    /// <summary>It may quote and trade in the class.</summary>
    Granted = 1,

    /// <summary>The application was turned down.</summary>
    Refused = 2,

    /// <summary>It may not trade until it is assigned again.</summary>
    Suspended = 3,

    /// <summary>The assignment has ended.</summary>
    Terminated = 4,
}
