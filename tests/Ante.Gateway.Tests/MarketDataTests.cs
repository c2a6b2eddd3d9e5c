namespace Ante.Gateway.Tests;

public sealed class MarketDataTests
{
    private const string Everything = "264=1|267=3|269=0|269=1|269=2";

    [Fact]
    public async Task A_security_list_comes_in_fragments_and_includes_what_was_listed_since()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.LogOn("BRK");
        broker.Send("x", "320=a|559=0|55=XYZ");
        broker.Send("x", "320=b|559=0|55=ABC");
        broker.Send("x", "320=c|559=2");
        broker.Expect(
            $"35=y|320=a|560=0|393=2|893=Y|55={Call},{Put}|201=1,0|202=50,50|311=XYZ,XYZ|58=open,open", "320=b|560=2", "320=c|560=1");
        broker.Send("V", $"262=m|263=1|{Everything}|146=1|55=XYZ");
        broker.Expect("35=W", "35=W");

        await venue.RunAsync(string.Join('\n', Enumerable.Range(1, 150).Select(strike => $"series id=XYZ280121C{strike * 1000:D8}")));
        await venue.RunAsync($"order by=BRK2 id=1 series={Put} side=buy qty=1 price=1.00");
        broker.Expect("35=X");
        broker.Send("x", "320=d|559=4");

        broker.Expect("393=152|146=100|893=N", "393=152|146=52|893=Y");
    }

    [Fact]
    public async Task A_subscription_gets_a_snapshot_and_then_each_change_until_it_is_ended()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.LogOn("BRK");
        broker.Send("V", $"262=m|263=1|265=1|{Everything}|146=2|55={Call}|55={Put}");
        broker.Expect($"35=W|262=m|55={Call}|269=0,1|270=2,2.2|271=100,100", $"35=W|55={Put}|268=0");

        await venue.RunAsync($"""
            order by=BRK2 id=1 series={Call} side=buy qty=5
            bust by=OFF trade=1 series={Call} price=2.20 fills=BRK2:1:buy:5,SPEC:0:sell:5
            order by=BRK2 id=2 series={Put} side=buy qty=3 price=1.00
            halt series={Call}
            """);
        broker.Expect(
            $"35=X|262=m|279=0|269=2|278=1-1|55={Call}|270=2.2|271=5",
            "279=1|269=1|270=2.2|271=95",
            "279=2|269=2|278=1-1",
            $"279=0|269=0|55={Put}|270=1|271=3",
            "279=2,2|269=0,1");

        broker.Send("V", $"262=m|263=2|{Everything}|146=1|55={Call}");
        broker.Send("V", $"262=full|263=1|265=0|264=1|267=1|269=0|146=1|55={Put}");
        broker.Expect("35=W|262=full|271=3");
        await venue.RunAsync(
            $"order by=BRK2 id=3 series={Put} side=sell qty=1 price=2.00\norder by=BRK2 id=4 series={Put} side=buy qty=1 price=1.00");
        broker.Expect("35=W|262=full|269=0|271=4");
    }

    [Fact]
    public async Task A_request_that_cannot_be_met_is_rejected_with_its_reason()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.LogOn("BRK");

        broker.SendAll("V", [
            $"262=a|263=0|{Everything}|146=1|55=ABC",
            $"262=b|263=0|264=5|267=1|269=0|146=1|55={Call}",
            $"262=c|263=0|264=1|267=1|269=4|146=1|55={Call}",
            $"262=d|263=2|{Everything}|146=1|55={Call}",
            $"262=e|263=1|{Everything}|146=1|55={Call}",
            $"262=e|263=1|{Everything}|146=1|55={Call}"]);

        broker.Expect("35=Y|262=a|281=0", "35=Y|281=5", "35=Y|281=8", "35=Y|262=d|281=", "35=W|262=e", "35=Y|281=1");
    }
}
