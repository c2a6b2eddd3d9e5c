namespace Ante.Client;

/// <summary>Which events a client follows, of those that its login may see.</summary>
[Flags]
public enum Follow
{
    /// <summary>None. Sending a command still returns the events that it caused.</summary>
    None = 0,

    /// <summary>Private events: the member's orders, quotes and fills, from any connection. An operator sees everyone's.</summary>
    Own = 1,

    /// <summary>What is public: listings, phases, ABBOs and trades.</summary>
    Market = 2,

    /// <summary>The events of either sort that this client's own commands caused.</summary>
    Replies = 4,

    /// <summary>Those three.</summary>
    All = Own | Market | Replies,

    /// <summary>
    /// Depth by price, in the classes that publish it. Nothing else includes it. Follow <see cref="Market"/> too, since a change of phase
    /// empties a series' depth.
    /// </summary>
    Depth = 8,
}
