using System.Runtime.InteropServices;

namespace Ante.Wire;

/// <summary>The acknowledgement of inputs, and the place to resume from.</summary>
/// <param name="NextEvent">Every wanted event before this number has been sent.</param>
/// <param name="Taken">The stream's inputs up to this number are durable, and their events have been sent.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly record struct Progress(long NextEvent, uint Taken);
