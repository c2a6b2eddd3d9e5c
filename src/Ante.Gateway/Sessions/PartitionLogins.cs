using System.Diagnostics;
using Ante.Client;

namespace Ante.Gateway;

/// <summary>Logs a session in to every partition, from its first unhandled event, or from the present if that is gone.</summary>
internal static class PartitionLogins
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(1);

    /// <summary>A replay that finds nothing of the session's says nothing until it ends. One that cannot begin says so at once.</summary>
    private static readonly TimeSpan RefusalTimeout = TimeSpan.FromSeconds(2);

    /// <summary>Also returns the partitions that have pruned events which the session missed.</summary>
    /// <exception cref="InvalidDataException">There are some, and they may not be skipped.</exception>
    public static async Task<(VenueClient Venue, List<int> Pruned)> OpenAsync(
        List<ClientOptions> logins, bool maySkip, CancellationToken stop)
    {
        var venue = await VenueClient.ConnectAsync(logins, stop);
        for (var waited = Stopwatch.StartNew(); !venue.Partitions.All(HasAnswered) && waited.Elapsed < RefusalTimeout;)
            await Task.Delay(PollInterval, CancellationToken.None);

        var pruned = Enumerable.Range(0, logins.Count).Where(index => IsPruned(venue.Partitions[index])).ToList();
        if (pruned.Count == 0)
            return (venue, pruned);

        await venue.DisposeAsync();
        if (!maySkip)
        {
            throw new InvalidDataException(
                $"partition {pruned[0] + 1} has pruned event {logins[pruned[0]].FromEvent}, which the session missed: "
                + "put the archive's segments back, or have the client log on with ResetSeqNumFlag (141)");
        }

        pruned.ForEach(index => logins[index] = logins[index] with { FromEvent = 0 });
        return (await VenueClient.ConnectAsync(logins, stop), pruned);
    }

    private static bool HasAnswered(ExchangeClient client) =>
        client.NextEvent >= client.FirstNewEvent || client.Events.TryPeek(out _) || client.Events.Completion.IsCompleted;

    /// <summary>The same reason is given for a journal that cannot be read, which may be mended.</summary>
    private static bool IsPruned(ExchangeClient client) =>
        client.Events.Completion.Exception?.InnerException is GoodbyeException { Reason: Wire.Goodbye.NoSuchEvent } goodbye
        && goodbye.Message.Contains("has been pruned", StringComparison.Ordinal);
}
