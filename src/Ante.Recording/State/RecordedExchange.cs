using System.Text;
using Ante.Market;

namespace Ante.Recording;

/// <summary>All that the journal gives and a snapshot holds: the engine, and what is kept beside it. For one thread at a time.</summary>
public sealed class RecordedExchange
{
    private const int SavedFormat = 1;

    private readonly EventDigest _digest;
    private readonly Lock _counting = new();
    private long _countedEvents;

    public RecordedExchange()
        : this(Exchange.RulesVersion)
    {
    }

    /// <summary>The state before the first input of a journal that began under a version of the rules.</summary>
    public RecordedExchange(int rulesVersion)
        : this(new Exchange(rulesVersion), new Origins(), new EventDigest())
    {
    }

    private RecordedExchange(Exchange exchange, Origins origins, EventDigest digest)
    {
        (Exchange, Origins, _digest) = (exchange, origins, digest);
        (Positions, _countedEvents) = (new PositionLedger(exchange.Views.AbboOf), exchange.EventCount);
    }

    /// <summary>To be read only: inputs go through <see cref="Apply"/>.</summary>
    public Exchange Exchange { get; }

    public Origins Origins { get; }

    /// <summary>Every member's. After <see cref="ApplyWithoutDigest"/> they wait for <see cref="CountPositions"/>.</summary>
    public PositionLedger Positions { get; private set; }

    /// <summary>The last input whose fills the positions lack; 0 if they lack none.</summary>
    public long PositionsSinceSeq => Positions.Start.SinceSeq;

    /// <summary>What the daemon adds to the wall clock, in nanoseconds. A change is journaled with the next batch.</summary>
    public long ClockOffset { get; set; }

    /// <summary>A hash of every event since the first input. Two engines that gave the same events have the same one.</summary>
    public long Digest => _digest.Value;

    /// <summary>Whether an input has made the engine throw.</summary>
    public bool HasFailed { get; private set; }

    /// <summary>Whether it was loaded from a snapshot that has no positions, so that they began flat there.</summary>
    internal bool WasSavedWithoutPositions { get; private set; }

    /// <summary>A rough measure of how long it would take to replay everything so far.</summary>
    internal long Work => Exchange.Seq + Exchange.EventCount;

    internal RulesLabel Rules
    {
        set => _digest.Rules = value;
    }

    /// <exception cref="InvalidDataException">The stream is not what <see cref="Save"/> writes.</exception>
    public static RecordedExchange Load(Stream stream)
    {
        try
        {
            using var from = new BinaryReader(stream, Encoding.UTF8, leaveOpen: true);
            if (from.ReadInt32() is var format and not SavedFormat)
                throw new InvalidDataException($"the state has format {format}, and this release reads format {SavedFormat}");

            var (clockOffset, origins, digest) = (from.ReadInt64(), new Origins(), new EventDigest());
            origins.Load(from);
            digest.Load(from);
            var state = new RecordedExchange(Exchange.Load(stream), origins, digest) { ClockOffset = clockOffset };
            state.LoadPositions(stream);
            return state;
        }
        catch (EndOfStreamException cause)
        {
            throw new InvalidDataException("the state ends too soon", cause);
        }
    }

    public void Save(Stream stream)
    {
        using (var to = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true))
        {
            to.Write(SavedFormat);
            to.Write(ClockOffset);
            Origins.Save(to);
            _digest.Save(to);
        }

