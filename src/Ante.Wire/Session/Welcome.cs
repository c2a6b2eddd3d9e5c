using System.Runtime.InteropServices;

namespace Ante.Wire;

/// <summary>The answer to a good <see cref="Hello"/>. Its text is the login's member.</summary>
/// <param name="NextEvent">The number that the exchange's next new event will have.</param>
/// <param name="Taken">The number of the stream's last input in the journal. The next one sent must be one more.</param>
/// <param name="Stream">The input stream that this connection now holds.</param>
/// <param name="Role">The member's role.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct Welcome(long NextEvent, uint Taken, ushort Stream, byte Role);
