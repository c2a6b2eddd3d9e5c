using System.Diagnostics;
using System.Globalization;
using Ante.Client;
using Ante.Messages;
using Ante.Recording;
using Xunit.Abstractions;

namespace Ante.Cluster.Tests;

/// <summary>ANTE_FAULT_ROUNDS=50 runs every fault several times, and ANTE_FAULT_SEED shuffles them.</summary>
public sealed class FaultRoundTests(ITestOutputHelper output)
{
    private readonly List<ExchangeEvent> _history = [];

    /// <summary>The first four, which a plain run has, are those that need no election among the NATS servers.</summary>
    private enum Fault
    {
        KillPrimary,
        PausePrimary,
        CutPrimarysLink,
        KillNatsFollower,
        LoseAnswers,
        KillNatsLeader,
        LoseQuorum,
        PauseNatsLeader,
        IsolateNatsLeader,
        KillStandby,
        StopPrimary,
    }

    [Needs(NatsServers.Program)]
    public async Task Through_every_fault_no_acknowledged_input_is_lost_or_doubled()
    {
        using var rig = new Rig(await NatsServers.StartAsync(3, hasCables: true));
        try
        {
            Array.ForEach(rig.Daemons, daemon => daemon.Start());
            await rig.SettleAsync();
            await using var first = await rig.AddTraderAsync("BRK", atDaemon: 0);
            await using var second = await rig.AddTraderAsync("BRK2", atDaemon: 1);
            Trader[] traders = [first, second];

            foreach (var fault in Plan())
            {
                await Task.WhenAll(traders.Select(trader => trader.NextAnswerAsync()));
                output.WriteLine($"{fault}: trading again after {(await InflictAsync(fault, rig, traders)).TotalSeconds:F2} s");
                ExtendHistory(rig);
            }

            await Task.WhenAll(traders.Select(trader => trader.StopAsync()));
            await AuditAsync(rig, traders);
        }
        catch
        {
            Array.ForEach(rig.Daemons, daemon => output.WriteLine($"{daemon.Folder}:\n{daemon.Log}"));
            output.WriteLine(rig.Nats.Logs);
            throw;
        }
    }

    private static Fault[] Plan()
    {
        static int Setting(string name, int otherwise) =>
            Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : otherwise;

        var kinds = Enum.GetValues<Fault>();
        Fault[] plan = [.. Enumerable.Range(0, Setting("ANTE_FAULT_ROUNDS", 4)).Select(round => kinds[round % kinds.Length])];
        if (Setting("ANTE_FAULT_SEED", 0) is var seed and not 0)
            new Random(seed).Shuffle(plan);
        return plan;
    }

    /// <summary>Returns the time from the fault until every trader has had a new order answered. Then it is repaired.</summary>
    private static async Task<TimeSpan> InflictAsync(Fault fault, Rig rig, Trader[] traders)
    {
        var (leader, primary) = (await rig.SettleNatsAsync(), await rig.SettleAsync());
        var (daemon, standby, cable, follower) = (rig.Daemons[primary], rig.Daemons[1 - primary], rig.Cables[primary], (leader + 1) % 3);
        var began = Stopwatch.GetTimestamp();
        var repair = fault switch
        {
            Fault.KillPrimary => Do(daemon.Dispose, () => daemon.Start()),
            Fault.KillStandby => Do(standby.Dispose, () => standby.Start()),
            Fault.StopPrimary => await DoAsync(daemon.StopAsync(), () => Task.FromResult(daemon.Start())),
            Fault.PausePrimary => Do(() => daemon.Process.Signal("STOP"), () => daemon.Process.Signal("CONT")),
            Fault.CutPrimarysLink => Do(cable.Cut, cable.Mend),
            Fault.LoseAnswers => await DoAsync(LoseAnswersAsync(cable), () => Task.CompletedTask),
            Fault.KillNatsFollower => await DoAsync(Task.Run(() => rig.Nats.Kill(follower)), () => rig.Nats.ReviveAsync(follower)),
            Fault.KillNatsLeader => await DoAsync(Task.Run(() => rig.Nats.Kill(leader)), () => rig.Nats.ReviveAsync(leader)),
            Fault.PauseNatsLeader => Do(() => rig.Nats[leader].Signal("STOP"), () => rig.Nats[leader].Signal("CONT")),
            Fault.IsolateNatsLeader => Isolate(rig.Nats.CablesOf(leader)),
            _ => await DoAsync(LoseQuorumAsync(rig, leader, traders), () => rig.Nats.ReviveAsync((leader + 2) % 3)),
        };

        var resumed = (await Task.WhenAll(traders.Select(trader => trader.NextAnswerAsync()))).Max();
        await repair();
        await rig.SettleAsync();
        return Stopwatch.GetElapsedTime(began, resumed);
    }

