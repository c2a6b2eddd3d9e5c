namespace Ante.Gateway.Tests;

public sealed class SessionTests
{
    [Fact]
    public async Task A_fill_that_was_missed_comes_by_resend_after_both_servers_have_restarted()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.LogOn("BRK");
        broker.Buy("a", 10, "2.10");
        broker.Expect("150=0");
        broker.Dispose();
        await venue.WaitForLogAsync("is gone");

        await venue.RunAsync($"order by=BRK2 id=1 series={Call} side=sell qty=4 price=2.10");
        await venue.RestartGatewayAsync();
        await venue.Daemon.RestartAsync();
        venue.LogOn(broker).Has("34=4");
        broker.Expect("150=F|43=Y|34=3|11=a|14=4");

        broker.Cancel("b", "a");
        broker.Expect("150=4|41=a|14=4");
    }

    [Fact]
    public async Task A_fill_that_was_missed_comes_as_a_new_message_after_a_reset()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.LogOn("BRK");
        broker.Buy("a", 10, "2.10");
        broker.Send("5", "", isLost: true);
        broker.Expect("150=0");
        broker.Dispose();
        await venue.WaitForLogAsync("is gone");
        await venue.RunAsync($"order by=BRK2 id=1 series={Call} side=sell qty=4 price=2.10");

        // A client that has lost its numbers is refused first, which must not use up the report.
        (broker.NextOut, broker.NextIn) = (1, 1);
        broker.LogOn(venue.Gateway.Address)!.Has("35=5|58=MsgSeqNum too low*");
        venue.LogOn(broker, reset: true);

        broker.Expect("150=F|43=|34=2|11=a");
    }

    [Fact]
    public async Task A_resend_repeats_reports_and_fills_the_gaps_of_market_data_and_session_messages()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.LogOn("BRK");
        broker.Buy("a", 1, "1.00");
        var first = broker.Expect("150=0");
        broker.Send("V", $"262=m|263=0|264=1|267=1|269=0|146=1|55={Call}");
        broker.Expect("35=W");
        broker.Send("1", "112=t");
        broker.Cancel("b", "a");
        broker.Expect("35=0|112=t", "150=4");

        broker.Send("2", "7=1|16=0");

        broker.Read()!.Has("35=4|34=1|123=Y|36=2");
        broker.Read()!.Has($"35=8|34=2|43=Y|17={first[17]}|122={first[52]}");
        broker.Read()!.Has("35=4|34=3|36=5");
        broker.Read()!.Has("35=8|34=5|43=Y|150=4");
    }

    [Fact]
    public async Task Lost_and_garbled_orders_are_asked_for_and_entered_once_in_order()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.LogOn("BRK");
        broker.Send("D", Limit("lost", 1, 1, "1.00"), isLost: true);
        broker.Send("D", Limit("garbled", 1, 1, "1.00"), isLost: true);
        var garbled = broker.Frame("D", 3, Limit("garbled", 1, 1, "1.00"));
        garbled[^12] ^= 1;
        broker.Write(garbled);

        broker.Buy("third", 1, "1.00");

        broker.Expect("150=0|11=lost", "150=0|11=garbled", "150=0|11=third");
        broker.ExpectNothingMore();
    }

    [Fact]
    public async Task A_message_that_is_whole_but_cannot_be_read_is_rejected_and_holds_nothing_up()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.LogOn("BRK");

        foreach (var nonsense in (string[])["no tag", "x=1", "99999999999=1", "=1", "213=no length"])
        {
            broker.Buy("a", 1, "1.00", nonsense);
            broker.Expect($"35=3|45={broker.NextOut - 1}");
        }

        broker.ExpectNothingMore();
    }

    [Fact]
    public async Task A_Logout_after_a_gap_does_not_pass_over_the_missing_order()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.LogOn("BRK");
        broker.Send("D", Limit("lost", 1, 1, "1.00"), isLost: true);
        broker.Send("5", "");
        broker.Expect("35=5");

        venue.LogOn(broker);

        broker.Expect("150=0|11=lost");
    }

    [Fact]
    public async Task A_gap_fill_over_messages_already_taken_is_ignored_but_a_reset_to_a_lower_number_is_rejected()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.LogOn("BRK");
        broker.Send("0", "");

        broker.Write(broker.Frame("4", 1, $"43=Y|122={FixClient.Now}|123=Y|36=2"));
        broker.Buy("a", 1, "1.00");
        broker.Expect("150=0|11=a");

        broker.Write(broker.Frame("4", broker.NextOut, "36=2"));
        broker.Expect("35=3|372=4|373=5");
    }

    [Fact]
    public async Task A_session_outlasts_a_restart_of_its_daemon()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.LogOn("BRK");
        await venue.Daemon.Daemon.DisposeAsync();

        broker.Buy("a", 1, "2.20");
        await venue.Daemon.RestartAsync();

        broker.Expect("150=0|11=a", "150=F");
        broker.ExpectNothingMore();
    }

    [Fact]
    public async Task After_a_long_outage_an_order_that_never_arrived_is_refused_as_stale_and_a_cancel_still_goes()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.LogOn("BRK");
        broker.Buy("old", 1, "1.00");
        broker.Expect("150=0");
        await venue.Daemon.Daemon.DisposeAsync();
        broker.Buy("a", 1, "2.20");
        broker.Cancel("b", "old");
        broker.Send("5", "");
        broker.Expect("35=5");
        Assert.Null(broker.LogOn(venue.Gateway.Address));

        await venue.RestartGatewayAsync(options => options with { OutageTimeout = TimeSpan.Zero });
        await venue.Daemon.RestartAsync();
        venue.LogOn(broker);
        broker.Expect("150=8|11=a|103=8|58=stale*", "150=4|11=b");

        await venue.Daemon.Daemon.DisposeAsync();
        broker.Expect("35=5|58=the exchange has ended the session*");
    }

    [Fact]
    public async Task A_greatest_age_also_holds_for_a_quote_that_an_earlier_connection_could_not_deliver()
    {
        await using var venue = await Venue.StartAsync(configure: options => options with { MaxOrderAge = TimeSpan.FromSeconds(1) });
        var maker = venue.LogOn("MM");
        await venue.Daemon.Daemon.DisposeAsync();
        maker.Quote("q", "2.05", "2.15");
        maker.Send("5", "");
        maker.Expect("35=5");

        await Task.WhenAll(venue.WaitForLogAsync("is gone"), Task.Delay(TimeSpan.FromSeconds(1.1)));
        await venue.RestartGatewayAsync();
        await venue.Daemon.RestartAsync();
        venue.LogOn(maker);

        maker.Expect("35=AI|117=q|297=5|58=stale: the exchange*");
    }

    [Fact]
    public async Task A_silent_client_gets_a_heartbeat_and_a_test_request_and_is_dropped()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.ClientOf("BRK");
        broker.LogOn(venue.Gateway.Address, heartbeat: 1)!.Has("35=A|108=1");

        while (broker.Read() is { } message)
            Assert.Contains(message.Type, (string[])["0", "1"]);

        await venue.WaitForLogAsync("is gone");
    }

    [Fact]
    public async Task A_gateway_that_stops_logs_its_clients_out()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.LogOn("BRK");

        var restarting = venue.RestartGatewayAsync();
        broker.Expect("35=5|58=the gateway is stopping");
        broker.Send("5", "");
        await restarting;

        venue.LogOn(broker).Has("34=3");
    }

    [Fact]
    public async Task A_damaged_session_file_is_named_and_left_alone()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.LogOn("BRK");
        broker.ExpectNothingMore();
        broker.Dispose();
        await venue.RestartGatewayAsync();
        var path = Directory.GetFiles(venue.Store, "*.log", SearchOption.AllDirectories).Single();
        var bytes = File.ReadAllBytes(path);
        bytes[20] ^= 1;
        File.WriteAllBytes(path, bytes);

        broker.LogOn(venue.Gateway.Address, reset: true)!.Has("35=5|58=the exchange is not available*");

        await venue.WaitForLogAsync($"{path} is damaged at byte 0");
        Assert.Equal(bytes, File.ReadAllBytes(path));
    }
}
