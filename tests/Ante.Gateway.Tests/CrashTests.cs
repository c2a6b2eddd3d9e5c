using System.Globalization;
using Ante.Client;
using Ante.Messages;
using Ante.Server.Access;

namespace Ante.Gateway.Tests;

public sealed class CrashTests
{
    private const int Burst = 400;

    /// <summary>ANTE_FIX_KILLS and ANTE_FIX_SEED make a longer or another run. Three rounds in four kill the gateway.</summary>
    [Fact]
    public async Task Killing_the_gateway_or_the_daemon_neither_loses_nor_repeats_an_order_or_a_report()
    {
        var (kills, random) = (Setting("ANTE_FIX_KILLS", 4), new Random(Setting("ANTE_FIX_SEED", 1)));
        using var folder = new TempFolder();
        var (data, script) = (folder.PathOf("data"), folder.Write("venue.ante", TestDaemon.SmallVenue));
        var daemon = await DaemonProcess.StartAsync(data, "--venue", script);
        var gateway = await GatewayProcess.StartAsync("--data", data);
        try
        {
            var (user, password) = LoginFile.In(data).Add("BRK");
            using var broker = new FixClient(user, password);
            var (reports, sent) = (new List<FixText>(), 0);
            broker.LogOn(gateway.Address)!.Has("35=A");

            for (var round = 0; round < kills; round++)
            {
                // Kills come while the orders, the reports or the recovery from the kill before are on their way.
                // The client keeps within a few bursts, so that what it has not read fits the socket while a daemon starts.
                SendBurst();
                ReadUntil(2 * (sent - (3 * Burst)));
                ReadUntil(reports.Count + (random.Next(3) == 0 ? 0 : random.Next(Burst)));
                await Task.Delay(random.Next(15));
                var (killsGateway, killsDaemon) = (round % 4 != 1, round % 2 == 1);
                if (killsGateway)
                    gateway.Process.Kill();
                if (killsDaemon)
                    daemon.Kill();
                SendBurst();

                if (killsDaemon)
                    daemon = Replace(daemon, await DaemonProcess.StartAsync(data));
                if (killsGateway)
                {
                    gateway = Replace(gateway, await GatewayProcess.StartAsync("--data", data));
                    Assert.True(broker.LogOn(gateway.Address)?.Type == "A", gateway.Process.Error);
                }
            }

            ReadUntil(2 * sent);
            broker.ExpectNothingMore();
            AssertResentUnchanged(broker, reports);
            await using var witness = await ExchangeClient.ConnectAsync(
                new ClientOptions { DataFolder = data, User = user, Password = password, Follow = Follow.Own, FromEvent = 1 });
            var events = await witness.ReadThroughAsync(received => received.Record.Text == "end");
            var ids = Enumerable.Range(0, sent).Select(id => $"{id}").ToList();
            Assert.Equal(ids, events.Where(e => e.Fields is Noted { Command: CommandKind.Order }).Select(e => e.Record.Text));
            Assert.Equal(events.Where(e => e.Fields is Accepted or Fill).Select(e => $"1-{e.N}"), reports.Select(report => report[17]));
            Assert.Equal(ids, reports.Where(report => report[150] == "0").Select(report => report[11]));
            Assert.Equal(ids.Order(), reports.Where(report => report[39] == "2" && report[14] == "1").Select(report => report[11]).Order());

            void SendBurst()
            {
                broker.SendAll("D", Enumerable.Range(sent, Burst).Select(id => Limit($"{id}", 1 + (id % 2), 1, "2.10")));
                sent += Burst;
            }

            void ReadUntil(int count)
            {
                while (reports.Count < count)
                    reports.Add((broker.Next() ?? throw new EndOfStreamException(gateway.Process.Error)).Has("35=8"));
            }
        }
        finally
        {
            gateway.Dispose();
            daemon.Dispose();
        }
    }

    /// <summary>A kill takes nothing from the log, so even the first SendingTime is kept. The log keeps only so many reports.</summary>
    private static void AssertResentUnchanged(FixClient client, List<FixText> reports)
    {
        var kept = reports.TakeLast(50_000).ToList();
        client.NextIn = kept[0].Number;
        client.Send("2", $"7={kept[0].Number}|16={kept[^1].Number}");
        foreach (var report in kept)
            Assert.Equal(report.Lasting, client.Expect($"43=Y|122={report[122] ?? report[52]}").Lasting);
    }

    private static T Replace<T>(T old, T fresh)
        where T : IDisposable
    {
        old.Dispose();
        return fresh;
    }

    internal static int Setting(string name, int otherwise) =>
        Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : otherwise;
}
