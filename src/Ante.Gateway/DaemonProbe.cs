using System.Diagnostics;
using System.Net.Sockets;
using Ante.Client;

namespace Ante.Gateway;

/// <summary>Tells whether every partition has a daemon that listens. The gateway has no login with which to ask for more.</summary>
public sealed class DaemonProbe(IReadOnlyList<ClientOptions> partitions)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private readonly Lock _starting = new();
    private (Task<string?> Problem, long At)? _last;

    /// <summary>Null if they all have. Callers within a second share one answer, so that they cannot flood a daemon.</summary>
    public Task<string?> ProblemAsync()
    {
        lock (_starting)
        {
            if (_last is not { } last || (last.Problem.IsCompleted && Stopwatch.GetElapsedTime(last.At) > Interval))
                _last = last = (Task.Run(ProbeAsync), Stopwatch.GetTimestamp());
            return last.Problem;
        }
    }

    private static async Task<bool> ListensAsync(ClientOptions partition)
    {
        try
        {
            var targets = LoginTarget.Of(partition with { User = "", Password = "" });

            // A standby whose machine is gone must not delay the answer.
            await foreach (var probe in Task.WhenEach(targets.Select(ListensAsync)))
            {
                if (await probe)
                    return true;
            }

            return false;
        }
        catch (IOException)
        {
            return false;
        }
    }

    private static async Task<bool> ListensAsync(LoginTarget target)
    {
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        using var timeout = new CancellationTokenSource(2 * Interval);
        try
        {
            await socket.ConnectAsync(target.Address.Host, target.Address.Port, timeout.Token);
            return true;
        }
        catch (Exception failure) when (failure is SocketException or OperationCanceledException)
        {
            return false;
        }
    }

    private async Task<string?> ProbeAsync() =>
        Array.IndexOf(await Task.WhenAll(partitions.Select(ListensAsync)), false) is >= 0 and var index
            ? $"no daemon of partition {index + 1} can be reached"
            : null;
}
