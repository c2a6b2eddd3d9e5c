using System.Net;
using System.Security.Cryptography.X509Certificates;
using Ante.Client;
using Ante.Journal;

namespace Ante.Gateway;

public sealed record GatewayOptions
{
    /// <summary>The addresses of each partition's daemon and standbys. The user and password come from each FIX client.</summary>
    public required IReadOnlyList<ClientOptions> Partitions { get; init; }

    /// <summary>The folder that keeps the FIX sessions.</summary>
    public required string Store { get; init; }

    public IPAddress Listen { get; init; } = IPAddress.Loopback;

    /// <summary>0 picks a free one.</summary>
    public int Port { get; init; }

    /// <summary>The certificate with its key, then any chain. If set, the port accepts only TLS.</summary>
    public X509Certificate2Collection? Certificates { get; init; }

    /// <summary>Whether passwords may cross the network in the clear.</summary>
    public bool AllowPlaintext { get; init; }

    public Durability Durability { get; init; }

    /// <summary>The most sessions. Connections that have not logged on are counted apart.</summary>
    public int MaxConnections { get; init; } = 512;

    /// <summary>The most sessions of one member. With null, it may open another while it has fewer than are free.</summary>
    public int? MemberConnections { get; init; }

    /// <summary>The most series and classes that one session may follow.</summary>
    public int Subscriptions { get; init; } = 100_000;

    /// <summary>How far a session's log file grows before another is begun. At least this much can be resent.</summary>
    public int SessionLogMebibytes { get; init; } = 64;

    /// <summary>The most messages a second that are read from one session. Further ones wait in the socket.</summary>
    public int Rate { get; init; } = 50_000;

    /// <summary>If set, any order or quote with an older TransactTime is stale. Otherwise only one that is resent can be.</summary>
    public TimeSpan? MaxOrderAge { get; init; }

    /// <summary>If set, every session's sequence numbers start again at its first Logon after this time of day, in UTC.</summary>
    public TimeOnly? DailyReset { get; init; }

    /// <summary>How many files and sockets it may have open. With null, all that the process has free.</summary>
    public int? Files { get; init; }

    public Action<string> Log { get; init; } = _ => { };

    public GatewayMetrics Metrics { get; init; } = new();

    internal TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>Gives the folder of a session, by its path.</summary>
    internal Func<string, IStorage> OpenFolder { get; init; } = path => new DiskStorage(path);

    /// <summary>How long a connection may take to finish TLS and send its Logon.</summary>
    internal TimeSpan LogonTimeout { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>How long a client may leave its socket unread.</summary>
    internal TimeSpan WriteTimeout { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>How long a session stays logged on without its daemon. An unsent request older than this is rejected as stale.</summary>
    internal TimeSpan OutageTimeout { get; init; } = TimeSpan.FromSeconds(60);
}