        // The positions come last, where the first release does not read, so it can still load this.
        Exchange.Save(stream);
        Positions.Save(stream);
    }

    /// <summary>Applies commands that lie back to back, and adds their events to the buffer.</summary>
    /// <exception cref="InputFailedException">The engine threw.</exception>
    public Applied Apply(ReadOnlySpan<byte> commands, EventBuffer events)
    {
        var (count, _) = ApplyUpTo(int.MaxValue, commands, events);
        return new Applied(count, Exchange.Seq, Exchange.Now, Digest, ClockOffset);
    }

    /// <summary>
    /// The first half of <see cref="Apply"/>. The events must then be given to <see cref="AddToDigest"/>, in order. It stops early once the
    /// commands have caused about <paramref name="enoughEvents"/>, or as much work, and returns the bytes that it applied.
    /// </summary>
    /// <exception cref="InputFailedException">The engine threw.</exception>
    public int ApplyWithoutDigest(ReadOnlySpan<byte> commands, EventBuffer events, int enoughEvents)
    {
        var bytes = Match(Exchange.Effort + enoughEvents, commands, events);
        Origins.Take(commands[..bytes], int.MaxValue);
        return bytes;
    }

    /// <summary>
    /// Also counts the positions, and returns the new digest. It may run on a second thread, while the first applies later commands.
    /// </summary>
    public long AddToDigest(ReadOnlySpan<byte> events)
    {
        _digest.Add(events);
        CountPositions(events);
        return Digest;
    }

    /// <summary>
    /// Adds to the positions those of the events that they lack. Either thread may call it, with no gap after what has been counted. Once
    /// the engine's thread has counted every event, it may read the positions until it applies another command.
    /// </summary>
    public void CountPositions(ReadOnlySpan<byte> events)
    {
        lock (_counting)
        {
            var (positions, counted) = (Positions, _countedEvents);
            foreach (var record in new EventReader(events))
            {
                if (record.N <= counted)
                    continue;
                positions.Apply(record);
                counted = record.N;
            }

            _countedEvents = counted;
        }
    }

    /// <summary>Adds a view of a member's positions, or of everyone's for an empty name.</summary>
    public void AddPositionsView(Name member, bool withHistory, EventBuffer rows)
    {
        var stamp = new EventHeader { UtcOffset = Exchange.Today.UtcOffset, Seq = Exchange.Seq, Time = Exchange.Now };
        Positions.AddView(member, Exchange.Today.Date, withHistory, stamp, rows);
    }

    /// <summary>The other state must be after the same input, and is of no use afterwards.</summary>
    internal void TakePositionsOf(RecordedExchange other)
    {
        Positions = other.Positions;
        Positions.AbboOf = Exchange.Views.AbboOf;
    }

    internal (int Count, int Bytes) ApplyUpTo(int most, ReadOnlySpan<byte> commands, EventBuffer events)
    {
        var eventsBefore = events.Bytes.Length;
        var applied = Origins.Take(commands, most);
        Match(long.MaxValue, commands[..applied.Bytes], events);
        _digest.Add(events.Bytes[eventsBefore..]);
        CountPositions(events.Bytes[eventsBefore..]);
        return applied;
    }

    private void LoadPositions(Stream stream)
    {
        if (PositionLedger.Load(stream, Exchange.Views.AbboOf) is { } saved)
        {
            Positions = saved;
            return;
        }

        var market = new EventBuffer();
        Exchange.Views.Market(market);
        foreach (var row in market)
            Positions.Apply(row);
        Positions.Start = Exchange.Seq == 0 ? default : new(default, default, Exchange.Now, Exchange.Seq, Exchange.Views.LastTrade);
        WasSavedWithoutPositions = true;
    }

    private int Match(long untilEffort, ReadOnlySpan<byte> commands, EventBuffer events)
    {
        var seqBefore = Exchange.Seq;
        try
        {
            return Exchange.ApplyUntil(untilEffort, commands, events);
        }
        catch (Exception cause) when (cause is not OutOfMemoryException)
        {
            HasFailed = true;
            throw Blame(commands, seqBefore, cause);
        }
    }

    /// <summary>The engine counts an input before it handles it, so its count names the one that threw.</summary>
    private InputFailedException Blame(ReadOnlySpan<byte> commands, long seq, Exception cause)
    {
        var reader = new CommandReader(commands);
        var bytes = 0;
        while (reader.MoveNext())
        {
            bytes += reader.Current.Bytes.Length;
            if (++seq >= Exchange.Seq)
                break;
        }

        return new InputFailedException(seq, CommandRecord.ProblemWith(reader.Current.Bytes) ?? reader.Current.ToString(), bytes, cause);
    }
}
