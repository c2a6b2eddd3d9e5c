using System.Buffers;
using System.Net.WebSockets;
using System.Threading.Channels;

namespace Ante.WebApi;

/// <summary>Reads a stream's messages. Commands go to the exchange, and whatever needs an answer goes to the sending side.</summary>
internal sealed class StreamReceiver(WebSocket socket, WebSession session, VenueClient venue, ChannelWriter<StreamRequest> requests)
{
    private const int ReadBytes = 4096;

    /// <summary>
    /// With more than this unconfirmed, further messages wait in the socket. It keeps a daemon's client from waiting for room itself,
    /// which would have it read ahead without limit while the stream's reader is slow.
    /// </summary>
    private const int MaxUnconfirmedBytes = 128 * 1024;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(2);

    private readonly ArrayBufferWriter<byte> _message = new(ReadBytes);
    private readonly CommandBuffer _commands = new();
    private readonly Queue<(ExchangeClient Client, uint Last, int Bytes)> _unconfirmed = [];
    private int _unconfirmedBytes;

    /// <summary>Returns when the client closes the stream. Cancelling ends any wait except that for the socket.</summary>
    /// <exception cref="RefusalException">A message is too long.</exception>
    public async Task RunAsync(CancellationToken ending)
    {
        for (var number = 1L; await ReceiveAsync(); number++)
        {
            await session.Rate.WaitAsync(ending);
            session.Rate.ChargeForBytes(_message.WrittenCount);
            try
            {
                using var json = CommandJson.Parse(_message.WrittenMemory);
                if (StreamRequest.SubscriptionIn(json.RootElement, number) is { } request)
                    await requests.WriteAsync(request, ending);
                else
                    await PostAsync(CommandJson.Read(json.RootElement, session), ending);
            }
            catch (RefusalException refusal)
            {
                await requests.WriteAsync(new StreamRequest.Refused(number, refusal), ending);
            }

            // Or a client could keep a thread by sending without pause.
            await Task.Yield();
        }
    }

    private async Task<bool> ReceiveAsync()
    {
        _message.ResetWrittenCount();
        while (true)
        {
            var part = await socket.ReceiveAsync(_message.GetMemory(ReadBytes), CancellationToken.None);
            _message.Advance(part.Count);
            if (_message.WrittenCount > CommandJson.MaxBytes)
                throw new RefusalException(Status413PayloadTooLarge, $"a message may have at most {CommandJson.MaxBytes} bytes");
            if (part.EndOfMessage)
                return part.MessageType != WebSocketMessageType.Close;
        }
    }

    private async Task PostAsync(List<Command> commands, CancellationToken ending)
    {
        while (!HasRoom())
            await Task.Delay(PollInterval, ending);

        foreach (var batch in await session.WithinTimeAsync(deadline => RouteAsync(commands, deadline), ending))
        {
            var client = venue.Partitions[batch.Partition];
            _commands.Clear();
            batch.AddTo(_commands, commands);
            _unconfirmed.Enqueue((client, await client.PostBatchAsync(_commands, ending), _commands.Bytes.Length));
            _unconfirmedBytes += _commands.Bytes.Length;
        }
    }

    private async Task<List<Batch>> RouteAsync(List<Command> commands, CancellationToken deadline)
    {
        var batches = await session.Router.RouteAsync(commands, deadline);
        foreach (var batch in batches)
            await venue.Partitions[batch.Partition].WaitUntilConnectedAsync(deadline);
        return batches;
    }

    private bool HasRoom()
    {
        while (_unconfirmed.TryPeek(out var oldest) && oldest.Client.LastInput - oldest.Last >= oldest.Client.Unacknowledged)
            _unconfirmedBytes -= _unconfirmed.Dequeue().Bytes;
        return _unconfirmedBytes <= MaxUnconfirmedBytes;
    }
}
