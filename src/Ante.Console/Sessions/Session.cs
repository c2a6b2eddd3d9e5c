using Ante.WebConsole.Replay;

namespace Ante.WebConsole.Sessions;

/// <summary>One browser tab that has signed in.</summary>
internal sealed class Session(string token, DaemonLink link, JournalIndex? index, Explainer? explainer) : IAsyncDisposable
{
    private readonly ReplayCursor? _cursor = index is null ? null : new ReplayCursor(index);

    public string Token => token;

    public DaemonLink Link => link;

    public Name Member => link.Member;

    public Role Role => link.Role;

    public bool IsStaff => Role is Role.Operator or Role.Official;

    /// <summary>The journal holds every member's business.</summary>
    public bool MayReplay =>
        IsStaff && index is not null;

    public long LastUsed { get; set; }

    public Explainer Explainer => explainer ?? throw NoJournal();

    public ReplayCursor Replay =>
        IsStaff ? _cursor ?? throw NoJournal() : throw RefusalException.Forbidden("replay is for operators and officials");

    public async ValueTask DisposeAsync()
    {
        await link.DisposeAsync();
        if (_cursor is not null)
            await _cursor.DisposeAsync();
    }

    private static RefusalException NoJournal() =>
        RefusalException.NotFound("this is worked out from the journal, which only a console started with --data can read");
}
