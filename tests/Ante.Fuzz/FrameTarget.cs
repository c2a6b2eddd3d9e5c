using System.Net;
using Ante.Engine;
using Ante.Wire;

namespace Ante.Fuzz;

/// <summary>What a client sends: SoupBinTCP packets, the messages in them, and each well-formed command through a busy engine.</summary>
internal sealed class FrameTarget : ITarget
{
    private const int Prelude = 150;
    private const int CommandsASeed = 8;

    private readonly Lazy<List<byte[]>> _day = new(() => Targets.Day(seed: 1, length: 400));
    private byte[]? _venue;

    public IEnumerable<byte[]> Seeds()
    {
        foreach (var commands in _day.Value.Skip(Prelude).Chunk(CommandsASeed))
        {
            yield return [.. commands.SelectMany(command => (byte[])
                [(byte)((command.Length + 2) >> 8), (byte)(command.Length + 2), (byte)'U', (byte)MessageTag.Command, .. command])];
        }

        yield return [0, 47, .. "LANTE1"u8, .. Enumerable.Repeat((byte)' ', 40), (byte)'1', 0, 15, .. "UH"u8, .. new byte[11], .. "me"u8];
    }

    public bool Read(byte[] input)
    {
        var exchange = Exchange.Load(new MemoryStream(_venue ??= Venue()));
        var rest = input.AsSpan();
        try
        {
            while (SoupPacket.TryRead(rest, SoupPacket.MaxPayload, out var packet))
            {
                rest = rest[packet.Size..];
                if (!Take(packet, exchange))
                    return false;
            }
        }
        catch (ProtocolViolationException)
        {
            return false;
        }

        return rest.IsEmpty;
    }

    private static bool Take(SoupPacket packet, Exchange exchange)
    {
        if (packet.Type == SoupPacketType.LoginRequest)
            return SoupLogin.Answer(packet.Payload, session: 1, new SocketBuffer(256));

        switch (Message.TagOf(packet.Payload))
        {
            case MessageTag.Hello:
                Message.ReadWithText<Hello>(packet.Payload, out _);
                return true;
            case MessageTag.ViewRequest:
                Message.ReadWithText<ViewRequest>(packet.Payload, out _);
                return true;
            case MessageTag.Command when CommandRecord.ProblemWith(packet.Payload[1..]) is null:
                // The sequencer gives the time. Here the sender's bits choose a step of up to a minute, so that timers fire.
                var command = packet.Payload[1..].ToArray();
                ref var header = ref CommandHeader.Of(command);
                header.Time = exchange.Now + new Duration((long)((ulong)header.Time.Nanoseconds % 60_000_000_000));
                var events = new EventBuffer(1024);
                exchange.Apply(new CommandRecord(command), events);
                Targets.Require(!new CommandRecord(command).ToString().Contains('\n'), "a command is not one line");
                Targets.Print(events.Bytes);
                return true;
            default:
                return false;
        }
    }

    private byte[] Venue()
    {
        var (exchange, saved) = (new Exchange(), new MemoryStream());
        exchange.ApplyAll([.. _day.Value.Take(Prelude).SelectMany(command => command)], new EventBuffer());
        exchange.Save(saved);
        return saved.ToArray();
    }
}
