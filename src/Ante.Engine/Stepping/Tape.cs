namespace Ante.Engine.Stepping;

/// <summary>Numbers what happens: commands, events, trades and places in time. Rules write their events here.</summary>
internal sealed class Tape
{
    /// <summary>Where events go. The exchange sets it for each call.</summary>
    public EventBuffer Events = null!;

    /// <summary>The origin of the command being applied.</summary>
    public uint Origin;

    public long Seq;
    public long LastEvent;
    public long LastTrade;
    public long LastTurn;
    public Timestamp Now;
    public UtcOffset UtcOffset;

    /// <summary>A place in time, after all earlier ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long NextTurn() => ++LastTurn;

    /// <summary>Adds an event, to be assigned at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Add<T>(ReadOnlySpan<byte> text = default)
        where T : unmanaged, IEvent
    {
        ref var header = ref Events.Reserve<T>(text);
        Stamp(ref header, ++LastEvent);
        return ref header.Body<T>();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Stamp(ref EventHeader header, long number)
    {
        header.UtcOffset = UtcOffset;
        header.Seq = Seq;
        header.N = number;
        header.Time = Now;
    }
}
