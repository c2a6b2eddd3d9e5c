using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Security.Authentication;
using Ante.Wire;

namespace Ante.Client.Sessions;

internal sealed record Admission(Link Link, Welcome Welcome, string Member);

/// <summary>Finds a daemon that will take the login.</summary>
internal sealed class Dialler(ClientOptions options)
{
    private static readonly TimeSpan LonePatience = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan FailoverPatience = TimeSpan.FromSeconds(1.5);

    private int _next;

    /// <summary>Whether a failure is the connection's, and not a fault in this program.</summary>
    public static bool IsLoss(Exception failure) =>
        failure is IOException or SocketException or ObjectDisposedException or ProtocolViolationException;

    /// <summary>Tries each address once.</summary>
    /// <exception cref="AuthenticationException">The login or the daemon's certificate was refused.</exception>
    public async Task<Admission> DialAsync(Hello hello, CancellationToken cancellation)
    {
        var targets = LoginTarget.Of(options);
        var causes = new List<string>();
        for (var tried = 0; tried < targets.Length; tried++)
        {
            // After a loss the round starts at the next address, since the one that just failed is the least likely.
            var target = targets[_next++ % targets.Length];
            var link = new Link(options.SilenceLimit ?? (targets.Length > 1 ? FailoverPatience : LonePatience));
            try
            {
                var (welcome, member) = await link.LogInAsync(target, hello, cancellation).ConfigureAwait(false);
                return new Admission(link, welcome, member);
            }
            catch (Exception failure)
            {
                link.Dispose();
                var cause = $"{target.Address}: {link.Explain(failure)}";
                if (failure is AuthenticationException or GoodbyeException { Reason: Goodbye.BadLogin })
                    throw new AuthenticationException(cause, failure);
                if (!IsLoss(failure) || failure is GoodbyeException { IsFinal: true })
                    throw;
                causes.Add(cause);
            }
        }

        var daemon = options.DataFolder is null ? "a daemon" : $"the daemon of {options.DataFolder}";
        throw new IOException($"cannot reach {daemon} at {string.Join("; ", causes)}");
    }

    /// <summary>Keeps trying, for as long as the options allow.</summary>
    public async Task<Admission> RedialAsync(Hello hello, string loss, CancellationToken cancellation)
    {
        var lost = Stopwatch.StartNew();
        for (var pause = 10; ; pause = Math.Min(2 * pause, 200))
        {
            if (lost.Elapsed >= options.ReconnectLimit)
                throw new IOException($"lost the daemon: {loss}");

            await Task.Delay(pause, cancellation).ConfigureAwait(false);
            try
            {
                return await DialAsync(hello, cancellation).ConfigureAwait(false);
            }
            catch (IOException failure) when (failure is not GoodbyeException)
            {
                loss = failure.Message;
            }
            catch (AuthenticationException failure) when (options.User is null)
            {
                // The operator's secret was read just before a new daemon replaced it.
                loss = failure.Message;
            }
        }
    }
}
