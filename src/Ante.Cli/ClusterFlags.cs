using Ante.Cluster;
using Ante.Messages.Text;
using Serilog;

namespace Ante.Cli;

/// <summary>The flags that make a daemon one of a partition on NATS.</summary>
internal sealed class ClusterFlags
{
    private readonly Option<string> _url = Flag("--nats", "URL", "Replicate the journal on these NATS servers, with commas between them");
    private readonly Option<string> _partition = Flag("--partition", "NAME", "The daemons of one name are a primary and its standbys");
    private readonly Option<string> _failoverAfter = Flag("--failover-after", "TIME", "The primary's silence that a standby waits for: 1s");
    private readonly Option<string> _user = Flag("--nats-user", "NAME", "Its password is in ANTE_NATS_PASSWORD. Or set ANTE_NATS_TOKEN");
    private readonly Option<string> _credentials = Flag("--nats-creds", "FILE", "A NATS credentials file");
    private readonly Option<string> _authority = Flag("--nats-ca", "FILE", "Use TLS to NATS, and trust this PEM authority");
    private readonly Option<string> _certificate = Flag("--nats-cert", "FILE", "This daemon's PEM certificate for NATS");
    private readonly Option<string> _key = Flag("--nats-key", "FILE", "Its PEM key");
    private readonly Option<Published> _publish =
        Choice<Published>("--publish", "What goes to NATS as JSON: best prices, trades and fills (the default), the last two, or nothing");

    public ClusterFlags(Command command) => command.AddAll(All);

    private Option[] All => [_url, _partition, _failoverAfter, _publish, _user, _credentials, _authority, _certificate, _key];

    /// <summary>Null for a daemon that stands alone.</summary>
    public NatsCluster? Read(ParseResult parsed, ILogger log)
    {
        if (parsed.GetValue(_url) is not { } url)
        {
            return All.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } stray
                ? throw new ArgumentException($"{stray.Name} needs --nats URL")
                : null;
        }

        var options = new ClusterOptions
        {
            Url = url,
            Partition = parsed.GetValue(_partition) ?? throw new ArgumentException("--nats needs --partition NAME"),
            Published = parsed.GetValue(_publish),
            Access = new NatsAccess
            {
                User = parsed.GetValue(_user),

                // Other users can read a process's arguments, so these are never flags.
                Password = Environment.GetEnvironmentVariable("ANTE_NATS_PASSWORD"),
                Token = Environment.GetEnvironmentVariable("ANTE_NATS_TOKEN"),
                CredentialsFile = parsed.GetValue(_credentials),
                AuthorityFile = parsed.GetValue(_authority),
                CertificateFile = parsed.GetValue(_certificate),
                KeyFile = parsed.GetValue(_key),
            },
        };
        if (parsed.GetValue(_failoverAfter) is { } time)
            options = options with { FailoverAfter = ReadTime(time) };
        return new NatsCluster(options, log);
    }

    private static TimeSpan ReadTime(string text) =>
        Values.TryDuration(text, out var duration) && duration.Nanoseconds / 1_000_000 is >= 100 and <= 60_000 and var milliseconds
            ? TimeSpan.FromMilliseconds(milliseconds)
            : throw new ArgumentException($"--failover-after takes a time from 100ms to 60s, not {Words.Show(text)}");
}
