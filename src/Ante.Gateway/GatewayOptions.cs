using System.Net;
using System.Security.Cryptography.X509Certificates;
using Ante.Client;
using Ante.Journal;

namespace Ante.Gateway;

public sealed record GatewayOptions
{
    /// <summary>Where each partition's daemon and standbys are. The login is each FIX client's own.</summary>
    public required IReadOnlyList<ClientOptions> Partitions { get; init; }

    /// <summary>The folder that keeps the FIX sessions.</summary>
    public required string Store { get; init; }

    public IPAddress Listen { get; init; } = IPAddress.Loopback;

    /// <summary>0 picks a free one.</summary>
    public int Port { get; init; }

    /// <summary>With a certificate and its key, and then any chain, the port speaks only TLS.</summary>
    public X509Certificate2Collection? Certificates { get; init; }

    /// <summary>Whether passwords may cross the network in the clear.</summary>
    public bool AllowPlaintext { get; init; }

    public Durability Durability { get; init; }

    public int MaxConnections { get; init; } = 512;

    /// <summary>Messages a second from one session. What comes faster waits.</summary>
    public int Rate { get; init; } = 50_000;

    public Action<string> Log { get; init; } = _ => { };

    /// <summary>How long a connection may take to finish TLS and send its Logon.</summary>
    internal TimeSpan LogonLimit { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>How long a client may leave its socket unread.</summary>
    internal TimeSpan StallLimit { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>How long a session outlasts its daemon, and how old a request may be when the daemon first gets it.</summary>
    internal TimeSpan OutageLimit { get; init; } = TimeSpan.FromSeconds(60);
}
