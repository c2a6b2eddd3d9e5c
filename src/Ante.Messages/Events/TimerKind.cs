namespace Ante.Messages;

/// <summary>What a timer does when it fires.</summary>
public enum TimerKind : byte
{
    /// <summary>Releases a parked order.</summary>
    QuoteAssist = 0,

    /// <summary>Allocates a take.</summary>
    Take = 1,

    /// <summary>Gives up on an answer from the Linkage.</summary>
    Linkage = 2,

    /// <summary>Raises an alert that quote assist was turned off without approval.</summary>
    Approval = 3,
}
