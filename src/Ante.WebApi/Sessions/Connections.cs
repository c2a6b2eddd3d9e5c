namespace Ante.WebApi;

/// <summary>What sessions and streams ask of their logins to the daemons.</summary>
internal static class Connections
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(5);

    /// <summary>Why a partition's login has ended for good, or null. It is known once that login's events have been read.</summary>
    public static Exception? EndCause(this VenueClient venue) =>
        venue.Partitions.Select(EndCause).FirstOrDefault(cause => cause is not null);

    public static Exception? EndCause(this ExchangeClient client) => client.Events.Completion is { IsCompleted: true } ended
        ? ended.Exception?.InnerException ?? new IOException("the login was closed")
        : null;

    /// <summary>Waits out a restart or a failover. The client would queue a command meanwhile, and by then prices may have moved.</summary>
    public static async ValueTask WaitUntilConnectedAsync(this ExchangeClient client, CancellationToken cancellation)
    {
        while (!client.IsConnected)
            await Task.Delay(client.EndCause() is { } cause ? throw cause : PollInterval, cancellation);
    }

    /// <summary>Reads the events that happened before the client logged in, for as long as <paramref name="take"/> returns true.</summary>
    public static async Task ReadHistoryAsync(this ExchangeClient client, Func<ExchangeEvent, bool> take, CancellationToken cancellation)
    {
        while (true)
        {
            var hasCaughtUp = client.NextEvent >= client.FirstNewEvent;
            while (client.Events.TryRead(out var received))
            {
                if (!take(received))
                    return;
            }

            if (hasCaughtUp)
                return;
            await Task.Delay(client.EndCause() is { } cause ? throw cause : PollInterval, cancellation);
        }
    }

    /// <summary>Returns once every event that has happened by now is in the client's events.</summary>
    public static async Task CatchUpAsync(this ExchangeClient client, CancellationToken cancellation)
    {
        try
        {
            await client.ViewAsync(View.DisplayBook(default), cancellation);
        }
        catch (ArgumentException)
        {
            // A refusal comes after the events before it, as any view does, and costs the exchange nothing.
        }
    }
}
