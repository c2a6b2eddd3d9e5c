namespace Ante.Gateway.Tests;

/// <summary>The states that the rulebook has and FIX has no word for.</summary>
public sealed class OrderStateTests
{
    [Fact]
    public async Task A_parked_order_is_not_working_until_it_is_booked()
    {
        await using var venue = await Venue.StartAsync(Venue.Manual);
        var broker = venue.LogOn("BRK");
        broker.Buy("a", 10, "2.10");
        var id = broker.Expect("150=0", "150=D|39=0|378=8|636=N|58=parked: betters-quote")[37];

        await venue.RunAsync($"execute by=SPEC member=BRK id={id} qty=4 price=2.10\nrelease by=SPEC member=BRK id={id}");

        broker.Expect("150=F|39=1|636=N|32=4|151=6", "150=D|39=1|636=Y|58=booked");
    }

    [Fact]
    public async Task A_stop_is_reported_when_it_is_elected()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.LogOn("BRK");
        broker.Order($"11=a|55={Call}|54=1|38=5|40=4|44=2.20|99=2.20");
        broker.Expect("150=0|40=4|99=2.2|636=N");

        await venue.RunAsync($"order by=BRK2 id=1 series={Call} side=buy qty=1");

        broker.Expect("150=D|636=Y|58=elected", "150=F|39=2|31=2.2");
    }

    [Fact]
    public async Task A_shared_take_fills_the_taker_and_the_claim_and_cancels_the_rest_of_each()
    {
        await using var venue = await Venue.StartAsync($"{Venue.Manual}\norder by=BRK id=1 series={Call} side=sell qty=30 price=2.20");
        await venue.RunAsync($"quote by=SPEC series={Call} bid=2.00 bid-size=100 ask=2.40 ask-size=100");
        var (taker, claimant) = (venue.LogOn("MM"), venue.LogOn("FLOOR"));
        taker.Buy("take", 50, "2.20");
        taker.Expect("150=0|528=P|529=5");
        claimant.Buy("claim", 25, "2.20");
        claimant.Cancel("undo", "claim");
        claimant.Expect("150=0", "150=D|58=claimed: trade 1", "35=9|39=0|102=2|58=firm-claim");

        await venue.RunAsync("start-day date=2026-01-06");

        claimant.Expect("150=F|32=20|151=5", "150=4|39=4|14=20|58=shared");
        taker.Expect("150=F|32=10|151=40|58=take-size", "150=D|378=5|39=1|38=30|14=10|151=20|58=shared", "150=C|39=C|38=30|14=10");
    }

    [Fact]
    public async Task A_replace_after_a_share_is_for_the_total_that_the_client_was_told()
    {
        await using var venue = await Venue.StartAsync($"{Venue.Manual}\norder by=BRK id=1 series={Call} side=sell qty=30 price=2.20");
        await venue.RunAsync(
            $"quote by=SPEC series={Call} bid=2.00 bid-size=100 ask=2.40 ask-size=100\ndisengage by=SPEC series={Call} member=FLOOR");
        var taker = venue.LogOn("MM");
        taker.Buy("a", 50, "2.20");
        taker.Expect("150=0");
        await venue.RunAsync($"""
            order by=FLOOR id=1 series={Call} side=buy qty=20 price=2.20
            allocate by=SPEC series={Call} trade=1 shares=MM:10,FLOOR:20
            """);
        taker.Expect("150=F|32=10", "150=D|38=30|151=20");

        taker.ReplaceBuy("b", "a", 35, "2.20");

        taker.Expect("150=5|38=35|14=10|151=25");
    }

    [Fact]
    public async Task A_cancel_waits_while_part_of_the_order_waits_to_be_allocated()
    {
        await using var venue = await Venue.StartAsync($"{Venue.Manual}\norder by=BRK id=1 series={Call} side=sell qty=30 price=2.20");
        await venue.RunAsync($"quote by=SPEC series={Call} bid=2.00 bid-size=100 ask=2.40 ask-size=100");
        var taker = venue.LogOn("MM");
        taker.Buy("a", 50, "2.20");
        taker.Cancel("b", "a");
        taker.Expect("150=0", "150=D|378=5|38=30|151=30|58=requested", "150=6|39=6|11=b|41=a");

        await venue.RunAsync("start-day date=2026-01-06");

        taker.Expect("150=F|39=2|11=a|14=30", "35=9|11=b|39=2|102=0");
    }

    [Theory]
    [InlineData("link-return by=FEED member=BRK id={0}", "150=D|39=6|58=link-returned", "150=4|39=4|11=b|41=a")]
    [InlineData("link-fill by=FEED member=BRK id={0} qty=5 price=2.10", "150=F|39=2|31=2.1|527=|58=linkage", "35=9|11=b|39=2|102=0")]
    public async Task A_cancel_of_a_linked_order_is_pending_until_the_Linkage_answers(string answer, string first, string second)
    {
        await using var venue = await Venue.StartAsync($"{Venue.Manual}\naway series={Call} bid=1.90 ask=2.10");
        var broker = venue.LogOn("BRK");
        broker.Buy("a", 5, "2.20");
        var id = broker.Expect("150=0", "58=parked: away-better")[37]!;
        await venue.RunAsync($"link by=SPEC member=BRK id={id}");
        broker.Cancel("b", "a");
        broker.Expect("150=D|58=linked", "150=6|39=6|11=b|41=a");
        broker.Cancel("c", "a");
        broker.Expect("35=9|11=c|39=6|102=3");

        await venue.RunAsync(answer.Replace("{0}", id));

        broker.Expect(first, second);
    }

    [Fact]
    public async Task The_close_expires_day_orders_and_leaves_those_good_till_cancelled()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.LogOn("BRK");
        broker.Buy("day", 1, "1.00");
        broker.Buy("gtc", 1, "1.00", "59=1");
        broker.Buy("close", 1, "2.20", "59=7");
        broker.Expect("150=0", "150=0|59=1", "150=0|59=7|636=N");

        await venue.RunAsync("underlying class=XYZ state=closed\nrotate class=XYZ");

        broker.Expect("150=F|11=close|39=2", "150=C|39=C|11=day|151=0|58=expired");
        broker.AskStatus("gtc");
        broker.Buy("late", 1, "1.00");
        broker.Expect("150=I|39=0", "150=8|103=2|58=closed");
    }

    [Fact]
    public async Task A_correction_and_a_bust_each_refer_to_the_report_before()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.LogOn("BRK");
        broker.Buy("a", 5, "2.20");
        var fill = broker.Expect("150=0", "150=F");
        var fills = $"fills=BRK:{fill[37]}:buy:5,SPEC:0:sell:5";

        await venue.RunAsync($"adjust by=OFF trade=1 series={Call} price=2.20 new-price=2.15 {fills}");
        var correction = broker.Expect($"150=G|39=2|19={fill[17]}|31=2.15|6=2.15|14=5");
        await venue.RunAsync($"bust by=OFF trade=1 series={Call} price=2.15 {fills}");

        broker.Expect($"150=H|39=4|19={correction[17]}|32=5|14=0|151=0|6=0");
    }

    [Fact]
    public async Task An_operators_drop_copy_resumes_and_tells_of_an_order_older_than_itself()
    {
        await using var venue = await Venue.StartAsync($"order by=BRK id=7 series={Call} side=buy qty=10 price=2.10");
        var copy = venue.LogOn("OPS", "ANTE-COPY");
        copy.Dispose();
        await venue.RestartGatewayAsync();
        await venue.RunAsync($"cancel by=BRK id=7\norder by=BRK2 id=1 series={Call} side=sell qty=2");

        venue.LogOn(copy);

        copy.Expect("150=4|43=Y|37=7|448=BRK|38=10|44=2.1", "150=0|448=BRK2", "150=F|448=BRK2", "150=F|448=SPEC|37=NONE|151=98");
    }

    [Fact]
    public async Task A_drop_copy_tells_of_all_the_members_orders_and_of_no_one_elses()
    {
        await using var venue = await Venue.StartAsync($"""
            order by=BRK id=7 series={Call} side=buy qty=10 price=2.10
            order by=BRK2 id=1 series={Call} side=sell qty=4 price=2.10
            """);
        var (copy, staff, broker) = (venue.LogOn("BRK", "ANTE-COPY"), venue.LogOn("OFF", "ANTE-COPY"), venue.LogOn("BRK"));

        await venue.RunAsync($"order by=BRK2 id=2 series={Call} side=sell qty=6 price=2.10");
        broker.Buy("a", 5, "1.00");
        broker.Cancel("b", "a");
        var cancelled = broker.Expect("150=0", "150=4");
        await venue.RunAsync($"order by=BRK id=8 series={Call} side=buy qty=1 price=1.00 ref=\"x\\u000135=5\"");

        copy.Expect(
            "150=F|37=7|39=2|38=10|14=10|797=Y|448=BRK|452=1", "150=0|11=a", $"150=4|11=b|41=a|17={cancelled[17]}", "37=8|11=x?35=5");
        staff.Expect("150=0|448=BRK2", "150=F|448=BRK2", "150=F|448=BRK");
        broker.ExpectNothingMore();
        copy.Buy("c", 1, "1.00");
        copy.Expect("35=j|380=6");
    }
}
