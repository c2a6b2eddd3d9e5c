namespace Ante.Gateway.Tests;

/// <summary>Session-level test cases 1S, 2S, 9 and 16, and what else a Logon can say.</summary>
public sealed class LogonTests
{
    [Theory]
    [InlineData("FIX.4.2", "98=0", "BeginString (8) must be FIX.4.4, not FIX.4.2")]
    [InlineData("FIXT.1.1", "98=0|1137=9", "BeginString (8) must be FIX.4.4, not FIXT.1.1")]
    [InlineData("FIX.4.4", "98=1", "EncryptMethod (98) must be 0*")]
    [InlineData("FIX.4.4", "98=0|55=X", "Tag not defined for this message type: 55")]
    public async Task A_Logon_that_is_not_valid_gets_a_Logout_with_the_cause_in_its_own_version(string version, string fields, string cause)
    {
        await using var venue = await Venue.StartAsync();
        var (user, password) = venue.Daemon.LoginOf("BRK");
        using var client = new FixClient(user, password) { Validates = version == "FIX.4.4" };
        client.Connect(venue.Gateway.Address);

        client.Write(FixText.Frame($"35=A|49={user}|56=ANTE|34=1|52={FixClient.Now}|108=30|553={user}|554={password}|{fields}", version));

        Assert.StartsWith($"8={version}|", client.Expect($"35=5|58={cause}").ToString());
        Assert.Null(client.Next());
    }

    [Fact]
    public async Task A_first_message_that_is_not_a_Logon_gets_no_answer()
    {
        await using var venue = await Venue.StartAsync();
        var client = venue.ClientOf("BRK");
        client.Connect(venue.Gateway.Address);

        client.Send("0", "");

        Assert.Null(client.Next());
        await venue.WaitForLogAsync("the first message is not a Logon");
    }

    [Fact]
    public async Task A_Logon_with_too_high_a_number_is_taken_and_one_with_too_low_a_number_is_not()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.ClientOf("BRK");
        broker.Send("0", "", isLost: true);
        broker.Send("D", Limit("queued", 1, 1, "1.00"), isLost: true);

        venue.LogOn(broker);
        broker.Expect("150=0|11=queued");
        broker.ExpectNothingMore();
        broker.NextOut = 2;

