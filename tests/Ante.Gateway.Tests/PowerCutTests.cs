using Ante.Client;
using Ante.Journal;
using Ante.Messages;
using Ante.Server.Access;

namespace Ante.Gateway.Tests;

/// <summary>The gateway's disk loses what was not synced, and the daemon's journal makes up for it.</summary>
public sealed class PowerCutTests
{
    private const string Other = "ABC270115C00050000";

    /// <summary>ANTE_FIX_CUTS and ANTE_FIX_SEED make a longer or another run.</summary>
    [Theory]
    [InlineData(1, "", false)]
    [InlineData(2, "class id=XYZ handling=manual take-window=3ms quote-assist=2ms link-timeout=5ms", false)]
    [InlineData(3, "", true)]
    [InlineData(4, Venue.Modern, false)]
    public async Task No_order_is_lost_or_entered_twice_and_every_report_is_resent_as_it_was(int seed, string settings, bool hasTwo)
    {
        var (random, disk) = (new Random(seed + CrashTests.Setting("ANTE_FIX_SEED", 0)), new SimulatedDisk(seed));
        await using var second = await TestDaemon.StartAsync(TestDaemon.SmallVenue.Replace("XYZ", "ABC"));
        await using var venue = await StartAsync(disk, settings, hasTwo ? second : null);
        var (maker, copy) = (venue.ClientOf("MM"), venue.ClientOf("OFF", "ANTE-COPY"));
        second.Daemon.Logins.Update(_ => LoginFile.In(venue.Daemon.Folder).Read());
        var (reports, copies, orders) = (new List<FixText>(), new List<FixText>(), new List<string>());
        var cuts = CrashTests.Setting("ANTE_FIX_CUTS", 20);
        for (var round = 0; round < cuts; round++)
        {
            venue.LogOn(maker);
            venue.LogOn(copy);
            disk.DieAfter(random.Next(40));
            for (var isUp = true; isUp;)
            {
                for (var count = random.Next(6); count > 0; count--)
                {
                    if (settings == Venue.Modern && random.Next(2) == 0)
                        await TradeSpreadsAsync(venue, maker, random, orders);
                    else
                        SendAny(maker, random, orders, hasTwo && random.Next(4) == 0 ? Other : Call);
                }

                await venue.Daemon.SendAsync($"order by=BRK id={random.Next()} series={Call} side=sell qty=3 price=2.05 tif=ioc");
                isUp = ReadToMark(maker, reports, orders);
            }

            copy.Send("1", "112=end");
            for (FixText? message; (message = copy.Next()) is not null;)
                copies.Add(message);
            await venue.WaitForLogAsync("is gone", times: 2 * (round + 1));
            disk.CutPower();
            if (round % 10 == 5)
                await venue.Daemon.RestartAsync();
        }

        venue.LogOn(maker);
        venue.LogOn(copy);
        Assert.True(ReadToMark(maker, reports, orders));
        maker.Send("Z", "117=z|298=4");
        maker.MassCancel("end", "530=7");
        while (reports[^1][11] != "end")
            reports.Add(maker.Next()!);
        AssertResentAsBefore(maker, reports);
        AssertResentAsBefore(copy, copies);

        List<ExchangeEvent>[] events = [await EventsOfAsync(venue.Daemon), hasTwo ? await EventsOfAsync(second) : []];
        var entered = events.SelectMany(of => of).Where(e => e.Fields is Noted { Command: CommandKind.Order or CommandKind.Spread });
        Assert.Equal(orders.Order(), entered.Select(e => e.Record.Text).Order());
        Assert.Equal(settings == Venue.Modern, reports.Exists(report => report[442] == "3" && report[150] == "F"));
        foreach (var (index, ofPartition) in events.Index())
        {
            var due = ofPartition.Where(e => e.Fields is Accepted or Replaced or Cancelled or Fill).Select(e => $"{index + 1}-{e.N}");
            var known = due.ToHashSet();
            Assert.Equal(due, reports.Select(report => report[17] ?? "").Where(known.Contains));
        }
    }

    [Fact]
    public async Task Orders_replaces_cancels_and_quotes_wait_for_no_sync_of_the_gateways()
    {
        var disk = new SimulatedDisk(1);
        await using var venue = await StartAsync(disk);
        var maker = venue.LogOn("MM");
        var (syncs, watch) = (disk.Syncs, System.Diagnostics.Stopwatch.StartNew());

        for (var round = 0; round < 50; round++)
        {
            maker.Buy($"a{round}", 1, "1.00", "1=account|77=O|453=1|448=0792|447=D|452=4");
            maker.Expect("150=0");
            maker.ReplaceBuy($"b{round}", $"a{round}", 2, "1.01");
            maker.Expect("35=9");
            maker.Cancel($"c{round}", $"a{round}");
            maker.Expect("150=4");
            maker.Quote($"q{round}", "2.05", "2.15");
            maker.Expect("297=0");
        }

        // The only syncs are those in the background, one at each tick.
        Assert.InRange(disk.Syncs - syncs, 0, 2 + (watch.Elapsed / SessionLoop.TickInterval));
    }

