using System.Globalization;
using System.Text.Json;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace Ante.Cluster.Nats;

internal sealed record Stored(ulong Position, byte[] Data);

/// <summary>
/// A stream in which each append names the position that it must follow, so that of any number of tries by any number of writers one is
/// kept. Reads keep no state on the server, and go to the leader: direct ones are shared out among the replicas, and for minutes after a
/// machine is lost a third of them are never answered.
/// </summary>
internal sealed class FencedStream(NatsLink link, StreamConfig config, TimeSpan patience)
{
    /// <summary>Making a stream includes electing its leader.</summary>
    private static readonly TimeSpan ManagementPatience = TimeSpan.FromSeconds(1.5);

    private readonly string _getSubject = $"$JS.API.STREAM.MSG.GET.{config.Name}";
    private readonly string _onlySubject = config.Subjects!.First();

    public string Name => config.Name!;

    public int MaxPayload => link.MaxPayload;

    /// <summary>Makes the stream if there is none. One that exists keeps its settings, so an operator may change them.</summary>
    public async Task<StreamState> OpenAsync(CancellationToken stop)
    {
        await link.ConnectAsync(stop);
        return (await link.AskAsync(GetOrCreateAsync, ManagementPatience, stop)).Info.State;
    }

    /// <summary>Returns false if the stream does not end at that position, as it does not when an earlier try got through.</summary>
    public ValueTask<bool> TryAppendAsync(ulong after, ReadOnlyMemory<byte> data, CancellationToken stop) =>
        TryAppendAsync(after, [(_onlySubject, data)], stop);

    /// <summary>Only the last is answered: it can be in its place only if all before it are.</summary>
    public ValueTask<bool> TryAppendAsync(ulong after, (string Subject, ReadOnlyMemory<byte> Data)[] messages, CancellationToken stop) =>
        link.AskAsync(
            async limit =>
            {
                foreach (var earlier in messages[..^1])
                    await link.Connection.PublishAsync(earlier.Subject, earlier.Data, After(after++), cancellationToken: limit);

                var (subject, data) = messages[^1];
                var answer = await link.JetStream.PublishAsync(subject, data, headers: After(after), cancellationToken: limit);
                return answer.Error is { ErrCode: not ErrorCodes.WrongLastSequence } error
                    ? throw new NatsJSApiException(error)
                    : answer.Error is null;
            },
            patience,
            stop);

    public ValueTask<Stored?> AtAsync(ulong position, CancellationToken stop) => GetAsync($$"""{"seq":{{position}}}""", stop);

    /// <summary>The message at a position, or the first one after it if that has been purged. For a stream of one subject.</summary>
    public ValueTask<Stored?> FromAsync(ulong position, CancellationToken stop) =>
        GetAsync($$"""{"seq":{{position}},"next_by_subj":"{{_onlySubject}}"}""", stop);

    /// <summary>For a stream of one subject.</summary>
    public ValueTask<Stored?> LastAsync(CancellationToken stop) => GetAsync($$"""{"last_by_subj":"{{_onlySubject}}"}""", stop);

    public async Task PurgeBeforeAsync(ulong position, CancellationToken stop) => await link.AskAsync(
        limit => link.JetStream.PurgeStreamAsync(Name, new StreamPurgeRequest { Seq = position }, limit), ManagementPatience, stop);

    private static NatsHeaders After(ulong position) =>
        new() { ["Nats-Expected-Last-Sequence"] = position.ToString(CultureInfo.InvariantCulture) };

    private async ValueTask<INatsJSStream> GetOrCreateAsync(CancellationToken limit)
    {
        try
        {
            return await link.JetStream.GetStreamAsync(Name, cancellationToken: limit);
        }
        catch (NatsJSApiException missing) when (missing.Error.ErrCode == ErrorCodes.NoSuchStream)
        {
            return await link.JetStream.CreateStreamAsync(config with { NumReplicas = link.Replicas }, limit);
        }
    }

    private async ValueTask<Stored?> GetAsync(string request, CancellationToken stop)
    {
        await link.ConnectAsync(stop);
        try
        {
            return await link.AskAsync(limit => RequestAsync(request, limit), patience, stop);
        }
        catch (NatsTroubleException trouble) when (trouble.InnerException is NatsJSApiException { Error.ErrCode: ErrorCodes.NoSuchStream })
        {
            await OpenAsync(stop);
            return await link.AskAsync(limit => RequestAsync(request, limit), patience, stop);
        }
    }

    /// <summary>The library's own call throws when there is no such message, which is what a follower hears most of the time.</summary>
    private async ValueTask<Stored?> RequestAsync(string request, CancellationToken limit)
    {
        var reply = await link.Connection.RequestAsync<string, NatsMemoryOwner<byte>>(_getSubject, request, cancellationToken: limit);
        using var answer = reply.Data;
        using var json = JsonDocument.Parse(answer.Memory);
        if (json.RootElement.TryGetProperty("message", out var message))
        {
            var data = message.TryGetProperty("data", out var encoded) ? encoded.GetBytesFromBase64() : [];
            return new Stored(message.GetProperty("seq").GetUInt64(), data);
        }

        var error = json.RootElement.GetProperty("error").Deserialize<ApiError>()!;
        return error.ErrCode == ErrorCodes.NoSuchMessage ? null : throw new NatsJSApiException(error);
    }
}
