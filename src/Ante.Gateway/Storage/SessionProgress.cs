namespace Ante.Gateway;

/// <summary>A session's FIX sequence numbers, the ids that it has issued, and its place in each partition's events.</summary>
internal sealed class SessionProgress : IRow
{
    private const ulong MaxIdsLost = 1_000_000_000;

    /// <summary>Whose session it is. Release 0.1.0 leaves it out.</summary>
    public string? Member { get; set; }

    /// <summary>The route of the last Logon's answer, for every message that has none of its own.</summary>
    public string? Route { get; set; }

    public ulong NextIn { get; set; } = 1;

    public ulong NextOut { get; set; } = 1;

    /// <summary>How often the sequence numbers were reset.</summary>
    public int Resets { get; set; }

    /// <summary>The UTC date, by the client's clock, on which the sequence numbers began.</summary>
    public Date SequenceDate { get; set; }

    /// <summary>
    /// The base of the session's order ids. It is random so that the member's other logins use different ids. Ids stay under 2^53, so that
    /// any JSON reader holds them exactly.
    /// </summary>
    public ulong FirstId { get; set; } = (ulong)Random.Shared.NextInt64(1_000_000_000, 9_000_000_000) * 1_000_000;

    public ulong IdsUsed { get; set; }

    public List<PartitionProgress> Partitions { get; set; } = [];

    /// <summary>The one partition whose commands and reports need no sync. See <see cref="SessionStore.MustSync"/>.</summary>
    public int Lead { get; set; }

    /// <summary>On a drop copy: whether the orders that it has loaded came with their legs, which release 0.1.0 left out.</summary>
    public bool HasLegs { get; set; }

    public ulong NewId() => FirstId + ++IdsUsed;

    public bool HasIssued(ulong id) => id > FirstId && id <= FirstId + IdsUsed;

    /// <summary>Counts an id from the journal as issued, unless it is too far from those that the log knows to be this session's.</summary>
    public bool TryClaim(ulong id)
    {
        var isOwn = id - FirstId <= IdsUsed + MaxIdsLost;
        IdsUsed = isOwn ? Math.Max(IdsUsed, id - FirstId) : IdsUsed;
        return isOwn;
    }

    public void Code(RowCodec codec)
    {
        (NextIn, NextOut, Resets) = (codec.Field(NextIn), codec.Field(NextOut), codec.Field(Resets));
        (FirstId, IdsUsed, SequenceDate) = (codec.Field(FirstId), codec.Field(IdsUsed), codec.Field(SequenceDate));
        Partitions = codec.List(Partitions, static (codec, partition) => codec.Row(partition)!)!;
        (Member, Lead, HasLegs) = (codec.Text(Member), codec.Field(Lead), codec.Field(HasLegs));
        Route = codec.Text(Route);
    }
}

/// <summary>How far a session has come with one partition.</summary>
internal sealed class PartitionProgress : IRow
{
    /// <summary>The first event that has not been handled.</summary>
    public long NextEvent { get; set; }

    /// <summary>The number of the last command that the session knows it has sent.</summary>
    public uint LastInput { get; set; }

    /// <summary>The reports of events before this one may have been sent under earlier sequence numbers, and lost from the log.</summary>
    public long InDoubtBefore { get; set; }

    public void Code(RowCodec codec) =>
        (NextEvent, LastInput, InDoubtBefore) = (codec.Field(NextEvent), codec.Field(LastInput), codec.Field(InDoubtBefore));
}