    private static Func<Task> Do(Action harm, Action repair)
    {
        harm();
        return () => Task.Run(repair);
    }

    private static Func<Task> Isolate(List<Cable> cables) =>
        Do(() => cables.ForEach(cable => cable.Cut()), () => cables.ForEach(cable => cable.Mend()));

    private static async Task<Func<Task>> DoAsync(Task harm, Func<Task> repair)
    {
        await harm;
        return repair;
    }

    /// <summary>For long enough that the primary sends an append again, and not so long that it must step down.</summary>
    private static async Task LoseAnswersAsync(Cable cable)
    {
        cable.CutAnswers();
        await Task.Delay(700);
        cable.Mend();
    }

    private static async Task LoseQuorumAsync(Rig rig, int survivor, Trader[] traders)
    {
        rig.Nats.Kill((survivor + 1) % 3);
        rig.Nats.Kill((survivor + 2) % 3);
        var acknowledged = traders.Select(trader => trader.Acknowledged).ToArray();
        foreach (var daemon in rig.Daemons)
        {
            await Eventually.TrueAsync(async () => await daemon.HealthAsync() is { IsOk: false, Role: "standby", Problem: { } problem }
                && problem.StartsWith("no quorum", StringComparison.Ordinal));
        }

        // Only what had its quorum before the servers died may still have been answered.
        Assert.All(traders.Zip(acknowledged), pair => Assert.InRange(pair.First.Acknowledged - pair.Second, 0, 4));
        await rig.Nats.ReviveAsync((survivor + 1) % 3);
    }

    /// <summary>Gathered after each round, since a daemon that falls far behind starts over from a snapshot.</summary>
    private void ExtendHistory(Rig rig)
    {
        foreach (var folder in rig.Daemons.Select(daemon => new DataFolder(daemon.Folder)))
        {
            if (folder.RequireJournal().FirstSeq > (_history.Count == 0 ? 1 : _history[^1].Record.Seq + 1))
                continue;

            using var playback = Playback.BeforeEvent(folder, _history.Count + 1);
            while (playback.Next())
            {
                foreach (var record in new EventReader(playback.Events))
                {
                    if (record.N > _history.Count)
                        _history.Add(new ExchangeEvent(record.Bytes));
                    Assert.True(record.Bytes.SequenceEqual(_history[(int)record.N - 1].Record.Bytes));
                }
            }
        }
    }

    /// <summary>
    /// Had two primaries both acknowledged, a trader would hold an event that is not in the one history: each is compared byte for byte,
    /// with its number and its time.
    /// </summary>
    private async Task AuditAsync(Rig rig, Trader[] traders)
    {
        var primary = await rig.SettleAsync();
        await rig.SettleNatsAsync();
        ExtendHistory(rig);
        foreach (var trader in traders)
        {
            var own = _history.FindAll(happened => happened.Record.Member == trader.Member && happened.Kind != EventKind.MemberAdded);
            var accepted = own.Select(happened => happened.Fields).OfType<Accepted>().Select(order => (long)order.Id);
            Assert.Equal(Enumerable.Sequence(1, trader.Acknowledged, 1), accepted);
            Assert.DoesNotContain(own, happened => happened.Kind == EventKind.Rejected);
            Assert.Equal(own.Take(trader.Received.Count).Select(Bytes), trader.Received.Select(Bytes));
            Assert.Equal(trader.Acknowledged, trader.Received.Count(received => received.Kind == EventKind.Accepted));
        }

        var seq = (await rig.Daemons[primary].HealthAsync())!.Seq;
        await Eventually.TrueAsync(async () => (await rig.Daemons[1 - primary].HealthAsync())?.Seq >= seq);
        Assert.Equal(DigestAt(seq, rig.Daemons[0].Folder), DigestAt(seq, rig.Daemons[1].Folder));
        output.WriteLine($"{traders.Sum(trader => trader.Acknowledged)} orders and {_history.Count} events, each once");

        foreach (var (stream, kinds) in new[] { ("MARKET", new[] { EventKind.Abbo, EventKind.Trade }), ("FILLS", [EventKind.Fill]) })
        {
            var expected = _history.Where(happened => kinds.Contains(happened.Kind)).Select(happened => happened.Record.ToJson()).ToList();
            Assert.Equal(expected, (await Streams.ReadAsync(rig.Nats, $"ANTE_{stream}_p", expected.Count)).Select(message => message.Json));
        }
    }

    private static string Bytes(ExchangeEvent happened) => Convert.ToHexString(happened.Record.Bytes);

    private static long DigestAt(long seq, string folder)
    {
        using var playback = Playback.BeforeInput(new DataFolder(folder), seq + 1);
        Assert.True(playback.PlayThrough(seq));
        return playback.State.Digest;
    }
}
