using System.Net;
using Ante.Wire;

namespace Ante.WebApi;

/// <summary>
/// The open sessions, one for each login. The daemon checks a password when a session opens, and ends the session if the login is
/// revoked. So a later request only has its password compared with the session's. Any thread may call it.
/// </summary>
internal sealed class SessionTable : IAsyncDisposable
{
    private static readonly TimeSpan SweepInterval = TimeSpan.FromSeconds(1);

    private readonly Dictionary<string, Entry> _byUser = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<Task> _closing = [];
    private readonly Lock _gate = new();
    private readonly WebApiOptions _options;
    private readonly MemberLog _log;
    private readonly FairShares<Name> _places;
    private readonly ITimer _sweeper;
    private bool _isClosed;

    public SessionTable(WebApiOptions options, int places, MemberLog log)
    {
        (_options, _log, _places) = (options, log, new FairShares<Name>(places, options.MemberConnections, Capacity.StaffReserve));
        _sweeper = TimeProvider.System.CreateTimer(_ => Sweep(), null, SweepInterval, SweepInterval);
    }

    /// <summary>Finds or opens the login's session, which stays open at least until the lease is disposed.</summary>
    public async Task<Lease> EnterAsync(Credentials credentials, IPAddress? from, CancellationToken aborted)
    {
        if (Find(credentials) is { } known)
            return known;

        var session = await OpenAsync(credentials, from, aborted);
        Lease? lease = null;
        try
        {
            lock (_gate)
                return lease = Find(credentials) ?? Add(credentials, session, from);
        }
        finally
        {
            if (lease?.Session != session)
                await session.DisposeAsync();
        }
    }

    /// <summary>Takes one of the places that sessions and streams share.</summary>
    public void TakePlace(WebSession session)
    {
        if (_places.TryTake(session.Member, session.IsStaff) is { } shortage)
        {
            throw shortage == Shortage.Pool
                ? RefusalException.Unavailable("the gateway has as many sessions and streams as it may")
                : RefusalException.TooMany($"{session.Member} has its share of the gateway's sessions and streams; close one");
        }
    }

    public void ReturnPlace(WebSession session) => _places.Return(session.Member);

    public async ValueTask DisposeAsync()
    {
        await _sweeper.DisposeAsync();
        lock (_gate)
        {
            _isClosed = true;
            foreach (var entry in _byUser.Values.ToList())
                Close(entry, "the gateway is stopping");
        }

        await Task.WhenAll(_closing);
    }

    private async Task<WebSession> OpenAsync(Credentials credentials, IPAddress? from, CancellationToken aborted)
    {
        List<ClientOptions> logins =
            [.. _options.Partitions.Select(partition => credentials.ApplyTo(partition) with { ReconnectLimit = _options.OutageTimeout })];
        try
        {
            using var deadline = CancellationTokenSource.CreateLinkedTokenSource(aborted);
            deadline.CancelAfter(_options.RequestTimeout);
            return new WebSession(await VenueClient.ConnectAsync(logins, deadline.Token), logins, _options, _log);
        }
        catch (Exception failure) when (DaemonFailures.RefusalOf(failure) is { } refusal && !aborted.IsCancellationRequested)
        {
            // The user name is left out, because a client may have put its password in that field.
            _log.Write(default, $"a login from {from} was refused: {failure.Message}");
            throw refusal;
        }
    }

    private Lease? Find(Credentials credentials)
    {
        lock (_gate)
        {
            return _byUser.TryGetValue(credentials.User, out var entry) && entry.Credentials.HasPasswordOf(credentials)
                && entry.Session.Venue.EndCause() is null
                ? new Lease(this, entry)
                : null;
        }
    }

    private Lease Add(Credentials credentials, WebSession session, IPAddress? from)
    {
        if (_isClosed)
            throw RefusalException.Unavailable("the gateway is stopping");
        if (_byUser.TryGetValue(credentials.User, out var older))
            Close(older, older.Session.Venue.EndCause()?.Message ?? "the user has another password");

        TakePlace(session);
        _options.Metrics.Add(WebApiCounter.Sessions);
        _log.Write(session.Member, $"{credentials.User} opened a session from {from}");
        return new Lease(this, _byUser[credentials.User] = new Entry(credentials, session));
    }

    private void Sweep()
    {
        lock (_gate)
        {
            _closing.RemoveAll(closing => closing.IsCompleted);
            foreach (var entry in _byUser.Values.ToList())
            {
                if (entry.Session.Venue.EndCause() is { } cause)
                    Close(entry, cause.Message);
                else if (entry.Leases == 0 && _options.Time.GetElapsedTime(entry.LastUsed) >= _options.IdleTimeout)
                    Close(entry, "it was idle");
            }
        }
    }

    private void Close(Entry entry, string cause)
    {
        _byUser.Remove(entry.Credentials.User);
        ReturnPlace(entry.Session);
        _options.Metrics.Add(WebApiCounter.Sessions, -1);
        _log.Write(entry.Session.Member, $"{entry.Credentials.User}'s session ended: {cause}");
        _closing.Add(Task.Run(() => entry.Session.DisposeAsync().AsTask()));
    }

    internal sealed class Entry(Credentials credentials, WebSession session)
    {
        public Credentials Credentials => credentials;

        public WebSession Session => session;

        public int Leases { get; set; }

        public long LastUsed { get; set; }
    }

    internal sealed class Lease : IDisposable
    {
        private readonly SessionTable _table;
        private readonly Entry _entry;

        public Lease(SessionTable table, Entry entry) => (_table, _entry, entry.Leases) = (table, entry, entry.Leases + 1);

        public WebSession Session => _entry.Session;

        public void Dispose()
        {
            lock (_table._gate)
                (_entry.Leases, _entry.LastUsed) = (_entry.Leases - 1, _table._options.Time.GetTimestamp());
        }
    }
}
