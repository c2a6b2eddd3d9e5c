using System.Buffers;
using System.Net.WebSockets;
using System.Text.Json;

namespace Ante.WebApi;

/// <summary>Gathers events and notices into a stream's next message, a JSON array. It is for one thread at a time.</summary>
internal sealed class StreamOutput : IDisposable
{
    /// <summary>A message ends with the first event that takes it past this.</summary>
    private const int FullBytes = 32 * 1024;

    private readonly ArrayBufferWriter<byte> _bytes = new(FullBytes + 4096);
    private readonly Utf8JsonWriter _json;
    private readonly WebSocket _socket;
    private readonly WebSession _session;
    private readonly Timer _stall;
    private int _events;

    public StreamOutput(WebSocket socket, WebSession session)
    {
        (_socket, _session, _json) = (socket, session, new Utf8JsonWriter(_bytes));
        _stall = new Timer(_ => GiveUp());
    }

    public bool IsFull => _json.BytesCommitted + _json.BytesPending >= FullBytes;

    /// <summary>Whether the socket was closed because its client had stopped reading.</summary>
    public bool HasStalled { get; private set; }

    public void Add(EventRecord record, int partition)
    {
        Begin();
        _session.Json.Write(_json, record, partition);
        _json.WriteEndObject();
        _events++;
    }

    public async Task AddAsync(IEnumerable<ExchangeEvent> rows, int partition)
    {
        foreach (var row in rows)
        {
            Add(row.Record, partition);
            if (IsFull)
                await SendAsync();
        }
    }

    /// <summary>Says that every event of a partition before <paramref name="next"/> has been given.</summary>
    public void AddPosition(string notice, long next, int partition)
    {
        Begin();
        _json.WriteString("event", notice);
        _json.WriteNumber("next", next);
        _session.Json.WritePartition(_json, partition);
        _json.WriteEndObject();
    }

    /// <summary>Answers the client's message of this number, or with null says why the stream ends.</summary>
    public void AddAnswer(string notice, long? message, RefusalException? refusal = null)
    {
        Begin();
        _json.WriteString("event", notice);
        if (message is { } number)
            _json.WriteNumber("message", number);
        if (refusal is not null)
        {
            _json.WriteNumber("status", refusal.Status);
            EventJson.WriteError(_json, refusal);
        }

        _json.WriteEndObject();
    }

    /// <summary>Waits while the client is behind. Meanwhile the daemon keeps its events, so the gateway's memory does not grow.</summary>
    public async Task SendAsync()
    {
        if (_json.CurrentDepth == 0)
            return;

        _json.WriteEndArray();
        _json.Flush();
        _stall.Change(_session.Options.SilenceLimit, Timeout.InfiniteTimeSpan);
        await _socket.SendAsync(_bytes.WrittenMemory, WebSocketMessageType.Text, endOfMessage: true, CancellationToken.None);
        _stall.Change(Timeout.Infinite, Timeout.Infinite);

        _session.Options.Metrics.Add(WebApiCounter.EventsSent, _events);
        _events = 0;
        _bytes.ResetWrittenCount();
        _json.Reset();

        // Or a busy stream to a fast reader would keep its thread from other members.
        await Task.Yield();
    }

    public void Dispose()
    {
        _stall.Dispose();
        _json.Dispose();
    }

    private void Begin()
    {
        if (_json.CurrentDepth == 0)
            _json.WriteStartArray();
        _json.WriteStartObject();
    }

    private void GiveUp()
    {
        HasStalled = true;
        _socket.Abort();
    }
}
