namespace Ante.WebApi;

/// <summary>Those of a request's commands that go to one partition, by their places in the request.</summary>
internal sealed record Batch(int Partition, int[] Indexes)
{
    public void AddTo(CommandBuffer buffer, List<Command> commands)
    {
        foreach (var index in Indexes)
            buffer.Copy(commands[index].Record);
    }

    /// <summary>Queues the commands at once, after the note if there is one, and completes with their events.</summary>
    public async Task<List<Reply>> SendAsync(ExchangeClient client, List<Command> commands, KeyNote? note = null)
    {
        var buffer = new CommandBuffer();
        note?.AddTo(buffer);
        AddTo(buffer, commands);

        Task<IReadOnlyList<ExchangeEvent>> sending;
        uint first;
        lock (client)
            (sending, first) = (client.SendBatchAsync(buffer), client.LastInput - (uint)Indexes.Length + 1);

        return [.. from caused in await sending
                   let offset = caused.Input!.Value - first
                   where offset < Indexes.Length
                   select new Reply(Indexes[offset], Partition, caused)];
    }
}
