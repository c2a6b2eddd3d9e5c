using System.Globalization;
using Ante.Gateway;
using Ante.Journal;
using Ante.Server.Operations;
using Ante.WebApi;
using Ante.Wire;

namespace Ante.Cli;

internal sealed class GatewayCommand : ISubcommand
{
    private static readonly GatewayOptions Defaults = new() { Partitions = [], Store = "" };

    private readonly Option<int> _port = Flag("--fix-port", "N", "The FIX port; 0 picks a free one", 9402);
    private readonly Option<int?> _webPort = Flag<int?>("--web-port", "N", "Also serve the web API here; 0 picks a free port");
    private readonly Option<int?> _httpPort = Flag<int?>("--http-port", "N", "Serve /healthz and /metrics here; 0 picks a free port");
    private readonly Option<bool> _standby = new("--standby") { Description = "Wait until no other gateway has the store, then serve" };
    private readonly Option<int> _rate = Flag("--rate", "N", "Messages a second from one session", Defaults.Rate);
    private readonly Option<int> _maxConnections = Flag("--max-connections", "N", "Sessions on each port", Defaults.MaxConnections);
    private readonly Option<int?> _memberConnections =
        Flag<int?>("--member-connections", "N", "The most for one member [default: fewer than are free]");
    private readonly Option<int> _subscriptions =
        Flag("--subscriptions", "N", "Series and classes that one session may follow", Defaults.Subscriptions);
    private readonly Option<int> _sessionLog =
        Flag("--session-log", "MIB", "How much of a session's log is kept for resends, at least", Defaults.SessionLogMebibytes);
    private readonly Option<int?> _maxOrderAge =
        Flag<int?>("--max-order-age", "SECONDS", "Reject any order whose TransactTime is older [default: 60, and only if it is resent]");
    private readonly Option<string> _dailyReset =
        Flag("--daily-reset", "HH:MM", "Start every session's sequence numbers again at its first Logon after this time, UTC");
    private readonly Option<string> _store =
        Flag("--store", "DIR", "The folder that keeps the FIX sessions: fix/ in the first --data, unless given");
    private readonly Option<Durability> _durability =
        Choice<Durability>("--durability", "Sync what the daemon's journal cannot rebuild before sending it (the default), or do not");
    private readonly Option<LogFormat> _logFormat = Choice<LogFormat>("--log-format", "The log on standard error");

    public Command Define()
    {
        var command = new Command("gateway", """
            Serve FIX 4.4, and a web API for bots, in front of a daemon. Repeat --data or --connect for each partition.
            Example: ante gateway --data data --fix-port 9402 --web-port 9403
            """);
        var connection = new ConnectionOptions(command, withLogin: false);
        command.AddAll(_port, _webPort, _store, _durability, _rate, _maxConnections, _memberConnections, _subscriptions, _sessionLog);
        command.AddAll(_maxOrderAge, _dailyReset, _httpPort, _standby, _logFormat);
        var listen = new ListenOptions(command);
        var settings = new Settings(command);
        command.SetAction(async (given, _) =>
        {
            var parsed = settings.Complete(given);
            var (partitions, listening) = (connection.ReadPartitions(parsed), listen.Read(parsed));
            var webPort = parsed.GetValue(_webPort);
            if (webPort is < 0 or > ushort.MaxValue)
                throw new ArgumentException("--web-port is from 0 to 65535");

            using var stop = new StopSignal();
            await using var log = Logs.ToStandardError(parsed.GetValue(_logFormat));
            var options = new GatewayOptions
            {
                Partitions = partitions,
                Store = parsed.GetValue(_store) ?? StoreIn(partitions[0].DataFolder),
                Listen = listening.Address,
                Port = parsed.GetValue(_port),
                Certificates = listening.Certificates,
                AllowPlaintext = listening.AllowPlaintext,
                Durability = parsed.GetValue(_durability),
                Rate = parsed.GetValue(_rate),
                MaxConnections = parsed.GetValue(_maxConnections),
                MemberConnections = parsed.GetValue(_memberConnections),
                Subscriptions = parsed.GetValue(_subscriptions),
                SessionLogMebibytes = parsed.GetValue(_sessionLog),
                MaxOrderAge = parsed.GetValue(_maxOrderAge) is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
                DailyReset = parsed.GetValue(_dailyReset) is { } time ? ReadTime(time) : null,
                Files = webPort is null ? null : OpenFiles.FreeForSockets() / 2,
                Log = line => log.Information("{Line:l}", line),
            };
            var webOptions = webPort is { } number ? WebApiBeside(options, number) : null;
            var status = new GatewayHttpPort(options, webOptions?.Metrics);
            await using var http = parsed.GetValue(_httpPort) is { } port ? await status.StartAsync(port) : null;
            if (http is not null)
                log.Information("Health and metrics on {Address:l}", http.Address.ToString());

            await using var gateway =
                parsed.GetValue(_standby) ? await FixGateway.StartWhenFreeAsync(options, stop.Token) : FixGateway.Start(options);
            if (gateway is null)
                return;

            await using var web = webOptions is null ? null : await WebApiServer.StartAsync(webOptions);
            status.IsServing = true;
            if (web is not null)
                log.Information("Web API on {Address:l}", web.Url.ToString());
            log.Information("FIX 4.4 on {Address:l}", gateway.Address.ToString());
            await stop.WaitAsync();
        });
        return command;
    }

    private static TimeOnly ReadTime(string text) =>
        TimeOnly.TryParseExact(text, ["H:mm", "H:mm:ss"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            ? time
            : throw new ArgumentException($"--daily-reset takes a time of day in UTC, such as 22:00, not '{text}'");

    /// <summary>The web API has the FIX port's address, certificate and limits.</summary>
    internal static WebApiOptions WebApiBeside(GatewayOptions fix, int port) => new()
    {
        Partitions = fix.Partitions,
        Listen = fix.Listen,
        Port = port,
        Certificates = fix.Certificates,
        AllowPlaintext = fix.AllowPlaintext,
        Rate = fix.Rate,
        MaxConnections = fix.MaxConnections,
        MemberConnections = fix.MemberConnections,
        Subscriptions = fix.Subscriptions,
        Files = fix.Files,
        Log = fix.Log,
    };

    private static string StoreIn(string? data) =>
        data is null ? throw new ArgumentException("with --connect, name a folder for the FIX sessions: --store DIR")
        : Directory.Exists(data) ? StoreFolder.In(data)
        : throw new ArgumentException($"there is no folder {data}; start its daemon first: ante serve --data {data}");
}