    [Fact]
    public async Task After_a_cut_and_a_reset_the_session_knows_its_orders_and_marks_the_reports_that_may_have_been_sent()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.LogOn("BRK");
        var log = Directory.GetFiles(venue.Store, "*.log", SearchOption.AllDirectories).Single();
        var before = File.ReadAllBytes(log);
        broker.Send("D", $"50=desk|{Limit("é", 1, 10, "2.10", "1=account")}");
        var first = broker.Expect("150=0|97=");
        broker.Dispose();
        await venue.WaitForLogAsync("is gone");
        File.WriteAllBytes(log, before);

        venue.LogOn(broker, reset: true);
        broker.Buy("é", 1, "1.00");
        broker.Cancel("b", "é");

        broker.Expect($"150=0|97=Y|34=2|17={first[17]}|11=é|57=desk|1=account", "150=8|103=6|97=", "150=4|41=é|97=");
    }

    private static Task<Venue> StartAsync(SimulatedDisk disk, string settings = "", TestDaemon? second = null) =>
        Venue.StartAsync(settings, options => options with
        {
            Durability = Durability.Sync,
            OpenFolder = disk.Folder,
            Partitions = second is null
                ? options.Partitions
                : [.. options.Partitions, options.Partitions[0] with { DataFolder = second.Folder }],
        });

    /// <summary>Most requests need no sync, so that there is something to lose.</summary>
    private static void SendAny(FixClient client, Random random, List<string> orders, string series)
    {
        var (id, choice) = ($"r{client.NextOut}", orders.Count == 0 ? 0 : random.Next(100));
        var old = choice < 50 ? "" : orders[^random.Next(1, Math.Min(orders.Count, 3) + 1)];
        var price = random.Next(2) == 0 ? "2.05" : "2.10";
        if (choice < 50)
        {
            orders.Add(choice == 1 ? id.PadRight(64, 'x') : id);
            var header = choice == 1 ? $"50={new string('s', 200)}|" : choice < 10 ? "50=desk|" : "";
            var more = choice < 10 ? "1=account|77=C|453=1|448=0792|447=D|452=14" : "";
            price = choice == 2 ? "2.03" : choice < 6 ? "2.20" : price;
            client.Send("D", header + Limit(orders[^1], 1, random.Next(1, 9), price, more, series));
        }
        else if (choice < 62)
        {
            client.ReplaceBuy(id, old, random.Next(1, 9), price);
        }
        else if (choice < 74)
        {
            client.Cancel(id, old);
        }
        else if (choice < 90)
        {
            client.Quote(id, choice < 78 ? "0" : price, choice < 78 ? "0" : "2.40", series: series);
        }
        else
        {
            var (type, fields) = random.GetItems<(string, string)>(
            [
                ("0", ""), ("1", "112=ping"), ("q", $"11={id}|530=7|60={FixClient.Now}"), ("H", $"11={old}|55={Call}|54=1"),
                ("i", $"117={id}|293=10|294=10|296=1|302=s|304=2|295=2|299=a|55={Call}|132=2|133=2.4|299=b|55={Put}|132=1.01|133=2"),
            ], 1)[0];
            client.Send(type, fields);
        }
    }

    private static async Task TradeSpreadsAsync(Venue venue, FixClient client, Random random, List<string> orders)
    {
        var (id, qty) = ($"s{client.NextOut}", random.Next(1, 9));
        orders.Add(id);
        client.Send("AB", MultilegTests.Spread(id, "B", qty, "1.00"));
        if (random.Next(2) == 0)
            client.Send("AC", $"41={id}|{MultilegTests.Spread($"{id}b", "B", random.Next(1, 9), "1.01")}");
        await venue.Daemon.SendAsync($"spread by=BRK id={random.Next()} qty={qty} price=-1.00 tif=ioc legs={Put}:buy:1,{Call}:sell:1");
    }

    /// <summary>Enters an order that cannot rest, and reads until it ends. Returns false if the connection ends first.</summary>
    private static bool ReadToMark(FixClient client, List<FixText> reports, List<string> orders)
    {
        orders.Add($"mark{client.NextOut}");
        client.Buy(orders[^1], 1, "0.05", "59=3");
        for (FixText? message; (message = client.Next()) is not null;)
        {
            reports.Add(message);
            if (message[11] == orders[^1] && message[151] == "0")
                return true;
        }

        return false;
    }

    private static void AssertResentAsBefore(FixClient client, List<FixText> received)
    {
        var (kept, resent) = (received.FindAll(message => message.Type is not ("0" or "A" or "5")), new List<FixText>());
        client.NextIn = 1;
        client.Send("2", "7=1|16=0");
        while (resent.Count == 0 || resent[^1].Number < kept[^1].Number)
            resent.Add(client.Next()!);

        Assert.Equal(kept.Select(message => message.Lasting), resent.Select(message => message.Lasting));
        Assert.All(resent, message => Assert.True(string.CompareOrdinal(message[122], message[52]) <= 0, $"{message}"));
    }

    private static async Task<List<ExchangeEvent>> EventsOfAsync(TestDaemon daemon)
    {
        var options = new ClientOptions { DataFolder = daemon.Folder, Follow = Follow.Own, FromEvent = 1 };
        await using var witness = await ExchangeClient.ConnectAsync(options);
        await witness.SendAsync(new Note(), "end");
        return [.. (await witness.ReadThroughAsync(received => received.Record.Text == "end")).Where(e => e.Record.Member == "MM")];
    }
}
