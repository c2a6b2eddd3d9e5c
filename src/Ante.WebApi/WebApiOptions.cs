using System.Net;
using System.Security.Cryptography.X509Certificates;

namespace Ante.WebApi;

public sealed record WebApiOptions
{
    /// <summary>The addresses of each partition's daemon and standbys. The user and password come from each request.</summary>
    public required IReadOnlyList<ClientOptions> Partitions { get; init; }

    public IPAddress Listen { get; init; } = IPAddress.Loopback;

    /// <summary>0 picks a free one.</summary>
    public int Port { get; init; }

    /// <summary>The certificate with its key, then any chain. If set, the port accepts only TLS.</summary>
    public X509Certificate2Collection? Certificates { get; init; }

    /// <summary>Whether passwords may cross the network in the clear.</summary>
    public bool AllowPlaintext { get; init; }

    /// <summary>The most sessions and streams together, and also the most TCP connections that belong to members.</summary>
    public int MaxConnections { get; init; } = 512;

    /// <summary>The most of either for one member. With null, it may open another while it has fewer than are free.</summary>
    public int? MemberConnections { get; init; }

    /// <summary>The most series and classes that one stream may follow.</summary>
    public int Subscriptions { get; init; } = 100_000;

    /// <summary>The most messages a second from one login, over its requests and streams.</summary>
    public int Rate { get; init; } = 50_000;

    /// <summary>How many sockets it may have open. With null, all that the process has free.</summary>
    public int? Files { get; init; }

    public Action<string> Log { get; init; } = _ => { };

    public WebApiMetrics Metrics { get; init; } = new();

    internal TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>How long a request waits for the exchange.</summary>
    internal TimeSpan RequestTimeout { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>How long a session lasts with no request and no stream.</summary>
    internal TimeSpan IdleTimeout { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>How long a stream's client may leave its socket unread, or a ping unanswered.</summary>
    internal TimeSpan SilenceLimit { get; init; } = TimeSpan.FromSeconds(15);

    /// <summary>How long a session or a stream lasts without its daemon.</summary>
    internal TimeSpan OutageTimeout { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>Keys and fills are read back from at least this many of a partition's events, however old those are.</summary>
    internal long FewestEventsBack { get; init; } = 1 << 20;
}
