namespace Ante.Messages;

/// <summary>What the Quote Risk Manager does when it trips.</summary>
public enum RiskAction : byte
{
    /// <summary>Restates the quotes further from the market.</summary>
    Widen = 0,

    /// <summary>Pulls the quotes.</summary>
    Pull = 1,
}
