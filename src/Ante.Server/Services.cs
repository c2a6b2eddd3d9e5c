using System.Net.Sockets;
using Ante.Recording;
using Ante.Server.Access;
using Ante.Server.Network;
using Ante.Server.Operations;
using Ante.Server.Publishing;

namespace Ante.Server;

/// <summary>The parts of a daemon that outlast its terms as the primary.</summary>
internal sealed record Services(
    DaemonOptions Options,
    DataFolder Folder,
    History History,
    Figures Figures,
    Doorkeeper Doorkeeper,
    Farewells Farewells,
    Socket? FeedSocket)
{
    public SemaphoreSlim ReplayTurns { get; } = new(JournalReplay.MostAtOnce);
}
