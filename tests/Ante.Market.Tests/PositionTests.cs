using Ante.Messages.Scripts;
using Ante.Recording;

namespace Ante.Market.Tests;

public sealed class PositionTests
{
    private const string Call = "XYZ270115C00050000";
    private const string Put = "XYZ270115P00050000";

    private readonly RecordedExchange _state = new();
    private readonly TradeLookup _trades = new();
    private ulong _lastId;

    public PositionTests() => Play($"""
        start-day date=2027-01-04
        class id=XYZ matching=price-time tick=penny close=off
        series id={Call}
        series id={Put}
        member id=A role=broker
        member id=B role=broker
        member id=OFF role=official
        underlying class=XYZ state=open
        rotate class=XYZ
        """);

    [Fact]
    public void Buying_averages_the_price_and_selling_realizes_against_that_average()
    {
        Trade(10, 2.00m);
        Trade(10, 3.00m);
        Trade(-5, 4.00m);
        Rest(2.90m, 3.15m);

        Assert.Equal("15 at 2.50, cost 3750.00, mark 3.025: 750.00 and 787.50", Line("A"));
        Assert.Equal("-15 at 2.50, cost -3750.00, mark 3.025: -750.00 and -787.50", Line("B"));
    }

    [Fact]
    public void A_fill_through_zero_closes_the_position_and_opens_another_at_its_own_price()
    {
        Trade(10, 2.00m);
        Trade(-14, 2.50m);
        Assert.Equal("-4 at 2.50, cost -1000.00, mark 2.50: 500.00 and 0.00", Line("A"));

        Trade(4, 2.60m);
        Assert.Equal("0 at 0, cost 0.00, mark 2.60: 460.00 and 0.00", Line("A"));
    }

    [Fact]
    public void An_average_that_does_not_divide_loses_no_cent()
    {
        Trade(1, 1.00m);
        Trade(2, 1.01m);
        Trade(-1, 1.01m);
        Assert.Equal("2 at 1.0067, cost 201.33, mark 1.01: 0.33 and 0.67", Line("A"));

        Trade(-2, 1.01m);
        Assert.Equal("0 at 0, cost 0.00, mark 1.01: 1.00 and 0.00", Line("A"));
    }

    [Fact]
    public void Amounts_beyond_64_bits_are_exact()
    {
        for (var i = 0; i < 10_000; i++)
            Trade(1_000_000, 100_000m);
        Trade(-1, 99_999.95m);

        Assert.Equal("9999999999 at 100000.00, cost 99999999990000000.00, mark 99999.95: -5.00 and -49999999995.00", Line("A"));
    }

    [Fact]
    public void A_correction_gives_what_the_corrected_fills_would_have_in_the_fills_own_account()
    {
        Trade(10, 2.00m, "broker-dealer");
        Trade(50, 9.00m);
        Trade(10, 3.00m, "broker-dealer");
        Trade(-5, 4.00m, "broker-dealer");

        Play("adjust by=OFF trade=1 new-price=1.00");
        Assert.Equal("15 at 2.00, cost 3000.00, mark 4.00: 1000.00 and 3000.00", Line("A", Account.BrokerDealer));
        Play("bust by=OFF trade=1");
        Assert.Equal("5 at 3.00, cost 1500.00, mark 4.00: 500.00 and 500.00", Line("A", Account.BrokerDealer));
        Assert.Equal("50 at 9.00, cost 45000.00, mark 4.00: 0.00 and -25000.00", Line("A"));
    }

    [Fact]
    public void A_fill_that_is_no_longer_remembered_is_corrected_as_a_trade_of_today_with_the_same_total()
    {
        Trade(10, 2.00m, "broker-dealer");
        Trade(10, 3.00m, "broker-dealer");
        for (var i = 0; i < FillHistory.Limit; i++)
            Trade(1, 1.00m, series: Put);

        Play("adjust by=OFF trade=2 new-price=2.90");
        Assert.Equal("20 at 2.50, cost 5000.00, mark 2.90: 100.00 and 800.00", Line("A", Account.BrokerDealer));
        Play("bust by=OFF trade=1");
        Assert.Equal("10 at 2.50, cost 2500.00, mark 2.90: -400.00 and 400.00", Line("A", Account.BrokerDealer));
    }

    [Fact]
    public void Without_a_middle_the_mark_is_the_last_middle_or_trade_within_the_side_that_is_left()
    {
        Trade(1, 2.00m);
        Rest(2.10m, 2.30m);
        Play("cancel by=B id=3");
        Assert.Equal(2.20m, Held("A").Mark);

        Play($"order by=B id=50 series={Call} side=sell qty=1 price=2.15");
        Assert.Equal(2.15m, Held("A").Mark);

        Play("start-day date=2027-01-05");
        Assert.Equal(2.20m, Held("A").Mark);
    }

    [Fact]
    public void A_busted_trade_does_not_stay_the_mark()
    {
        Trade(1, 2.00m);
        Rest(2.10m, 2.30m);
        Play("cancel by=B id=3\ncancel by=B id=4");
        Trade(1, 205m);
        Play("bust by=OFF trade=2");

        Assert.Equal("1 at 2.00, cost 200.00, mark 2.20: 0.00 and 20.00", Line("A"));
    }

