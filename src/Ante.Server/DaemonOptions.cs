using System.Net;
using System.Security.Cryptography.X509Certificates;
using Ante.Journal;
using Ante.Server.Calendar;
using Microsoft.AspNetCore.Builder;
using Serilog;

namespace Ante.Server;

/// <summary>A daemon's settings. docs/daemon.md describes each as a flag of <c>ante serve</c>.</summary>
public sealed record DaemonOptions
{
    public required string DataFolder { get; init; }

    /// <summary>Commands that are applied, all or none, if the journal is empty.</summary>
    public CommandBuffer? Venue { get; init; }

    /// <summary>Starts days, and opens and closes classes. Without one, that is left to an operator.</summary>
    public TradingCalendar? Calendar { get; init; }

    public IPAddress Listen { get; init; } = IPAddress.Loopback;

    /// <summary>The trading port; 0 picks a free one.</summary>
    public int Port { get; init; }

    public int HttpPort { get; init; }

    /// <summary>Where to send market data, if anywhere.</summary>
    public IPEndPoint? Feed { get; init; }

    /// <summary>The UDP port that market data is sent from, and that takes requests to send it again.</summary>
    public int FeedPort { get; init; }

    /// <summary>Whether the feed also has depth by price, for the classes that publish it.</summary>
    public bool FeedDepth { get; init; }

    /// <summary>Whether the feed also has strategies and their best prices.</summary>
    public bool FeedStrategies { get; init; }

    /// <summary>The daemon's certificate with its key, then any intermediate ones. It turns TLS on for both TCP ports.</summary>
    public X509Certificate2Collection? Certificates { get; init; }

    /// <summary>Whether to listen beyond loopback without TLS.</summary>
    public bool AllowPlaintext { get; init; }

    public Durability Durability { get; init; }

    /// <summary>How many inputs and events, counted together, make a snapshot due.</summary>
    public long SnapshotInterval { get; init; } = new RecorderOptions().SnapshotInterval;

    public int MaxConnections { get; init; } = 1024;

    /// <summary>The most connections of one member. If null, a member may open one while it holds fewer than are free.</summary>
    public int? MemberConnections { get; init; }

    /// <summary>Messages a second for a login that has no rate of its own.</summary>
    public int Rate { get; init; } = 100_000;

    /// <summary>Events a second that a login may cause, or ten for each message of its rate if that is more.</summary>
    public int EventRate { get; init; } = 1_000_000;

    /// <summary>Rows of views a second that are built for a login.</summary>
    public int ViewRate { get; init; } = 100_000;

    /// <summary>How many replays of the journal may run at once for members that resume from an old event.</summary>
    public int Replays { get; init; } = 4;

    public int MemberReplays { get; init; } = 1;

    public TimeSpan LoginLimit { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>How long a client may send nothing, or read nothing of what waits for it.</summary>
    public TimeSpan SilenceLimit { get; init; } = TimeSpan.FromSeconds(15);

    /// <summary>The memory for recent events. A client that falls further behind is disconnected, and resumes from the journal.</summary>
    public int HistoryBytes { get; init; } = 64 << 20;

    public ThreadOptions Threads { get; init; } = new();

    /// <summary>Whether the pipeline's threads poll without ever sleeping.</summary>
    public bool Spin { get; init; }

    /// <summary>Whether to have the hot path compiled, by trading on a scratch exchange, before the port opens.</summary>
    public bool WarmUp { get; init; }

    /// <summary>Adds routes to the HTTP port.</summary>
    public Action<WebApplication>? Routes { get; init; }

    /// <summary>The trading threads write to it, so it must not block: see <see cref="Operations.Logs"/>.</summary>
    public ILogger Log { get; init; } = Serilog.Core.Logger.None;

    public ICluster? Cluster { get; init; }

    /// <summary>The wall clock.</summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>Where the journal and snapshots go, if not straight to the disk.</summary>
    internal DataFolder? Storage { get; init; }

    internal int RateOf(Login login) => login.Rate ?? Rate;

    internal int EventRateOf(Login login) => (int)Math.Clamp(10L * RateOf(login), EventRate, int.MaxValue);

    internal void Check()
    {
        foreach (var port in (int[])[Port, HttpPort, FeedPort])
            Require(port is >= 0 and <= IPEndPoint.MaxPort, $"{port} is not a port: give one up to 65535, or 0 for any that is free");
        Require(MaxConnections is > 0 and <= 60_000, "--max-connections must be from 1 to 60000");
        Require(MemberConnections is null or > 0, "--member-connections must be over 0");
        Require(EventRate > 0 && ViewRate > 0, "--event-rate and --view-rate must be over 0");
        Require(Replays > 0 && MemberReplays > 0, "--replays and --member-replays must be over 0");
        if (Threads.ProblemFor(Spin) is { } problem)
            throw new ArgumentException(problem);
        Require(Rate > 0 && SnapshotInterval > 0, "--rate and --snapshot-interval must be over 0");
        Require(LoginLimit > TimeSpan.Zero && SilenceLimit > TimeSpan.Zero, "--login-limit and --silence-limit must be over 0");
        Require(HistoryBytes >= 1 << 20, "--history must be at least 1 MiB");
        Require(
            IPAddress.IsLoopback(Listen) || Certificates is not null || AllowPlaintext,
            $"on {Listen}, passwords would cross the network in the clear: give --tls-cert, or --allow-plaintext");
        Require(Feed is not null || !(FeedDepth || FeedStrategies), "--feed-depth and --feed-strategies need --feed HOST:PORT");
        Require(Feed is not { Port: 0 }, "the feed needs a port other than 0");
        Require(
            Feed is null
                || (Feed.AddressFamily == Listen.AddressFamily && (IPAddress.IsLoopback(Feed.Address) || !IPAddress.IsLoopback(Listen))),
            $"the feed is sent from {Listen}, which cannot reach {Feed}: give --listen the address of an interface that can");
    }

    private static void Require(bool isMet, string otherwise)
    {
        if (!isMet)
            throw new ArgumentException(otherwise);
    }
}
