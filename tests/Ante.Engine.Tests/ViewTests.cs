using Ante.Engine.Allocation;

namespace Ante.Engine.Tests;

public class ViewTests
{
    private readonly Floor _floor = new();

    [Fact]
    public void A_series_shows_bids_then_offers_best_and_oldest_first_and_then_what_waits()
    {
        _floor.Send("""
            09:31:00 order by=BRK id=1 side=sell qty=1 price=2.40
            order by=BRK id=2 side=buy qty=2 price=2.10
            order by=BRK id=3 side=buy qty=3 price=1.90
            order by=BRK id=4 side=buy qty=4 price=2.00
            order by=BRK id=5 side=buy qty=5 stop=3.00
            """);

        var view = Floor.EventsOf(events => _floor.Exchange.Views.Series(Floor.Call, events));

        Assert.Equal(
            [(0UL, Place.Quote), (4, Place.Book), (3, Place.Book), (0, Place.Quote), (1, Place.Book), (2, Place.Parked), (5, Place.Stop)],
            view.OfType<Resting>().Select(row => (row.Id, row.Place)));
        Assert.Equal(_floor.Exchange.NextDeadline, Assert.Single(view.OfType<PendingTimer>()).Deadline);
        Assert.Equal(54, _floor.Exchange.Views.DepthAt(Floor.Call, Side.Buy, 2.00m));
        Assert.Equal(0, _floor.Exchange.Views.DepthAt(Floor.Call, Side.Buy, 1.95m));
        Assert.Equal(2UL, Assert.Single(Floor.EventsOf(events => _floor.Exchange.Views.Parked("XYZ", events)).OfType<Resting>()).Id);
    }

    [Theory]
    [InlineData(1, "", "")]
    [InlineData(2, "BettersQuote", "Size")]
    public void The_display_book_says_why_each_order_was_parked_also_after_a_snapshot(int rulesVersion, string first, string second)
    {
        var floor = new Floor(rulesVersion: rulesVersion);
        floor.Send("""
            09:31:00 order by=BRK id=1 side=buy qty=2 price=2.10
            order by=BRK id=2 side=buy qty=500
            """);
        using var snapshot = new MemoryStream();
        floor.Exchange.Save(snapshot);
        snapshot.Position = 0;

        foreach (var exchange in (Exchange[])[floor.Exchange, Exchange.Load(snapshot)])
        {
            var rows = Floor.EventsOf(events => exchange.Views.Parked("XYZ", events)).OfType<Resting>();
            Assert.Equal([first, second], rows.Select(row => row.Reason.ToString()));
        }
    }

    [Fact]
    public void A_view_gives_the_open_contracts_of_each_leg_of_a_complex_order_after_its_rows()
    {
        _floor.Send($"""
            quote by=SPEC series={Floor.Put} bid=1.00 bid-size=50 ask=1.20 ask-size=50
            rotate series={Floor.Put}
            complex-order by=FB id=7 qty=10 price=-0.10 legs={Floor.Call}:buy:1,{Floor.Put}:sell:2
            crowd-order by=FB id=8 side=buy qty=5 price=2.10
            crowd-answer by=T1 member=FB id=7 qty=4 price=-0.10
            complex-trade by=SPEC member=FB id=7 prices=2.10,1.10
            """);
        IEvent[] legs =
            [new Announced("FB", 7, Floor.Call, Side.Buy, 6, -0.10m, 2), new Announced("FB", 7, Floor.Put, Side.Sell, 12, -0.10m, 2)];

        Assert.Equal(legs, AfterRows(Floor.EventsOf(events => _floor.Exchange.Views.Series(Floor.Call, events))));
        Assert.Equal(legs, AfterRows(Floor.EventsOf(events => _floor.Exchange.Views.Member("FB", events))));

        static List<IEvent> AfterRows(List<IEvent> view) => view[(view.FindLastIndex(row => row is Resting) + 1)..];
    }

    [Fact]
    public void A_trace_shows_everyone_at_the_price_and_changes_no_event()
    {
        const string orders = """
            quote by=T1 bid=2.00 bid-size=100 ask=2.25 ask-size=10
            order by=BRK id=1 side=buy qty=90 price=2.00 account=broker-dealer
            order by=BRK id=2 side=buy qty=10 price=2.00 account=competing-mm
            order by=BRK id=3 side=buy qty=10 price=2.00
            order by=BRK id=4 side=sell qty=51
            """;
        _floor.Exchange.Trace = [];

        Assert.Equal(new Floor().Send(orders), _floor.Send(orders));

        var allocation = Assert.Single(_floor.Exchange.Trace);
        Assert.Equal([10, 16, 13, 12, 0], allocation.Interests.Select(interest => interest.Filled.Contracts));
        Assert.Equal(
            [
                (AllocationStep.InTurn, 10L), (AllocationStep.SpecialistShare, 11), (AllocationStep.SpecialistPercent, 16),
                (AllocationStep.Entitlement, 16), (AllocationStep.Share, 12), (AllocationStep.Share, 12), (AllocationStep.Spare, 1),
            ],
            allocation.Steps.Select(step => (step.Step, step.Result)));
    }
}
