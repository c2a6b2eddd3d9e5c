using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace Ante.Cluster;

/// <summary>
/// A stream in which each append names the position that it must follow, so that only one of any competing writers or retries succeeds.
/// Reads keep no state on the server, and go to the stream's leader. JetStream's direct reads are not used: they are spread over the
/// replicas, so for minutes after a machine is lost a third of them get no answer.
/// </summary>
internal sealed class FencedStream(NatsSession nats, StreamConfig config, TimeSpan timeout)
{
    private const int MaxConcurrentReads = 64;

    /// <summary>Making a stream includes electing its leader.</summary>
    private static readonly TimeSpan ManagementTimeout = TimeSpan.FromSeconds(1.5);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(10);
    private static readonly string LatestRules = Engine.Exchange.RulesVersion.ToString(CultureInfo.InvariantCulture);

    private readonly string _onlySubject = config.Subjects!.First();

    /// <summary>A lone nats-server 2.9.10 crashes if a message is asked of a stream that another daemon is just making.</summary>
    private volatile bool _isKnownToBeMade;

    public string Name => config.Name!;

    public string ReadSubject { get; } = $"$JS.API.STREAM.MSG.GET.{config.Name}";

    public int MaxPayload => nats.MaxPayload;

    /// <summary>Makes the stream if there is none. One that exists keeps its settings, so an operator may change them.</summary>
    public async Task<StreamState> OpenAsync(CancellationToken stop)
    {
        await nats.ConnectAsync(stop);
        return await nats.RequestAsync(WaitUntilMadeAsync, ManagementTimeout, stop);
    }

    /// <summary>Returns false if the stream does not end at that position, as when an earlier try of this append succeeded.</summary>
    public ValueTask<bool> TryAppendAsync(ulong after, ReadOnlyMemory<byte> data, CancellationToken stop) => nats.RequestAsync(
        async token =>
            IsStored((await nats.JetStream.PublishAsync(_onlySubject, data, headers: After(after), cancellationToken: token)).Error),
        timeout,
        stop);

    /// <summary>
    /// Sends the messages without waiting, and then reads every answer: if another writer takes one position, the next message still fits.
    /// </summary>
    public ValueTask<bool> TryAppendAllAsync(ulong after, List<OutgoingMessage> messages, CancellationToken stop) =>
        nats.RequestAsync(token => TryAppendAllOnceAsync(after, messages, token), timeout, stop);

    public ValueTask<StreamMessage?> AtAsync(ulong position, CancellationToken stop) => GetAsync($$"""{"seq":{{position}}}""", stop);

    /// <summary>Reads a stream that had some state from its end backward. A message that has been deleted is null.</summary>
    public async IAsyncEnumerable<(ulong Position, StreamMessage? Message)> ReadBackAsync(
        StreamState state, [EnumeratorCancellation] CancellationToken stop, ulong downTo = 1)
    {
        var lowest = Math.Max(Math.Max(downTo, 1), state.FirstSeq);
        var deleted = (long)(state.LastSeq + 1 - Math.Max(1, state.FirstSeq)) - state.Messages;
        for (var (next, reads) = (state.LastSeq, 1); next >= lowest; reads = Math.Min(2 * reads, MaxConcurrentReads))
        {
            var page = Enumerable.Range(0, (int)Math.Min((ulong)reads, next + 1 - lowest)).Select(back => next - (ulong)back);
            foreach (var message in await Task.WhenAll(page.Select(position => AtAsync(position, stop).AsTask())))
            {
                // A message that a new leader has yet to catch up with must not be taken for a deleted one.
                if (message is null && --deleted < 0)
                    throw new TransientNatsException($"{Name} changed while it was read");
                yield return (next--, message);
            }
        }
    }

    /// <summary>The message at a position, or the first one after it if that has been purged. For a stream of one subject.</summary>
    public ValueTask<StreamMessage?> FromAsync(ulong position, CancellationToken stop) =>
        GetAsync($$"""{"seq":{{position}},"next_by_subj":"{{_onlySubject}}"}""", stop);

    /// <summary>For a stream of one subject.</summary>
    public ValueTask<StreamMessage?> LastAsync(CancellationToken stop) => GetAsync($$"""{"last_by_subj":"{{_onlySubject}}"}""", stop);

    public async Task PurgeBeforeAsync(ulong position, CancellationToken stop) => await nats.RequestAsync(
        token => nats.JetStream.PurgeStreamAsync(Name, new StreamPurgeRequest { Seq = position }, token), ManagementTimeout, stop);

    /// <summary>Does nothing if the message is gone, or the stream's settings forbid deleting.</summary>
    public async Task DeleteIfAllowedAsync(ulong position, CancellationToken stop)
    {
        try
        {
            var request = new StreamMsgDeleteRequest { Seq = position, NoErase = true };
            await nats.RequestAsync(token => nats.JetStream.DeleteMessageAsync(Name, request, token), timeout, stop);
        }
        catch (TransientNatsException failure)
            when (failure.InnerException is NatsJSApiException { Error.ErrCode: not ErrorCodes.Unavailable })
        {
        }
    }

