namespace Ante.Gateway.Tests;

/// <summary>A second gateway goes on from a backup of the first one's store, while the daemon has kept everything.</summary>
public sealed class TakeoverTests
{
    [Fact]
    public async Task The_second_gateway_knows_the_later_orders_and_marks_every_report_that_the_first_may_have_sent()
    {
        using var backup = new TempFolder();
        await using var venue = await Venue.StartAsync(Venue.Modern);
        var (broker, copy) = (venue.LogOn("BRK"), venue.LogOn("BRK", "ANTE-COPY"));
        broker.Buy("old", 10, "2.10", "59=1");
        broker.Expect("150=0");
        copy.Expect("150=0");
        broker.Dispose();
        copy.Dispose();
        await venue.RestartGatewayAsync();
        using (var backingUp = new StoreCopy(venue.Store, backup.Path))
        {
            backingUp.Hold();
            Assert.Equal(2, backingUp.Stage(lastEvent: int.MaxValue, Assert.Fail));
            backingUp.Commit();
        }

        // The first gateway counts one reset after the backup, and the second will count one too.
        venue.LogOn(broker, reset: true);
        venue.LogOn(copy);
        await venue.RunAsync($"order by=BRK2 id=1 series={Call} side=sell qty=4 price=2.10");
        broker.ReplaceBuy("newer", "old", 12, "2.05");
        broker.Send("AB", MultilegTests.Spread("spread", "C", 5, "1.15"));
        broker.Send("D", $"50={new string('s', 300)}|{Limit("large", 2, 1, "2.15")}");
        var sent = new[] { broker.Expect("150=F"), broker.Expect("150=5"), broker.Expect("150=0|442=3") };
        var large = broker.Expect("150=0|11=large")[37];
        broker.Dispose();
        copy.Dispose();

        await venue.RestartGatewayAsync(options => options with { Store = backup.Path });
        venue.LogOn(broker, reset: true);
        venue.LogOn(copy, reset: true);

        foreach (var report in sent)
        {
            broker.Expect($"97=Y|17={report[17]}|11={report[11]}|150={report[150]}|14={report[14]}|54={report[54]}");
            copy.Expect($"97=Y|17={report[17]}|11={report[11]}");
        }

        broker.Send("D", $"97=Y|{Limit("newer", 1, 12, "2.05")}");
        broker.Cancel("a", "spread");
        broker.Expect("150=I|11=newer|14=4|151=8", "150=4|41=spread|442=3|97=");
        await venue.RunAsync($"order by=BRK2 id=2 series={Call} side=buy qty=1 price=2.15");
        broker.Expect($"150=F|37={large}|11=|32=1|97=");
        broker.ExpectNothingMore();
    }
}
