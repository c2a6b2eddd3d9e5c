namespace Ante.Gateway.Tests;

/// <summary>The client checks every message against FIX44.xml.</summary>
public sealed class PositionTests
{
    private const string Ask = "724=0|581=1|715=20260105|60=20260105-15:00:00";

    [Fact]
    public async Task A_request_counts_the_orders_before_it_and_follows_the_position_through_expiry()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.LogOn("BRK");
        broker.Send("AN", $"710=none|1=main|{Ask}");
        broker.Expect("35=AO|710=none|727=0|728=2|729=0|448=BRK|1=main|581=1");

        broker.Send("D", $"11=a|55={Call}|54=1|38=10|40=1|60=20260105-15:00:00");
        broker.Send("D", $"11=b|55={Call}|54=2|38=4|40=1|60=20260105-15:00:00");
        broker.Send("AN", $"710=p|1=main|{Ask}");
        broker.Expect("11=a|150=0", "11=a|150=F", "11=b|150=0", "11=b|150=F", "35=AO|710=p|727=1|728=0|729=0");
        var report = broker.Next()!.ToString();
        Assert.Contains($"|715=20260105|453=1|448=BRK|447=D|452=1|1=customer|581=1|55={Call}|", report);
        Assert.Contains(
            "|730=2.1|731=2|734=2.2|702=1|703=TOT|704=6|705=0|753=3|707=PREM|708=1320.00|707=CASH|708=-80.00|707=FMTM|708=-60.00|", report);
        Assert.Matches(@"\|58=underlying=50.00 iv=0\.\d+ delta=\d+\.\d+ gamma=\S+ theta=-\S+ vega=", report);

        await venue.RunAsync("underlying class=XYZ state=open price=53\nstart-day date=2027-01-19");
        broker.Send("AN", $"710=q|1=customer|55=XYZ|{Ask}");
        broker.Expect("35=AO|727=1", "35=AP|715=20270119|730=3|731=1|704=0|705=0|58=underlying=53.00 expired-qty=6");

        await venue.RunAsync("start-day date=2027-01-26");
        broker.Send("AN", $"710=r|1=main|{Ask}");
        broker.Expect("35=AO|727=1");
        Assert.Matches(@"\|55=\[N/A]\|.*\|707=CASH\|708=400.00\|", broker.Next()!.ToString());
    }

    [Fact]
    public async Task A_member_gets_only_its_own_and_what_cannot_be_done_is_refused_with_its_cause()
    {
        await using var venue = await Venue.StartAsync($"order by=BRK id=1 series={Call} side=buy qty=10");
        var (other, official) = (venue.LogOn("BRK2"), venue.LogOn("OFF"));
        other.Send("AN", $"710=a|453=1|448=BRK|447=D|452=1|1=x|{Ask}");
        other.Expect("35=AO|727=0|728=2|448=BRK2");

        (string Fields, string[] Answers)[] cases =
        [
            ("1=x", ["35=AO|727=2", "448=BRK|704=10", "448=SPEC|1=market-maker|581=3|705=10"]),
            ("453=1|448=SPEC|447=D|452=1|1=x", ["35=AO|727=1|448=SPEC", "448=SPEC"]),
            ($"1=customer|55={Call}", ["35=AO|727=1", "448=BRK"]),
            ($"1=x|55={Put}", ["35=AO|728=2"]),
            ("1=x|55=ABC", ["35=AO|728=2"]),
            ("453=1|448=NOBODY|447=D|452=1|1=x", ["728=1|729=2|58=NOBODY is not a member"]),
            ("1=x|55=XYZ|202=50", ["728=1|729=2|58=unknown-series*"]),
            ("263=1|1=x", ["728=4|729=2|58=SubscriptionRequestType (263) must be 0"]),
        ];
        foreach (var (fields, answers) in cases)
        {
            official.Send("AN", $"710=b|{fields}|{Ask}");
            official.Expect(answers);
        }

        official.Send("AN", $"710=c|1=x|{Ask.Replace("724=0", "724=1", StringComparison.Ordinal)}");
        official.Expect("728=4|729=2");
    }

    [Fact]
    public async Task Requests_wait_for_a_daemon_that_is_down_up_to_a_limit_and_the_session_goes_on()
    {
        await using var venue = await Venue.StartAsync($"order by=BRK id=1 series={Call} side=buy qty=10");
        var broker = venue.LogOn("BRK");
        await venue.Daemon.Daemon.DisposeAsync();

        for (var id = 1; id <= 17; id++)
            broker.Send("AN", $"710={id}|1=x|{Ask}");
        broker.Expect("35=AO|710=17|728=99|729=2");
        await venue.Daemon.RestartAsync();

        for (var id = 1; id <= 16; id++)
            broker.Expect($"35=AO|710={id}|727=1", $"35=AP|710={id}|704=10");
    }
}
