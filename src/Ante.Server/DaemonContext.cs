using System.Net.Sockets;
using Ante.Server.Publishing;

namespace Ante.Server;

/// <summary>The parts of a daemon that live as long as it does, across its terms as the primary.</summary>
internal sealed class DaemonContext(DaemonOptions options, DataFolder folder, EventHistory[] histories, SocketBudget sockets)
{
    public DaemonOptions Options => options;

    public DataFolder Folder => folder;

    /// <summary>The recent events, once for each publisher.</summary>
    public EventHistory[] Histories => histories;

    public SocketBudget Sockets => sockets;

    public DaemonMetrics Metrics { get; } = new();

    public TimeStatus Time { get; } = new(options.Log, options.Time);

    public ConnectionLog ConnectionLog { get; } = new(options.Log);

    public RulesStatus Rules { get; } = new(options.Log);

    public bool HasEarlierStandby => options.Cluster is { HasEarlierStandby: true };

    public Authenticator Authenticator { get; } = new(LoginFile.In(options.DataFolder), options.Log);

    public ConnectionShares Connections { get; } = new(sockets.Sessions, options.MemberConnections);

    public SocketCloser SocketCloser { get; } = new(sockets.Closing);

    public ReplayPool Replays { get; } = new(options.Replays, options.MemberReplays);

    public Socket? FeedSocket { get; init; }
}
