namespace Ante.Gateway.Tests;

/// <summary>The orders and quotes of a class with today's matching.</summary>
public sealed class OrderTypeTests
{
    [Fact]
    public async Task A_post_only_order_never_takes_and_a_sweep_ignores_the_away_market()
    {
        await using var venue = await Venue.StartAsync($"{Venue.Modern}\naway series={Call} bid=1.90 ask=2.15");
        var broker = venue.LogOn("BRK");

        broker.Buy("rests", 1, "2.05", "18=6");
        broker.Buy("takes", 1, "2.20", "18=6");
        broker.Buy("plain", 1, "2.20", "59=3");
        broker.Buy("sweep", 1, "2.20", "59=3|18=f");

        broker.Expect("150=0|18=6", "150=0", "150=4|11=takes|58=would-cross", "150=0", "150=4|11=plain", "150=0|18=", "150=F|31=2.2");
    }

    [Fact]
    public async Task A_reserve_order_shows_its_MaxFloor_and_reports_all_that_is_left()
    {
        await using var venue = await Venue.StartAsync(Venue.Modern);
        var broker = venue.LogOn("BRK");
        broker.Buy("a", 30, "2.10", "111=10");
        broker.Expect("150=0|111=10|151=30");
        broker.Send("V", $"262=m|263=0|264=1|267=1|269=0|146=1|55={Call}");
        broker.Expect("35=W|270=2.1|271=10");

        await venue.RunAsync($"order by=BRK2 id=1 series={Call} side=sell qty=14");
        broker.Expect("150=F|32=14|151=16|111=10");
        broker.ReplaceBuy("b", "a", 40, "2.10", "111=5");
        broker.ReplaceBuy("c", "a", 40, "2.10", "111=10");

        broker.Expect("35=9|58=bad-order-type*", "150=5|151=26|111=10");
    }

    [Fact]
    public async Task An_order_good_till_a_date_lasts_through_that_day()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.LogOn("BRK");
        broker.Buy("a", 1, "1.00", "59=6|432=20260106");
        broker.Buy("past", 1, "1.00", "59=6|432=20260102");
        broker.Expect("150=0|59=6|432=20260106", "150=8|58=bad-date");

        await venue.RunAsync("start-day date=2026-01-06");
        broker.ExpectNothingMore();
        await venue.RunAsync("start-day date=2026-01-07");

        broker.Expect("150=C|11=a|432=20260106");
    }

    [Fact]
    public async Task A_directed_order_gives_its_market_maker_the_entitlement_and_a_quote_may_have_one_side()
    {
        await using var venue = await Venue.StartAsync($"{Venue.Modern}\nclass id=XYZ legal-width=off");
        var (maker, broker) = (venue.LogOn("MM"), venue.LogOn("BRK"));
        maker.Send("S", $"117=bid|55={Put}|132=1.05|134=3");
        maker.Send("S", $"117=offer|55={Call}|133=2.20|135=100");
        maker.Expect("297=0|132=1.05|134=3|133=0|135=0", "297=0|132=0|133=2.2|135=100");

        broker.Buy("a", 50, "2.20", "453=1|448=MM|447=D|452=35");

        broker.Expect("150=0|448=MM|452=35", "150=F|39=2");
        maker.Expect("150=F|11=offer|58=directed");
    }

    [Fact]
    public async Task A_replace_moves_a_stop_there_and_back()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.LogOn("BRK");
        string Stop(string price) => $"55={Call}|54=1|38=5|40=3|99={price}|60={FixClient.Now}";
        broker.Send("D", $"11=a|{Stop("2.50")}");
        broker.Expect("150=0|99=2.5");

        broker.SendAll("G", [$"11=b|41=a|{Stop("2.60")}", $"11=c|41=b|{Stop("2.50")}"]);

        broker.Expect("150=5|99=2.6|40=3|636=N", "150=5|99=2.5");
    }
}