    /// <summary>Edits the settings as JSON, since the library's type would drop those that only a newer server knows.</summary>
    public async Task AddSubjectAsync(string subject, CancellationToken stop)
    {
        var info = await nats.RequestAsync(token => CallAsync("INFO", "", token), timeout, stop);
        var subjects = info["config"]!["subjects"]!.AsArray();
        if (subjects.GetValues<string>().Contains(subject))
            return;

        subjects.Add((JsonNode)subject);
        await nats.RequestAsync(token => CallAsync("UPDATE", info["config"]!.ToJsonString(), token), timeout, stop);
    }

    private static NatsHeaders After(ulong position) =>
        new() { ["Nats-Expected-Last-Sequence"] = position.ToString(CultureInfo.InvariantCulture) };

    private static bool IsStored(ApiError? error) =>
        error is { ErrCode: not ErrorCodes.WrongLastSequence } ? throw new NatsJSApiException(error) : error is null;

    private async ValueTask<JsonNode> CallAsync(string operation, string request, CancellationToken token)
    {
        var subject = $"$JS.API.STREAM.{operation}.{Name}";
        var reply = await nats.Connection.RequestAsync<string, string>(subject, request, cancellationToken: token);
        var answer = JsonNode.Parse(reply.Data!)!;
        return answer["error"] is { } error ? throw new NatsJSApiException(error.Deserialize<ApiError>()!) : answer;
    }

    private async ValueTask<bool> TryAppendAllOnceAsync(ulong after, List<OutgoingMessage> messages, CancellationToken token)
    {
        var inbox = nats.Connection.NewInbox();
        await using var answers = await nats.Connection.SubscribeCoreAsync<byte[]>(inbox, cancellationToken: token);
        foreach (var (subject, data, header) in messages)
        {
            var headers = After(after++);
            if (header is var (name, value))
                headers[name] = value;
            await nats.Connection.PublishAsync(subject, data, headers, inbox, cancellationToken: token);
        }

        var areStored = true;
        for (var left = messages.Count; left > 0; left--)
        {
            var answer = (await answers.Msgs.ReadAsync(token)).Data ?? throw new NatsNoRespondersException();
            areStored &= IsStored(JsonSerializer.Deserialize<PubAckResponse>(answer)!.Error);
        }

        return areStored;
    }

    /// <summary>A stream that is half made has no time of creation.</summary>
    private async ValueTask<StreamState> WaitUntilMadeAsync(CancellationToken token)
    {
        StreamInfo info;
        while ((info = (await GetOrCreateAsync(token)).Info).Created == default)
            await Task.Delay(PollInterval, token);

        _isKnownToBeMade = true;
        return info.State;
    }

    private async ValueTask<INatsJSStream> GetOrCreateAsync(CancellationToken token)
    {
        try
        {
            return await nats.JetStream.GetStreamAsync(Name, cancellationToken: token);
        }
        catch (NatsJSApiException missing) when (missing.Error.ErrCode == ErrorCodes.NoSuchStream)
        {
            return await nats.JetStream.CreateStreamAsync(config with { NumReplicas = nats.Replicas }, token);
        }
    }

    private async ValueTask<StreamMessage?> GetAsync(string request, CancellationToken stop)
    {
        await nats.ConnectAsync(stop);
        if (!_isKnownToBeMade && nats.Replicas == 1)
            await OpenAsync(stop);
        try
        {
            return await nats.RequestAsync(token => GetOnceAsync(request, token), timeout, stop);
        }
        catch (TransientNatsException failure)
        {
            _isKnownToBeMade = false;
            if (failure.InnerException is not NatsJSApiException { Error.ErrCode: ErrorCodes.NoSuchStream })
                throw;

            await OpenAsync(stop);
            return await nats.RequestAsync(token => GetOnceAsync(request, token), timeout, stop);
        }
    }

    /// <summary>Avoids the library's call, which throws if there is no such message: the usual answer to a standby's poll.</summary>
    private async ValueTask<StreamMessage?> GetOnceAsync(string request, CancellationToken token)
    {
        var reply = await nats.Connection.RequestAsync<string, NatsMemoryOwner<byte>>(
            ReadSubject, request, new NatsHeaders { [Names.ReaderHeader] = LatestRules }, cancellationToken: token);
        using var answer = reply.Data;
        using var json = JsonDocument.Parse(answer.Memory);
        if (json.RootElement.TryGetProperty("message", out var message))
        {
            byte[] Bytes(string name) => message.TryGetProperty(name, out var encoded) ? encoded.GetBytesFromBase64() : [];
            var (position, subject) = (message.GetProperty("seq").GetUInt64(), message.GetProperty("subject").GetString()!);
            return new StreamMessage(position, subject, Encoding.UTF8.GetString(Bytes("hdrs")), Bytes("data"));
        }

        var error = json.RootElement.GetProperty("error").Deserialize<ApiError>()!;
        return error.ErrCode == ErrorCodes.NoSuchMessage ? null : throw new NatsJSApiException(error);
    }
}
