using System.Globalization;

namespace Ante.Gateway.Tests;

/// <summary>Orders that are sent again, or long after they were made.</summary>
public sealed class LateOrderTests
{
    private static string HoursAgo => DateTime.UtcNow.AddHours(-6).ToString("yyyyMMdd-HH:mm:ss", CultureInfo.InvariantCulture);

    [Fact]
    public async Task What_is_resent_late_is_stale_by_either_of_its_own_times_but_a_cancel_still_goes()
    {
        await using var venue = await Venue.StartAsync();
        var maker = venue.LogOn("MM");
        var (late, order) = ($"43=Y|122={HoursAgo}", $"55={Call}|54=1|38=1|40=2|44=1.00");
        maker.Send("D", $"11=fresh|{order}|60={HoursAgo}");
        maker.Expect("150=0");

        maker.Send("D", $"{late}|11=a|{order}|60={FixClient.Now}");
        maker.Send("D", $"97=Y|11=b|{order}|60={HoursAgo}");
        maker.Send("G", $"{late}|11=c|41=fresh|{order}|60={HoursAgo}");
        maker.Send("S", $"{late}|117=q|55={Call}|132=2.05|133=2.15|134=20|135=20");
        maker.Send("q", $"{late}|11=d|530=7|60={HoursAgo}");
        maker.Send("F", $"{late}|11=e|41=fresh|55={Call}|54=1|60={HoursAgo}");
        maker.Send("S", $"{late}|117=z|55={Call}|132=0|133=0|134=0|135=0");
        maker.Send("D", $"43=Y|122={FixClient.Now}|11=f|{order}|60={FixClient.Now}");

        maker.Expect("150=8|11=a|103=8|58=stale: by tag 122*", "150=8|11=b|103=8|58=stale: by tag 60*", "35=9|11=c|58=stale*");
        maker.Expect("35=AI|297=5|58=stale*", "35=r|531=0|58=stale*", "150=4|11=e", "35=AI|117=z|297=1", "150=0|11=f");
    }

    [Fact]
    public async Task An_order_that_has_waited_behind_a_gap_can_be_stale_too()
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.LogOn("BRK");

        broker.Send("0", "", isLost: true);
        broker.Send("D", $"11=a|55={Call}|54=1|38=1|40=1|60={HoursAgo}");
        broker.Read()!.Has("35=2|7=2");
        broker.Write(broker.Frame("4", 2, "123=Y|36=3"));

        broker.Read()!.Has("150=8|103=8");
    }

    [Fact]
    public async Task With_a_greatest_age_an_order_is_stale_though_it_is_sent_for_the_first_time()
    {
        await using var venue = await Venue.StartAsync(configure: options => options with { MaxOrderAge = TimeSpan.FromHours(5) });
        var broker = venue.LogOn("BRK");

        broker.Send("D", $"11=a|55={Call}|54=1|38=1|40=1|60={HoursAgo}");
        broker.Buy("b", 1, "1.00");

        broker.Expect("150=8|103=8", "150=0");
    }

    [Theory]
    [InlineData("tick", "150=I|39=2")]
    [InlineData("start-day date=2026-01-06", "150=0|39=0|14=0")]
    public async Task After_a_reset_PossResend_names_an_order_of_today_but_not_one_of_an_earlier_day(string between, string answer)
    {
        await using var venue = await Venue.StartAsync();
        var broker = venue.LogOn("BRK");
        broker.Buy("1", 1, "2.20");
        broker.Expect("150=0", "39=2");
        await venue.RunAsync(between);

        venue.LogOn(broker, reset: true);
        broker.Send("D", $"97=Y|{Limit("1", 1, 1, "2.20")}");

        broker.Expect(answer);
    }
}
