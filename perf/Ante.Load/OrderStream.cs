using System.Net.Sockets;
using Ante.Messages;
using Ante.Wire;

namespace Ante.Load;

/// <summary>A broker's orders, series after series: one that rests inside the quotes, then one that trades with it.</summary>
internal sealed class OrderStream(Venue venue) : IPeer, IDisposable
{
    private static readonly Price Inside = 2.10m;

    private readonly Sender _sender = new(venue.LogIn("BRK"));

    public Socket Socket => _sender.Session.Socket;

    public SocketBuffer Output => _sender.Session.Output;

    public void Add()
    {
        var index = _sender.Sent;
        _sender.Add(
            new Order(index + 1UL, Venue.Series[index / 2 % Venue.Series.Length], index % 2 == 0 ? Side.Buy : Side.Sell, 10, Inside));
    }

    public int Receive()
    {
        var before = _sender.Taken;
        _sender.Receive();
        return _sender.Taken < _sender.Sent || _sender.Fills == _sender.Sent / 2 * 2
            ? (int)(_sender.Taken - before)
            : throw new InvalidDataException($"{_sender.Sent} orders gave {_sender.Fills} fills");
    }

    public void Heartbeat()
    {
        SoupPacket.Append(Output, SoupPacketType.ClientHeartbeat);
        _sender.Session.Flush();
    }

    public void Dispose() => _sender.Dispose();
}
