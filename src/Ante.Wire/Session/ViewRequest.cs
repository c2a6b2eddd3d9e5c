using System.Runtime.InteropServices;

namespace Ante.Wire;

/// <summary>Asks for a view of part of the exchange. Its text is the subject: a series, a class, a member or nothing.</summary>
/// <param name="Known">The digest of the view as the client has it, to be answered only when it differs; or 0.</param>
/// <param name="Id">The client's own name for the request. It replaces a waiting request of the same id.</param>
/// <param name="Kind">Which view.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct ViewRequest(ulong Known, uint Id, ViewKind Kind);

public enum ViewKind : byte
{
    /// <summary>Only withdraws the waiting request of the same id.</summary>
    None = 0,
    Market = 1,
    CentralBook = 2,
    DisplayBook = 3,
    Orders = 4,

    /// <summary>The daemon's own state, for operators. Its rows, joined, are one JSON object.</summary>
    Status = 5,

    /// <summary>The published depth of a series or a class.</summary>
    Depth = 6,

    Positions = 7,

    /// <summary>The same, with the marks and fills that a client needs to keep them current from events.</summary>
    PositionsWithHistory = 8,
}

/// <summary>Follows a view's last row. Its text, if it has any, says why the request was refused.</summary>
/// <param name="NextEvent">The view shows the effect of every event before this number, and of no other.</param>
/// <param name="Digest">Never 0, and the same for the same contents.</param>
/// <param name="Id">The request's id.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct ViewEnd(long NextEvent, ulong Digest, uint Id);
