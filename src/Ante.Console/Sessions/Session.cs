using Ante.Wire;

namespace Ante.WebConsole;

/// <summary>One browser tab that has signed in.</summary>
internal sealed class Session(string token, DaemonConnection daemon, MemberShare share, JournalIndex? index, Explainer? explainer)
    : IAsyncDisposable
{
    private readonly ReplayCursor? _cursor = index is null ? null : new ReplayCursor(index);
    private readonly TapeBackfill? _backfill = index is null ? null : new TapeBackfill(index);
    private readonly ReservedThread _frameThread = new();

    public string Token => token;

    public DaemonConnection Daemon => daemon;

    public MemberShare Share => share;

    public Turns Frames { get; } = new(1);

    public Name Member => daemon.Member;

    public Role Role => daemon.Role;

    public bool IsStaff => Role is Role.Operator or Role.Official;

    /// <summary>Only staff may, because the journal holds every member's orders.</summary>
    public bool MayReplay => IsStaff && index is not null;

    public long LastUsed { get; set; }

    public Explainer Explainer => explainer ?? throw NoJournal();

    public ReplayCursor Replay =>
        IsStaff ? _cursor ?? throw NoJournal() : throw RefusalException.Forbidden("replay is for operators and officials");

    public void Backfill(LiveMarket live) => _backfill?.Start(live);

    public async ValueTask DisposeAsync()
    {
        if (_backfill is not null)
            await _backfill.DisposeAsync();
        await daemon.DisposeAsync();
        if (_cursor is not null)
            await _cursor.DisposeAsync();
        _frameThread.Dispose();
    }

    private static RefusalException NoJournal() =>
        RefusalException.NotFound("this is worked out from the journal, which only a console started with --data can read");
}
