using System.Net;
using Ante.Messages.Schema;
using Ante.Server.Sequencing;

namespace Ante.Server.Receiving;

/// <summary>
/// Turns a session's packets into inputs. A command reaches the sequencer only if it is well formed, next in its stream, and the sender's
/// own.
/// </summary>
internal static class PacketDecoder
{
    private const int MaxPayload = sizeof(MessageTag) + CommandRecord.MaxLength;
    private const int MaxSubjectLength = 32;

    /// <summary>In each timer interval. Further ones count toward the login's rate, as one message for every 64 bytes.</summary>
    private const int FreeIdlePackets = 8;

    /// <summary>Decodes until the packets or the login's rate run out. Returns why the session must end, if it must.</summary>
    public static CloseRequest? Decode(Inbound inbound, InputChunk chunk, bool hasEarlierStandby)
    {
        var (session, rate) = (inbound.Session, inbound.Session.Shared.ReadShare.Messages);
        try
        {
            while (!rate.IsEmpty && SoupPacket.TryRead(inbound.Unread.Bytes, MaxPayload, out var packet))
            {
                inbound.Unread.Consume(packet.Size);
                if (packet.Type == SoupPacketType.UnsequencedData)
                    rate.Take(OnMessage(inbound, packet.Payload, chunk, hasEarlierStandby));
                else if (packet.Type == SoupPacketType.LogoutRequest)
                    return CloseRequest.Logout;
                else if (packet.Type is not (SoupPacketType.ClientHeartbeat or SoupPacketType.Debug))
                    throw new ProtocolViolationException($"a client that has logged in sends no packet of type {(int)packet.Type}");
                else if (++inbound.IdlePackets > FreeIdlePackets)
                    rate.Take(1 + (packet.Size / 64));
            }

            return null;
        }
        catch (ProtocolViolationException violation)
        {
            return new CloseRequest(Goodbye.BadMessage, violation.Message);
        }
        finally
        {
            chunk.EndCommands(session);
        }
    }

    /// <summary>Returns how many messages it counts as.</summary>
    private static int OnMessage(Inbound inbound, ReadOnlySpan<byte> message, InputChunk chunk, bool hasEarlierStandby)
    {
        switch (Message.TagOf(message))
        {
            case MessageTag.Command:
                return OnCommand(inbound, message[1..], chunk, hasEarlierStandby);
            case MessageTag.ViewRequest:
                var asked = Message.ReadWithText<ViewRequest>(message, out var subject);
                if (subject.Length > MaxSubjectLength)
                    throw new ProtocolViolationException($"a view's subject may have {MaxSubjectLength} characters");
                chunk.EndCommands(inbound.Session);
                chunk.Add(inbound.Session, new ViewQuery(asked, subject));
                return 1;
            case var tag:
                throw new ProtocolViolationException($"a client that has logged in sends no message with tag {(int)tag}");
        }
    }

    private static int OnCommand(Inbound inbound, ReadOnlySpan<byte> bytes, InputChunk chunk, bool hasEarlierStandby)
    {
        if (CommandRecord.ProblemWith(bytes) is { } problem)
            throw new ProtocolViolationException(problem);

        var command = new CommandRecord(bytes);
        if (hasEarlierStandby && FirstRelease.ProblemWith(command) is { } unknown)
            throw new ProtocolViolationException(unknown);

        var sender = inbound.Session.Viewer;
        ref readonly var sent = ref command.Header;
        if (sent.Number != inbound.LastInput + 1)
            throw new ProtocolViolationException($"input {sent.Number} came where {inbound.LastInput + 1} was due");
        if (!sent.By.IsEmpty && sent.By != sender.Member && sender.Role != Role.Operator)
            throw new ProtocolViolationException($"this login is {sender.Member}, and cannot send a command by {sent.By}");

        var record = chunk.Commands.Append(bytes.Length);
        bytes.CopyTo(record);
        ref var header = ref CommandHeader.Of(record);
        (header.Origin, header.By) = (inbound.Session.Origin, sent.By.IsEmpty ? sender.Member : sent.By);
        inbound.LastInput++;
        return command.ListBytes.IsEmpty ? 1 : command.ListBytes.Length / Catalogue.Find(command.Kind)!.EntryLength;
    }
}
