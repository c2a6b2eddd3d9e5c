using Ante.Journal;
using Ante.Messages;
using Ante.Messages.Scripts;
using Ante.Messages.Text;
using Ante.Recording;
using Ante.Server;
using Ante.Server.Operations;
using Ante.Wire;

namespace Ante.Cli;

internal sealed class ServeCommand : ISubcommand
{
    private static readonly DaemonOptions Defaults = new() { DataFolder = "" };

    private readonly Option<string> _data = Flag<string>("--data", "DIR", "The folder for the journal, snapshots and logins");
    private readonly Option<string> _venue = Flag<string>("--venue", "SCRIPT", "Applied first, and only if the journal is empty");
    private readonly Option<int> _port = Flag("--port", "N", "The trading port; 0 picks a free one", 9400);
    private readonly Option<int> _httpPort = Flag("--http-port", "N", "The port of /healthz, /metrics and /feed/snapshot", 9401);
    private readonly Option<Durability> _durability =
        Choice<Durability>("--durability", "Acknowledge when the disk has an input (the default), or when the system has");

    private readonly Option<string> _feed = Flag<string>("--feed", "HOST:PORT", "Send market data to this host or multicast group");
    private readonly Option<int> _feedPort = Flag("--feed-port", "N", "The UDP port that the feed is sent from", 0);
    private readonly Option<bool> _feedDepth = new("--feed-depth") { Description = "Also send depth by price, where a class publishes it" };
    private readonly Option<bool> _feedStrategies = new("--feed-strategies") { Description = "Also send the best prices of spreads" };
    private readonly Option<TimeSpan?> _loginLimit = Limit("--login-limit", "The time to log in", Defaults.LoginLimit);
    private readonly Option<TimeSpan?> _silenceLimit =
        Limit("--silence-limit", "How long a client may not send, or not read", Defaults.SilenceLimit);
    private readonly Option<int> _history = Flag("--history", "MIB", "Memory for recent events", Defaults.HistoryBytes >> 20);
    private readonly Option<long> _snapshotInterval =
        Flag("--snapshot-interval", "N", "Inputs and events between snapshots", Defaults.SnapshotInterval);

    private readonly Option<bool> _spin = new("--spin") { Description = "Poll and never sleep, for the least latency" };
    private readonly Option<bool> _noWarmUp = new("--no-warm-up") { Description = "Open the port sooner, and be slow at first" };
    private readonly Option<LogFormat> _logFormat = Choice<LogFormat>("--log-format", "The log on standard error");

    public Command Define()
    {
        var command = new Command("serve", """
            Run the exchange's daemon, until SIGTERM or Ctrl-C.
            Example: ante serve --data data --venue venue.ante
            """)
        {
            _data, _venue, _port, _httpPort, _durability, _feed, _feedPort, _feedDepth, _feedStrategies, _loginLimit, _silenceLimit,
            _history, _snapshotInterval, _spin, _noWarmUp, _logFormat,
        };
        var (shares, threads, listen) = (new ShareFlags(command), new ThreadFlags(command), new ListenOptions(command));
        var (clusterFlags, calendar) = (new ClusterFlags(command), new CalendarFlags(command));
        var settings = new Settings(command);
        command.SetAction(async (given, _) =>
        {
            var parsed = settings.Complete(given);
            using var stop = new StopSignal();
            await using var log = Logs.ToStandardError(parsed.GetValue(_logFormat));
            await using var cluster = clusterFlags.Read(parsed, log);
            var options = shares.AddTo(Read(parsed, listen.Read(parsed)), parsed) with { Calendar = calendar.Read(parsed) };
            return await ServeAsync(options with { Threads = threads.Read(parsed), Log = log, Cluster = cluster }, stop.Token);
        });
        return command;
    }

    private static async Task<int> ServeAsync(DaemonOptions options, CancellationToken stop)
    {
        try
        {
            await using var daemon = await Daemon.StartAsync(options);
            await using var stopping = stop.Register(daemon.Stop);
            await daemon.Completion;
            return ExitStatus.Done;
        }
        catch (Exception failure) when (Failures.IsUnforeseen(failure) && failure is not InputFailedException)
        {
            options.Log.Fatal(failure, "The daemon has failed, and may be started again");
            return ExitStatus.Crashed;
        }
    }

    private static Option<TimeSpan?> Limit(string name, string description, TimeSpan otherwise) =>
        Parsed(name, "TIME", $"{description} [default: {(Duration)otherwise}]", ParseLimit, errorNamesFlag: false);

    private static TimeSpan? ParseLimit(string text) =>
        Values.TryDuration(text, out var duration) && duration.Nanoseconds <= Duration.Day.Nanoseconds
            ? TimeSpan.FromTicks(duration.Nanoseconds / TimeSpan.NanosecondsPerTick)
            : throw new FormatException($"{Words.Show(text)} is not a time of up to a day, like 15s or 500ms");

    private DaemonOptions Read(ParseResult parsed, Listening listening) => new()
    {
        DataFolder = parsed.GetValue(_data) ?? throw new ArgumentException("name the daemon's folder with --data DIR"),
        Venue = parsed.GetValue(_venue) is { } script ? Script.Load(script).Commands : null,
        Listen = listening.Address,
        Certificates = listening.Certificates,
        AllowPlaintext = listening.AllowPlaintext,
        Port = parsed.GetValue(_port),
        HttpPort = parsed.GetValue(_httpPort),
        Durability = parsed.GetValue(_durability),
        Feed = parsed.GetValue(_feed) is { } feed ? HostAndPort.Parse(feed).Resolve() : null,
        FeedPort = parsed.GetValue(_feedPort),
        FeedDepth = parsed.GetValue(_feedDepth),
        FeedStrategies = parsed.GetValue(_feedStrategies),
        LoginLimit = parsed.GetValue(_loginLimit) ?? Defaults.LoginLimit,
        SilenceLimit = parsed.GetValue(_silenceLimit) ?? Defaults.SilenceLimit,
        HistoryBytes = parsed.GetValue(_history) is >= 1 and <= 2000 and var mebibytes
            ? mebibytes << 20
            : throw new ArgumentException("--history must be from 1 to 2000 MiB"),
        SnapshotInterval = parsed.GetValue(_snapshotInterval),
        Spin = parsed.GetValue(_spin),
        WarmUp = !parsed.GetValue(_noWarmUp),
    };
}
