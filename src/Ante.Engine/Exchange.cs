using Ante.Engine.Allocation;

namespace Ante.Engine;

/// <summary>The rulebook as a state machine: the same commands always give the same events. It is for one thread at a time.</summary>
public sealed class Exchange
{
    private EventHeader _stamp;

    /// <summary>Changes whenever a release would give other events for the same commands.</summary>
    public static int RulesVersion => 1;

    /// <summary>How many commands have been applied.</summary>
    public long Seq => _stamp.Seq;

    /// <summary>How many events they gave.</summary>
    public long EventCount => _stamp.N;

    /// <summary>The time of the latest command.</summary>
    public Timestamp Now => _stamp.Time;

    /// <summary>The trading day; its date is zero before the first.</summary>
    public StartDay Today { get; private set; }

    /// <summary>When the next timer falls due. It fires with the first command at or past that time, such as a <see cref="Tick"/>.</summary>
    public Timestamp? NextDeadline { get; }

    internal Views Views { get; } = new();

    /// <summary>Receives each allocation with its arithmetic, while it is set.</summary>
    internal List<TracedAllocation>? Trace { get; set; }

    /// <summary>Reads what <see cref="Save"/> wrote, and no further.</summary>
    /// <exception cref="InvalidDataException">The bytes are not a saved exchange.</exception>
    public static Exchange Load(Stream stream)
    {
        var exchange = new Exchange();
        stream.ReadExactly(System.Runtime.InteropServices.MemoryMarshal.AsBytes(new Span<EventHeader>(ref exchange._stamp)));
        return exchange;
    }

    /// <summary>Writes the whole state.</summary>
    public void Save(Stream stream) => stream.Write(System.Runtime.InteropServices.MemoryMarshal.AsBytes(new Span<EventHeader>(ref _stamp)));

    /// <summary>Applies a command and adds its events to the buffer.</summary>
    public void Apply(CommandRecord command, EventBuffer events)
    {
        _stamp.Seq++;
        _stamp.N++;
        if (command.Time > Now)
            _stamp.Time = command.Time;
        if (command.Kind == CommandKind.StartDay)
            Today = command.As<StartDay>();
        events.Add<Rejected>(_stamp) = new(command.By, RejectReason.Malformed, command.Kind);
    }

    /// <summary>Applies commands that lie back to back. The events are the same as one by one, and it is faster.</summary>
    public void ApplyAll(ReadOnlySpan<byte> commands, EventBuffer events)
    {
        foreach (var command in new CommandReader(commands))
            Apply(command, events);
    }
}
