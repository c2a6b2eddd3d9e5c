namespace Ante.Engine.Stepping;

/// <summary>What a rule needs of the command being applied: the time, the origin, the counters, and where to emit events.</summary>
internal sealed class CommandContext
{
    /// <summary>Where events go. The exchange sets it for each call.</summary>
    public EventBuffer Events = null!;

    /// <summary>The origin of the command being applied.</summary>
    public uint Origin;

    /// <summary>Work that may give no event, in units of about what an event costs.</summary>
    public long SilentWork;

    public long Seq;
    public long LastEvent;
    public long LastTrade;
    public long LastSequence;
    public Timestamp Now;
    public UtcOffset UtcOffset;
    public IRulesVersion Rules = RulesVersions.Latest;

    /// <summary>The next time priority, for an order, a quote, an answer or a timer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long NextSequence() => ++LastSequence;

    /// <summary>Adds an event, and returns its body for the caller to assign at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Emit<T>(ReadOnlySpan<byte> text = default)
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
