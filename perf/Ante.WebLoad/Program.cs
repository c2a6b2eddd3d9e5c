using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using Ante.Client;
using Ante.Server.Access;
using Ante.Testing;
using Ante.WebLoad;

// One reader of /v1/stream behind a real gateway and daemon, beside the same messages from a WebSocket that has nothing else to do.
const int LiveRate = 50_000, LiveSeconds = 10, Events = LiveRate * LiveSeconds, Rounds = 3;

using var folder = new TempFolder();
var (data, script) = (folder.PathOf("data"), folder.Write("venue.ante", TestDaemon.SmallVenue));
using var daemon = await DaemonProcess.StartAsync(data, "--venue", script, "--rate", "1000000", "--history", "256");
using var gateway = await GatewayProcess.StartAsync("--data", data, "--web-port", "0");
var address = Regex.Match(gateway.Process.Error, @"Web API on http://(\S+)/").Groups[1].Value;
var (maker, broker) = (LoginFile.In(data).Add("SPEC"), LoginFile.In(data).Add("BRK"));
var authorization = $"Basic {Convert.ToBase64String(Encoding.ASCII.GetBytes($"{broker.User}:{broker.Password}"))}";
var login = new ClientOptions { DataFolder = data, User = maker.User, Password = maker.Password };
await using var client = await ExchangeClient.ConnectAsync(login);
var quoter = new Quoter(client);

// The runtime needs some seconds of calls to finish compiling all three processes.
await LiveAsync(3 * LiveRate);
var first = await quoter.NextEventAsync();
var (seconds, delays) = await LiveAsync(Events);
Array.Sort(delays);
Console.WriteLine($"{Environment.ProcessorCount} cores; every event is parsed and checked by one reader");
Console.WriteLine($"live, {LiveRate:N0} a second offered: {Events / seconds:N0} a second read, none missing; from a quote's due time, "
    + $"p50 {delays[Events / 2]:0.0} ms, p99 {delays[Events / 100 * 99]:0.0} ms, max {delays[^1]:0.0} ms");

var messages = new List<byte[]>();
using (var recorder = new Reader(await Reader.ConnectAsync(StreamFrom(first), authorization)) { Recording = messages })
    await recorder.ReadAsync(Events);
await using var bare = await BareServer.StartAsync(messages);

// The two take turns, so that both meet the same neighbours.
var (through, floor) = (new double[Rounds], new double[Rounds]);
for (var round = 0; round < Rounds; round++)
    (through[round], floor[round]) = (await RateAsync(StreamFrom(first)), await RateAsync($"ws://{bare.Address.Authority}/"));
var (median, floorMedian) = (through.Order().ElementAt(Rounds / 2), floor.Order().ElementAt(Rounds / 2));
Console.WriteLine($"resuming {Events:N0} events back, the median of {Rounds}: {median:N0} events a second");
Console.WriteLine($"the same bytes from a bare WebSocket: {floorMedian:N0} a second; the gateway has {median / floorMedian:0.00} of that");

var peak = gateway.Process.PeakMemoryBytes;
using (var stopped = new Reader(await Reader.ConnectAsync(StreamFrom(await quoter.NextEventAsync()), authorization)))
{
    await quoter.SendAsync(2 * Events, rate: 1e9, Stopwatch.StartNew());
    await Task.Delay(TimeSpan.FromSeconds(2));
    var behind = gateway.Process.PeakMemoryBytes;
    await stopped.ReadAsync(2 * Events);
    Console.WriteLine($"the gateway's peak memory: {peak >> 20} MiB, and {behind >> 20} MiB with a reader {2 * Events:N0} events behind");
}

string StreamFrom(long next) => $"ws://{address}/v1/stream?class=XYZ&from={next}";

async Task<(double Seconds, double[] Milliseconds)> LiveAsync(int events)
{
    using var reader = new Reader(await Reader.ConnectAsync(StreamFrom(await quoter.NextEventAsync()), authorization));
    var (clock, late, timed) = (Stopwatch.StartNew(), new double[events], 0);
    await Task.WhenAll(quoter.SendAsync(events, LiveRate, clock), reader.ReadAsync(events, count =>
    {
        for (var now = clock.Elapsed.TotalMilliseconds; timed < count; timed++)
            late[timed] = now - (1000.0 * timed / LiveRate);
    }));
    return (clock.Elapsed.TotalSeconds, late);
}

async Task<double> RateAsync(string url)
{
    var clock = Stopwatch.StartNew();
    using var reader = new Reader(await Reader.ConnectAsync(url, authorization));
    await reader.ReadAsync(Events);
    return Events / clock.Elapsed.TotalSeconds;
}
