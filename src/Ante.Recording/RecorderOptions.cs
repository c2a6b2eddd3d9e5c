using Ante.Journal;

namespace Ante.Recording;

/// <summary>Sees some inputs that were replayed, the number of the first, and their events.</summary>
public delegate void ReplayObserver(long firstSeq, ReadOnlySpan<byte> commands, ReadOnlySpan<byte> events);

public sealed record RecorderOptions
{
    public JournalOptions Journal { get; init; } = new();

    /// <summary>Given lines for the log, on any thread.</summary>
    public Action<string>? Report { get; init; }

    /// <summary>Shown everything that recovery replays after its snapshot.</summary>
    public ReplayObserver? Observer { get; init; }

    /// <summary>How many inputs and events, counted together, make a snapshot due.</summary>
    public long SnapshotInterval { get; init; } = 4_000_000;

    /// <summary>The largest state that is copied while matching waits.</summary>
    public int LargestCopyBytes { get; init; } = 32 << 20;

    /// <summary>How much of the journal before the snapshot is checked on opening, although recovery does not need it.</summary>
    public long CheckedOnOpeningBytes { get; init; } = 512 << 20;
}
