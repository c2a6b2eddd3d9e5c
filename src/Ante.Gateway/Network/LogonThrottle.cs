using System.Net;
using System.Security.Authentication;

namespace Ante.Gateway.Network;

/// <summary>
/// Slows the guessing of passwords by the address that guesses. The daemon cannot, since to it all of a gateway's clients have one address.
/// </summary>
internal sealed class LogonThrottle(TimeProvider time)
{
    public const int FailuresAllowed = 10;

    public static readonly TimeSpan Window = TimeSpan.FromSeconds(30);

    private const int AtOnce = 4;

    // Addresses share these by hash, so that any number of them take no more memory.
    private readonly Lane[] _lanes = [.. Enumerable.Range(0, 4096).Select(_ => new Lane())];

    /// <exception cref="AuthenticationException">The check failed, or was not made because too many have.</exception>
    public async Task CheckAsync(IPAddress from, Func<Task> check, CancellationToken cancellation)
    {
        var lane = _lanes[(uint)from.GetHashCode() % _lanes.Length];
        await lane.Turns.WaitAsync(cancellation);
        try
        {
            lock (lane)
            {
                while (lane.Failures.TryPeek(out var oldest) && time.GetElapsedTime(oldest) >= Window)
                    lane.Failures.Dequeue();
                if (lane.Failures.Count >= FailuresAllowed)
                    throw new AuthenticationException($"too many failed logons from this address; wait {Window.TotalSeconds} s");
            }

            await CountFailureAsync(lane, check);
        }
        finally
        {
            lane.Turns.Release();
        }
    }

    private async Task CountFailureAsync(Lane lane, Func<Task> check)
    {
        try
        {
            await check();
        }
        catch (AuthenticationException)
        {
            lock (lane)
                lane.Failures.Enqueue(time.GetTimestamp());
            throw;
        }
    }

    private sealed class Lane
    {
        public SemaphoreSlim Turns { get; } = new(AtOnce);

        public Queue<long> Failures { get; } = [];
    }
}