    [Theory]
    [InlineData("53.25", "2250.00", "-1000.00")]
    [InlineData("50.01", "-990.00", "-1000.00")]
    [InlineData("50.0099", "-1000.00", "-1000.00")]
    [InlineData("49.99", "-1000.00", "-990.00")]
    [InlineData(null, "-1000.00", "-1000.00")]
    public void At_expiry_what_is_in_the_money_by_a_cent_settles_against_the_last_price_of_any_day(string? last, string call, string put)
    {
        Trade(10, 1.00m);
        Trade(10, 1.00m, series: Put);
        Play($"underlying class=XYZ state=open {(last is null ? "" : $"price={last}")}");
        Play("start-day date=2027-01-15\nunderlying class=XYZ state=open");
        Assert.False(Held("A").ExpiredQty.HasValue);

        Play("start-day date=2027-01-19\nunderlying class=XYZ state=open price=70");

        Assert.Equal([$"0 10 {call}", $"0 10 {put}"], _state.Positions.Of("A").Select(it => $"{it.Qty} {it.ExpiredQty} {it.Realized}"));
    }

    [Fact]
    public void A_series_whose_root_is_not_its_class_settles_against_its_class()
    {
        Play("series id=XYZW270115C00050000 class=XYZ\nrotate class=XYZ\nunderlying class=XYZ state=open price=52");
        Trade(1, 1.00m, series: "XYZW270115C00050000");
        Play("start-day date=2027-01-19");

        Assert.Equal(100m, _state.Positions.Of("A").Single().Realized.Dollars);
    }

    [Fact]
    public void A_settled_series_can_be_corrected_for_a_week_and_is_then_added_to_one_row()
    {
        Trade(10, 1.00m);
        Trade(5, 2.00m);
        Trade(1, 3.00m, series: Put);
        Play("underlying class=XYZ state=open price=53\nstart-day date=2027-01-19\nstart-day date=2027-01-25\nbust by=OFF trade=2");
        Assert.Equal("0 at 0, cost 0.00, mark 3.00: 2000.00 and 0.00", Line("A"));

        Play("start-day date=2027-01-26\nbust by=OFF trade=1");

        Assert.Equal([default(Position) with { Member = "A", Realized = new Money(170_000) }], _state.Positions.Of("A"));
    }

    [Fact]
    public void Counting_allocates_nothing_once_the_positions_and_the_history_are_there()
    {
        var (commands, events) = (new CommandBuffer(), new EventBuffer(16 << 20));
        for (var id = 1UL; id <= FillHistory.Limit; id++)
        {
            commands.Add(new Order(id, Call, id % 3 == 0 ? Side.Buy : Side.Sell, 3, new Price(2 + (id % 7 / 100m))), by: "A");
            commands.Add(new Order(id, Call, id % 3 == 0 ? Side.Sell : Side.Buy, 3, new Price(2 + (id % 7 / 100m))), by: "B");
        }

        _state.Apply(commands.Bytes, events);
        events.Clear();
        _state.ApplyWithoutDigest(commands.Bytes, events, int.MaxValue);
        var (before, allocated) = (Held("A").Qty, GC.GetAllocatedBytesForCurrentThread());
        _state.CountPositions(events.Bytes);
        _state.CountPositions(events.Bytes);

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - allocated);
        Assert.Equal(before + before, Held("A").Qty);
    }

    /// <summary>A buys from B, or sells for a negative quantity.</summary>
    private void Trade(long qty, decimal price, string account = "customer", string series = Call)
    {
        var (commands, side) = (new CommandBuffer(), qty > 0 ? Side.Buy : Side.Sell);
        var order = new Order(++_lastId, series, side, Math.Abs(qty), new Price(price));
        commands.Add(order with { Side = side == Side.Buy ? Side.Sell : Side.Buy }, by: "B");
        commands.Add(order with { Id = ++_lastId, Account = account == "customer" ? Account.Customer : Account.BrokerDealer }, by: "A");
        Play(commands);
    }

    private void Rest(decimal bid, decimal ask) => Play(FormattableString.Invariant($"""
        order by=B id={++_lastId} series={Call} side=buy qty=1 price={bid}
        order by=B id={++_lastId} series={Call} side=sell qty=1 price={ask}
        """));

    private void Play(string script) => Play(Script.Parse(script).Commands);

    private void Play(CommandBuffer commands)
    {
        foreach (var command in commands)
        {
            var events = new EventBuffer(1024);
            _state.Apply(_trades.Complete(command).Bytes, events);
            _trades.Observe(events.Bytes);
            foreach (var record in events)
                Assert.False(record.Kind == EventKind.Rejected, record.Kind == EventKind.Rejected ? record.ToString() : "");
        }
    }

    private Position Held(Name member, Account account = Account.Customer) => _state.Positions.Find(member, account, Call)!.Value;

    private string Line(Name member, Account account = Account.Customer) => Held(member, account) is var it
        ? $"{it.Qty} at {it.AvgPrice}, cost {it.Cost}, mark {it.Mark}: {it.Realized} and {it.Unrealized}"
        : "";
}
