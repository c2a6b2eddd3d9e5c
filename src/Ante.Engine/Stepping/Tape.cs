namespace Ante.Engine.Stepping;

/// <summary>Numbers what happens: commands, events, trades and places in time. Rules write their events here.</summary>
internal sealed class Tape
{
    /// <summary>The numbers and time of the latest event.</summary>
    public EventHeader Stamp;

    /// <summary>Where events go. The exchange sets it for each call.</summary>
    public EventBuffer Events = null!;

    /// <summary>The origin of the command being applied.</summary>
    public uint Origin;

    public long LastTrade;
    public long LastTurn;

    public Timestamp Now => Stamp.Time;

    /// <summary>A place in time, after all earlier ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long NextTurn() => ++LastTurn;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveTo(Timestamp time) => Stamp.Time = new(Math.Max(Now.Nanoseconds, time.Nanoseconds));

    /// <summary>Adds an event, to be assigned at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Add<T>(ReadOnlySpan<byte> text = default)
        where T : unmanaged, IEvent
    {
        Stamp.N++;
        return ref Events.Add<T>(Stamp, text);
    }
}
