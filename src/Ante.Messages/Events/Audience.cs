namespace Ante.Messages;

/// <summary>Who may see an event. Operators and officials see every event.</summary>
public enum Audience : byte
{
    /// <summary>Anyone. It names no member.</summary>
    Public = 0,

    /// <summary>The member that it names.</summary>
    Member = 1,

    /// <summary>The member that it names, and the feed that runs the Linkage.</summary>
    Linkage = 2,

    /// <summary>Market makers and floor brokers.</summary>
    Floor = 3,

    /// <summary>Operators and officials only.</summary>
    Staff = 4,

    /// <summary>Anyone, but only when asked for: a session that does not ask for depth gets none, whatever its role.</summary>
    Depth = 5,
}
