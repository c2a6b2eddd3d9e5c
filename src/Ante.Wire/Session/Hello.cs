using System.Runtime.InteropServices;

namespace Ante.Wire;

/// <summary>A client's first message. Its text is the user name, a space and the password.</summary>
/// <param name="FromEvent">The number of the first event wanted, or 0 for whatever comes next.</param>
/// <param name="Stream">Which of the login's input streams to carry on, or 0 for a new one.</param>
/// <param name="Wants">Which events to send, of those that the login may see.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct Hello(long FromEvent, ushort Stream, Interest Wants)
{
    /// <summary>Streams up to this one are left for clients to choose; the daemon hands out the others.</summary>
    public const ushort LastChosenStream = 255;
}

[Flags]
public enum Interest : byte
{
    None = 0,

    /// <summary>Events that are not public.</summary>
    Private = 1,

    Public = 2,

    /// <summary>Events of either sort that the stream's own inputs caused.</summary>
    Replies = 4,

    /// <summary>Depth by price. No other interest includes it.</summary>
    Depth = 8,
}
