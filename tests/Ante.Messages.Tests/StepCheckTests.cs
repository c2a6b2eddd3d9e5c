using Ante.Messages.Scripts;

namespace Ante.Messages.Tests;

public sealed class StepCheckTests
{
    private static readonly EventBuffer TwoTrades = new EventBuffer()
        .With(new Trade(1, Scripted.Call, 2.20m, 5, TradeCondition.Regular))
        .With(new Trade(2, Scripted.Call, 2.20m, 7, TradeCondition.Regular));

    private static readonly EventBuffer Rejection = new EventBuffer().With(new Rejected("BRK", RejectReason.OffTick, CommandKind.Order));

    [Theory]
    [InlineData("", true)]
    [InlineData("> trade qty=7\n> trade qty=5", true)]
    [InlineData("> trade price=2.2\n> trade qty=5", true)]
    [InlineData("> none parked\n> none trade qty=6", true)]
    [InlineData("> trade qty=5", false)]
    [InlineData("> trade qty=5\n> trade qty=5", false)]
    [InlineData("> trade\n> trade\n> trade", false)]
    [InlineData("> none trade", false)]
    [InlineData("> parked", false)]
    public void Lines_match_the_events_of_their_kind_one_to_one_in_any_order(string lines, bool isMet) =>
        Assert.Equal(isMet, Miss(lines, TwoTrades) is null);

    [Theory]
    [InlineData("", false)]
    [InlineData("> rejected reason=too-wide", false)]
    [InlineData("> rejected reason=off-tick", true)]
    public void A_rejection_must_be_expected(string lines, bool isMet) => Assert.Equal(isMet, Miss(lines, Rejection) is null);

    [Fact]
    public void A_miss_shows_what_is_missing_and_what_came_instead() => Assert.Equal(
        """
        script:1: tick
          missing     trade qty=6  (line 3)
          unexpected  trade trade=2 series=XYZ270115C00050000 price=2.20 qty=7 condition=regular
          also gave   trade trade=1 series=XYZ270115C00050000 price=2.20 qty=5 condition=regular
        """,
        Miss("> trade qty=5\n> trade qty=6", TwoTrades));

    private static string? Miss(string lines, EventBuffer events)
    {
        var script = Script.Parse($"tick\n{lines}");
        return StepCheck.Miss(script.Steps[0], script[script.Steps[0]], events.Bytes);
    }
}
