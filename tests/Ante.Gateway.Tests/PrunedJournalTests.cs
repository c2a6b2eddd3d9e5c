using Ante.Messages;
using Ante.Recording;

namespace Ante.Gateway.Tests;

public sealed class PrunedJournalTests
{
    [Fact]
    public async Task A_session_whose_events_were_pruned_cannot_continue_but_can_start_again_with_its_live_orders()
    {
        await using var venue = await Venue.StartAsync(Venue.Modern);
        var (broker, copy) = (venue.LogOn("BRK"), venue.LogOn("OFF", "ANTE-COPY"));
        broker.Buy("filled", 2, "2.15");
        broker.Buy("part", 10, "2.10", "59=1|1=acct");
        broker.Buy("same", 1, "1.00", "59=1");
        broker.Send("AB", MultilegTests.Spread("spread", "B", 5, "0.95", "59=1"));
        var filled = broker.Expect("11=filled")[37];
        broker.Expect("11=part", "11=same", "11=spread");
        copy.Expect("11=filled", "11=part", "11=same", "11=spread");
        broker.Dispose();
        copy.Dispose();
        await venue.WaitForLogAsync("is gone", times: 2);
        await venue.RunAsync($"""
            order by=BRK2 id=1 series={Call} side=sell qty=6 price=2.10
            spread by=BRK2 id=2 qty=3 price=-0.95 legs={Call}:sell:1,{Put}:buy:1
            order by=BRK2 id=3 series={Call} side=sell qty=7 price=3.00
            """);
        await PruneAsync(venue.Daemon);

        Assert.Null(broker.LogOn(venue.Gateway.Address));
        await venue.WaitForLogAsync("partition 1 has pruned event");
        foreach (var client in (FixClient[])[broker, copy])
        {
            venue.LogOn(client, reset: true);
            client.Expect(
                $"35=B|148=pruned*|58=partition 1,ended: BRK {filled} filled",
                "150=D|58=pruned|11=part|39=1|38=10|14=4|151=6|6=2.1|1=acct",
                "150=D|11=spread|442=3|38=5|14=3|151=2|687=5,5");
        }

        broker.AskStatus("filled");
        broker.ReplaceBuy("less", "part", 5, "2.10");
        broker.Cancel("gone", "same");
        broker.Expect("150=I|103=5", "150=5|14=4|151=1", "150=4|41=same");
        broker.ExpectNothingMore();
        await venue.RunAsync("cancel by=BRK2 id=3");
        copy.Expect("150=5|41=part|14=4", "150=4|41=same", "150=4|448=BRK2|38=7");
    }

    /// <summary>Fills the first segments, and leaves a daemon that has none of their events, on disk or in memory.</summary>
    private static async Task PruneAsync(TestDaemon daemon)
    {
        for (var note = 0; note < 5000; note++)
            await daemon.Operator.PostAsync(new Note(), reference: new string('x', 250));
        await daemon.Operator.FlushAsync();
        await daemon.RestartAsync();
        Snapshots.TakeByReplay(new DataFolder(daemon.Folder));
        var plan = Pruning.Plan(new DataFolder(daemon.Folder), keptSnapshots: 1);
        Assert.NotEmpty(plan.Segments);
        plan.Remove();
        await daemon.RestartAsync();
    }
}
