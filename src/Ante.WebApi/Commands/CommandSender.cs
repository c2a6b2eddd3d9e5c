namespace Ante.WebApi;

/// <summary>Sends the commands of a session's requests, and waits for their events. Any thread may call it.</summary>
internal sealed class CommandSender(WebSession session) : IAsyncDisposable
{
    /// <summary>A request's commands stay in memory until the daemon has taken them, even if its sender has hung up.</summary>
    public const int MaxUnconfirmed = 256;

    private readonly Renewable<KeyedCommands> _keyed = new(closed => KeyedCommands.OpenAsync(session, closed));
    private int _unconfirmed;

    /// <summary>The events come in the order of the commands that caused them.</summary>
    public async Task<IEnumerable<Reply>> SendAsync(List<Command> commands, string? key, CancellationToken aborted)
    {
        var sending = await QueueAsync(commands, key, aborted);
        await ((Task)sending.WaitAsync(session.Options.RequestTimeout, aborted)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        aborted.ThrowIfCancellationRequested();
        if (sending.IsCompletedSuccessfully)
            return sending.Result.SelectMany(replies => replies).OrderBy(reply => reply.Index);

        // During an upgrade, a daemon refuses what an older one would not know. Trying again is of no use then, so the cause is given.
        if (DaemonFailures.RefusedMessageIn(sending.Exception?.InnerException) is { } cause)
        {
            throw new RefusalException(
                Status502BadGateway, $"the exchange refused a command, and may have taken those before it: {cause}");
        }

        var wayOut = key is null ? "see /v1/orders and /v1/fills before you send them again" : "send them again with the same key";
        throw new RefusalException(Status504GatewayTimeout, $"the exchange has not answered, and may yet take the commands: {wayOut}");
    }

    public ValueTask DisposeAsync() => _keyed.DisposeAsync();

    /// <summary>The outer task completes when the commands are queued. If it fails, none was.</summary>
    private async Task<Task<List<Reply>[]>> QueueAsync(List<Command> commands, string? key, CancellationToken aborted)
    {
        Task<List<Reply>[]>? sending = null;
        try
        {
            if (Interlocked.Increment(ref _unconfirmed) > MaxUnconfirmed)
                throw RefusalException.TooMany($"{MaxUnconfirmed} requests of this login are waiting; nothing was done, so try again");

            var (keyed, batches) = await session.WithinTimeAsync(deadline => PrepareAsync(commands, key is not null, deadline), aborted);
            return sending = Task.WhenAll(keyed is null
                ? batches.Select(batch => batch.SendAsync(session.Venue.Partitions[batch.Partition], commands))
                : keyed.Send(key!, commands, batches));
        }
        finally
        {
            _ = (sending ?? Task.CompletedTask).ContinueWith(
                _ => Interlocked.Decrement(ref _unconfirmed), default, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
        }
    }

    private async Task<(KeyedCommands?, List<Batch>)> PrepareAsync(List<Command> commands, bool hasKey, CancellationToken deadline)
    {
        var keyed = hasKey ? await _keyed.GetAsync(deadline) : null;
        var batches = await session.Router.RouteAsync(commands, deadline);
        foreach (var batch in batches)
            await (keyed?.Venue ?? session.Venue).Partitions[batch.Partition].WaitUntilConnectedAsync(deadline);
        return (keyed, batches);
    }
}
