using System.Net.Sockets;

namespace Ante.Server.Network;

[Flags]
internal enum Readiness
{
    None = 0,
    Read = 1,
    Write = 2,
}

/// <summary>A non-blocking socket that the engine thread serves.</summary>
internal interface IPolled
{
    Socket Socket { get; }

    void OnReady(Readiness readiness);
}

/// <summary>Lets one thread wait for any of its sockets. Only <see cref="Wake"/> may be called from another.</summary>
internal abstract class Poller : IDisposable
{
    public static Poller Create() => OperatingSystem.IsLinux() ? new EpollPoller() : new SelectPoller();

    /// <summary>Sets what to wait for on a socket. It must be set to none before the socket is closed.</summary>
    public abstract void Watch(IPolled polled, Readiness wanted);

    /// <summary>Waits until a socket is ready, a wake-up or the time-out, and tells each ready socket.</summary>
    public abstract void Poll(int milliseconds);

    public abstract void Wake();

    public abstract void Dispose();
}
