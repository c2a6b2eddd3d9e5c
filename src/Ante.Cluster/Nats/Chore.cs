namespace Ante.Cluster.Nats;

/// <summary>Work beside matching, whose failure must never stop it.</summary>
internal static class Chore
{
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(2);

    /// <summary>Does the work again and again until stopped. A failure is logged when it differs from the one before.</summary>
    public static Task Repeat(string what, TimeSpan pause, Func<Task> work, Action<string> warn, CancellationToken stop) => Task.Run(
        async () =>
        {
            var (lastFailure, wait) = ("", pause);
            while (!stop.IsCancellationRequested)
            {
                try
                {
                    await work();
                    (lastFailure, wait) = ("", pause);
                }
                catch (Exception failure) when (failure is not OutOfMemoryException)
                {
                    if (failure.Message != lastFailure && !stop.IsCancellationRequested)
                        warn($"{what} is held up: {failure.Message}");
                    (lastFailure, wait) = (failure.Message, wait * 2 < LongestPause ? wait * 2 : LongestPause);
                }

                await Task.Delay(wait, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        },
        CancellationToken.None);
}
