namespace Ante.Gateway.Storage;

/// <summary>How far a session has come, toward its client and toward each partition.</summary>
internal sealed class Position
{
    public ulong NextIn { get; set; } = 1;

    public ulong NextOut { get; set; } = 1;

    /// <summary>How often the sequence numbers were reset.</summary>
    public int Resets { get; set; }

    /// <summary>
    /// Where the session's order ids start. It is random, so as not to meet those of the member's other logins, and leaves them under 2^53,
    /// where every reader of JSON holds them exactly.
    /// </summary>
    public ulong FirstId { get; set; } = (ulong)Random.Shared.NextInt64(1_000_000_000, 9_000_000_000) * 1_000_000;

    public ulong IdsUsed { get; set; }

    /// <summary>For each partition, the first event that has not been dealt with.</summary>
    public List<long> NextEvent { get; set; } = [];

    public ulong NewId() => FirstId + ++IdsUsed;

    public bool HasIssued(ulong id) => id > FirstId && id <= FirstId + IdsUsed;
}
