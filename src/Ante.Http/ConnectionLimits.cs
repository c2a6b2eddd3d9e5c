using System.Net;
using Ante.Wire;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;

namespace Ante.Http;

/// <summary>
/// Bounds Kestrel's connections without refusing a newcomer, as its own limit would. A connection is anonymous, and may be evicted, until
/// it brings a password or a session. Then it is its member's, if that member has not used its share.
/// </summary>
/// <param name="anonymous">The most connections that belong to no one.</param>
/// <param name="owned">The places for those that belong to a member, by its name.</param>
/// <param name="maxRequestBytes">The most that a request's body may have, and that is read ahead on a connection.</param>
public sealed class ConnectionLimits(int anonymous, FairShares<string> owned, int maxRequestBytes) : IConnectionListenerFactory
{
    private readonly AnonymousPool<ConnectionContext> _anonymous = new(anonymous);
    private readonly FairShares<string> _owned = owned;

    public int MaxRequestBytes => maxRequestBytes;

    /// <summary>Protects a request's connection from eviction, if the member has room. The request is served either way.</summary>
    public static void Claim(HttpContext context, string member, bool isStaff) => context.Features.Get<Ticket>()?.Claim(member, isStaff);

    public async ValueTask<IConnectionListener> BindAsync(EndPoint endpoint, CancellationToken cancellationToken = default)
    {
        var buffers = new SocketTransportOptions { MaxReadBufferSize = maxRequestBytes };
        var sockets = new SocketTransportFactory(Options.Create(buffers), NullLoggerFactory.Instance);
        return new Listener(this, await sockets.BindAsync(endpoint, cancellationToken));
    }

    private ConnectionContext Add(ConnectionContext connection)
    {
        var ticket = new Ticket(this, connection);
        connection.Features.Set(ticket);
        _anonymous.Add(connection, ((IPEndPoint)connection.RemoteEndPoint!).Address)?.Abort();
        connection.ConnectionClosed.Register(ticket.Release);
        return connection;
    }

    private sealed class Ticket(ConnectionLimits limits, ConnectionContext connection)
    {
        private readonly Lock _changing = new();
        private string? _owner;
        private bool _isClosed;

        public void Claim(string member, bool isStaff)
        {
            lock (_changing)
            {
                if (_isClosed || _owner is not null || limits._owned.TryTake(member, isStaff) is not null)
                    return;
                _owner = member;
                limits._anonymous.Remove(connection);
            }
        }

        public void Release()
        {
            lock (_changing)
            {
                _isClosed = true;
                limits._anonymous.Remove(connection);
                if (_owner is not null)
                    limits._owned.Return(_owner);
            }
        }
    }

    private sealed class Listener(ConnectionLimits limits, IConnectionListener sockets) : IConnectionListener
    {
        public EndPoint EndPoint => sockets.EndPoint;

        public ValueTask DisposeAsync() => sockets.DisposeAsync();

        public async ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default)
        {
            // Or a burst of connections would evict those that have not had a turn yet.
            await Task.Yield();
            return await sockets.AcceptAsync(cancellationToken) is { } connection ? limits.Add(connection) : null;
        }

        public ValueTask UnbindAsync(CancellationToken cancellationToken = default) => sockets.UnbindAsync(cancellationToken);
    }
}
