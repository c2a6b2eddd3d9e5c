using System.Net;
using System.Net.Sockets;

namespace Ante.Server.Network;

internal static class SocketPair
{
    /// <summary>Two sockets of this process, connected to each other over loopback.</summary>
    public static (Socket, Socket) Create()
    {
        using var listener = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        listener.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        listener.Listen();
        var near = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        near.Connect(listener.LocalEndPoint!);
        while (true)
        {
            var far = listener.Accept();
            if (near.LocalEndPoint!.Equals(far.RemoteEndPoint))
            {
                far.NoDelay = true;
                return (near, far);
            }

            // Some other program found the port first.
            far.Dispose();
        }
    }
}
