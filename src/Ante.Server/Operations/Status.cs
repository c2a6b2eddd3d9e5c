using System.Text.Json;
using Ante.Messages.Text;
using Ante.Server.Access;
using Ante.Server.Sessions;

namespace Ante.Server.Operations;

/// <summary>The status view: what an operator's screen shows of the daemon itself.</summary>
internal static class Status
{
    public static string Of(Figures figures, IEnumerable<Connection> connections) => JsonSerializer.Serialize(new
    {
        role = "primary",
        seq = figures.Seq,
        inputs = figures.Seq,
        events = figures.Events,
        inputsPerSecond = figures.LastSecond.Inputs,
        eventsPerSecond = figures.LastSecond.Events,
        latencyMicroseconds = new
        {
            p50 = figures.LastSecond.P50Microseconds,
            p99 = figures.LastSecond.P99Microseconds,
            max = figures.LastSecond.MaxMicroseconds,
        },
        ringDepth = figures.RingDepth,
        journalLag = figures.JournalLag,
        connections = connections.Select(connection => connection.Session).OfType<Session>().Select(session => new
        {
            user = session.Login.User,
            member = session.Login.Member,
            role = Words.Of(session.Viewer.Role),
            address = session.Connection.From.ToString(),
            stream = Origin.StreamOf(session.Origin),
            since = session.Since,
            inputs = session.Inputs,
            backlogBytes = session.Connection.Output.Length,
            isBehind = session.Cursor != 0,
        }),
    });
}
