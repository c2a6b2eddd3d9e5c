using System.Net;
using System.Net.Sockets;
using Ante.Server.Network;
using Ante.Wire;

namespace Ante.Server.Sessions;

/// <summary>Why a connection is not being read.</summary>
[Flags]
internal enum Hold
{
    None = 0,

    /// <summary>Its login or logout is being dealt with.</summary>
    Reception = 1,
    Rate = 2,

    /// <summary>It is far behind with its events, and must not cause more.</summary>
    Lag = 4,
}

/// <summary>A client's socket and the bytes that wait on either side of it. Nothing here blocks.</summary>
internal sealed class Connection(Socket socket, IPEndPoint from, Switchboard switchboard, Intake intake) : IPolled
{
    /// <summary>With this much unsent, a connection is given no more events until it has read some.</summary>
    public const int BacklogBytes = 128 * 1024;

    private const int SmallestRead = 4096;
    private const int LargestRead = 256 * 1024;

    private int _readSize = SmallestRead;

    public Socket Socket => socket;

    public IPEndPoint From => from;

    public SocketBuffer Input { get; } = new(SmallestRead);

    public SocketBuffer Output { get; } = new(SmallestRead);

    /// <summary>Whether the SoupBinTCP login, which comes before the hello, has been accepted.</summary>
    public bool IsGreeted { get; set; }

    public Session? Session { get; set; }

    public Hold Holds { get; private set; }

    /// <summary>Whether the socket would take no more when last tried.</summary>
    public bool IsBlocked { get; private set; }

    public bool IsClosed { get; set; }

    /// <summary>Whether the switchboard will flush it at the end of this turn.</summary>
    public bool IsListed { get; set; }

    /// <summary>What the socket failed with, if it has.</summary>
    public string? Fault { get; private set; }

    /// <summary>Beats since it connected, and after its login since anything was read.</summary>
    public int SilentBeats { get; set; }

    public int BlockedBeats { get; set; }

    public Readiness Wanted => IsClosed ? Readiness.None : (Holds == Hold.None ? Readiness.Read : 0) | (IsBlocked ? Readiness.Write : 0);

    public void OnReady(Readiness readiness)
    {
        if ((readiness & Readiness.Write) != 0 && IsBlocked)
        {
            SetBlocked(false);
            FlushSoon();
        }

        if ((readiness & Readiness.Read) != 0 && Holds == Hold.None)
            intake.Read(this);
    }

    /// <summary>Starts or stops holding it for one reason. What was read before a hold is handled after it.</summary>
    public void SetHold(Hold reason, bool isHeld)
    {
        var holds = isHeld ? Holds | reason : Holds & ~reason;
        if (holds == Holds || IsClosed)
            return;

        Holds = holds;
        switchboard.Watch(this);
        if (holds == Hold.None || (isHeld && reason == Hold.Rate))
            intake.ResumeLater(this);
    }

    /// <summary>Reads what has arrived. False if the connection has ended.</summary>
    public bool Receive()
    {
        var count = socket.Receive(Input.Room(_readSize).Span[.._readSize], SocketFlags.None, out var error);
        if (error == SocketError.WouldBlock)
            return true;
        if (count <= 0)
            return Fail(error);

        Input.Advance(count);
        if (Session is not null)
            (SilentBeats, _readSize) = (0, count == _readSize ? Math.Min(4 * count, LargestRead) : _readSize);
        return true;
    }

    public void FlushSoon()
    {
        if (!IsListed && !IsClosed)
            switchboard.List(this);
    }

    /// <summary>Sends as much as the socket takes.</summary>
    public void Send()
    {
        if (IsBlocked || Output.Length == 0 || Fault is not null)
            return;

        var count = socket.Send(Output.Bytes, SocketFlags.None, out var error);
        if (count > 0)
        {
            Output.Consume(count);
            BlockedBeats = 0;
        }

        if (error is not (SocketError.Success or SocketError.WouldBlock))
            Fail(error);
        else if (Output.Length > 0)
            SetBlocked(true);
    }

    private bool Fail(SocketError error)
    {
        Fault = error == SocketError.Success ? "it closed the connection" : $"its connection failed ({error})";
        return false;
    }

    private void SetBlocked(bool isBlocked)
    {
        IsBlocked = isBlocked;
        switchboard.Watch(this);
    }
}
