namespace Ante.WebApi;

/// <summary>A client's command in its binary form, and the partition that the client chose for it, if it did.</summary>
internal sealed record Command(byte[] Bytes, int? Partition)
{
    public CommandRecord Record => new(Bytes);
}

/// <summary>An event that was caused by a request's command. <paramref name="Index"/> is that command's place in the request.</summary>
internal readonly record struct Reply(int Index, int Partition, ExchangeEvent Event);
