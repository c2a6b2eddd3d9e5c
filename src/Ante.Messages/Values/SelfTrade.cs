namespace Ante.Messages;

/// <summary>What happens when a firm's own order meets another of its own.</summary>
public enum SelfTrade : byte
{
    /// <summary>They trade.</summary>
    Allow = 0,

    /// <summary>What is left of the incoming order is cancelled.</summary>
    Prevent = 1,
}
