namespace Ante.Messages;

/// <summary>What a member may do.</summary>
public enum Role : byte
{
    /// <summary>Sends orders from off the floor.</summary>
    Broker = 0,

    /// <summary>A broker who also represents orders in the crowd.</summary>
    FloorBroker = 1,

    /// <summary>A registered options trader: a market maker in its assigned classes.</summary>
    Trader = 2,

    /// <summary>The market maker who runs a class: its Display Book, rotations and crowd.</summary>
    Specialist = 3,

    /// <summary>Approves what needs approval, and busts or adjusts trades.</summary>
    Official = 4,

    /// <summary>Reports the underlyings, the away markets and the Linkage.</summary>
    Feed = 5,

    /// <summary>Runs the exchange.</summary>
    Operator = 6,
}