        broker.LogOn(venue.Gateway.Address)!.Has("35=5|58=MsgSeqNum too low, expecting 5 but received 2");
    }

    [Fact]
    public async Task On_a_later_date_a_low_number_starts_the_numbers_again_and_one_near_the_old_ones_does_not()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.ClientOf("BRK");
        (int DaysAgo, int Number, string Answer)[] cases =
        [
            (1, 1, "35=A|34=1|141="), (3, 2, "35=A|34=2"), (1, 50, "35=A|34=2"), (1, 100, "35=A|34=200"),
            (1, 51, "35=5|58=MsgSeqNum too low*"), (-1, 1, "35=5|58=MsgSeqNum too low*"), (-1, 2, "35=5|58=MsgSeqNum too low*"),
        ];
        venue.LogOn(broker);

        foreach (var (daysAgo, number, answer) in cases)
        {
            await venue.RestartGatewayAsync(options =>
            {
                using var store = new SessionStore(new Journal.DiskStorage(Path.Combine(options.Store, "brk.session")));
                (store.Progress.NextIn, store.Progress.NextOut) = (100, 200);
                store.Progress.SequenceDate = DateOnly.FromDateTime(DateTime.UtcNow.AddDays(-daysAgo));
                store.Close();
                return options;
            });
            (broker.NextOut, broker.NextIn) = (number, 1);
            broker.LogOn(venue.Gateway.Address)!.Has(answer);
            broker.Dispose();
        }
    }

    [Fact]
    public async Task With_a_daily_reset_the_first_Logon_after_its_time_starts_the_numbers_again_whatever_its_own()
    {
        var rollsAt = DateTime.UtcNow.AddSeconds(30);
        await using var venue = await Venue.StartAsync(configure: options => options with { DailyReset = TimeOnly.FromDateTime(rollsAt) });
        var (broker, (user, password)) = (venue.ClientOf("BRK"), venue.Daemon.LoginOf("BRK"));

        LogOn(number: 1, secondsAfter: -2).Has("35=A|34=1");
        LogOn(number: 2, secondsAfter: -1).Has("35=A|34=2");
        LogOn(number: 3, secondsAfter: -1).Has("35=A|34=3");
        LogOn(number: 900, secondsAfter: 1).Has("35=A|34=2");
        broker.Read()!.Has("35=2|34=3|7=1");
        LogOn(number: 901, secondsAfter: 2).Has("35=A|34=4");

        FixText LogOn(int number, int secondsAfter)
        {
            var sent = rollsAt.AddSeconds(secondsAfter).ToString("yyyyMMdd-HH:mm:ss", System.Globalization.CultureInfo.InvariantCulture);
            broker.Connect(venue.Gateway.Address);
            broker.Write(FixText.Frame($"35=A|49={user}|56=ANTE|34={number}|52={sent}|98=0|108=300|553={user}|554={password}"));
            return broker.Read()!;
        }
    }

    [Fact]
    public async Task With_NextExpectedMsgSeqNum_each_side_resends_without_being_asked()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.LogOn("BRK");
        broker.Buy("a", 1, "1.00");
        broker.Expect("150=0|34=2");

        LogOn(number: 4, expected: 2);
        broker.Read()!.Has("35=A|34=3|789=3");
        broker.Read()!.Has("35=8|34=2|43=Y|11=a");
        broker.Read()!.Has("35=4|34=3|36=4");
        broker.Write(broker.Frame("1", 3, $"43=Y|122={FixClient.Now}|112=missed"));
        broker.Read()!.Has("35=0|34=4|112=missed");

        LogOn(number: 5, expected: 5);
        broker.Read()!.Has("35=A|34=5|789=6");
        broker.Write(broker.Frame("1", 6, "112=next"));
        broker.Read()!.Has("35=0|34=6|112=next");

        LogOn(number: 7, expected: 9);
        broker.Read()!.Has("35=5|58=NextExpectedMsgSeqNum (789) is 9, but the next message is 7");

        void LogOn(int number, int expected)
        {
            var (user, password) = venue.Daemon.LoginOf("BRK");
            broker.Connect(venue.Gateway.Address);
            broker.Write(broker.Frame("A", number, $"98=0|108=300|789={expected}|553={user}|554={password}"));
        }
    }

    [Fact]
    public async Task A_Logons_SubIDs_come_back_on_every_message_that_has_none_of_its_own()
    {
        await using var venue = await Venue.StartAsync();
        var (broker, (user, password)) = (venue.ClientOf("BRK"), venue.Daemon.LoginOf("BRK"));
        broker.Connect(venue.Gateway.Address);

        broker.Send("A", $"50=firm|57=PROD|98=0|108=300|553={user}|554={password}");
        broker.Send("D", Limit("a", 1, 1, "1.00"));
        broker.Send("D", $"50=desk|{Limit("b", 1, 1, "2.10")}");
        broker.Expect("35=A|57=firm|50=PROD", "11=a|57=firm|50=PROD", "11=b|57=desk|50=");
        await venue.RunAsync($"order by=BRK2 id=1 series={Call} side=sell qty=1");
        broker.Expect("150=F|11=b|57=desk");
        broker.Send("V", $"50=screen|262=m|263=0|264=1|267=1|269=0|146=1|55={Call}");
        broker.Expect("35=W|57=screen");
        broker.Send("F", $"50=risk|11=c|41=a|55={Call}|54=1|60={FixClient.Now}");
        broker.Send("2", "7=1|16=1");

        Assert.Equal(["4 firm", "8 risk"], new[] { broker.Read()!, broker.Read()! }.Select(it => $"{it.Type} {it[57]}").Order());
    }

    [Fact]
    public async Task A_gap_that_is_not_filled_is_asked_for_again()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.ClientOf("BRK");
        broker.LogOn(venue.Gateway.Address, heartbeat: 2);

        for (var (number, requests) = (3, 0); requests < 2; number++)
        {
            broker.Write(broker.Frame("0", number, ""));
            requests += broker.Read() is { Type: "2" } request && request[7] == "2" ? 1 : 0;
        }
    }
}
