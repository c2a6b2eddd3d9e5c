namespace Ante.Engine.Tests;

public class SteadyStateTests
{
    private const string Requote = "quote by=SPEC bid=2.00 bid-size=50 ask=2.20 ask-size=50";

    private const string Straddle = $"legs={Floor.Call}:buy:1,{Floor.Put}:buy:1";
    private const string SoldStraddle = $"legs={Floor.Put}:sell:1,{Floor.Call}:sell:1:close";

    private const string TodaysRules = $"""
        13:00:00 mass-cancel
        join by=T1 class=XYZ size=20
        halt class=XYZ
        class id=XYZ matching=price-time depth=2
        mass-quote by=SPEC class=XYZ quotes={Floor.Call}:2.00:50:2.20:50,{Floor.Put}:2.00:50:2.20:50
        order by=T1 id=20 side=sell qty=90 price=2.15 display=5 sub-account=A7 ref=reserve memo=01
        rotate class=XYZ
        quote by=T2 bid=2.15 bid-size=8 ask=0 ask-size=0
        order by=T1 id=21 side=buy qty=1
        order by=BRK id=20 side=buy qty=1 price=2.15 post-only=yes
        order by=BRK id=20 side=buy qty=9 price=2.15 tif=ioc iso=yes
        order by=BRK id=21 side=buy qty=1 stop=2.50 tif=gtd expires=TODAY
        replace by=BRK id=21 qty=2 stop=2.60 give-up=00551
        spread by=BRK id=22 qty=8 price=4.35 {Straddle}
        halt class=XYZ
        class id=XYZ matching=pro-rata
        rotate class=XYZ
        quote by=T2 bid=2.00 bid-size=8 ask=2.15 ask-size=8
        order by=BRK id=23 side=buy qty=20 directed=T2
        spread by=BRK id=24 qty=8 price=4.20 position-effect=open {Straddle}
        spread by=T2 id=20 qty=2 price=-4.10 {SoldStraddle}
        replace by=BRK id=24 qty=9 price=4.25
        quote by=T2 bid=2.00 bid-size=8 ask=2.05 ask-size=2
        mass-cancel by=BRK series={Floor.Put}
        note by=BRK ref=kept
        halt class=XYZ
        class id=XYZ matching=ante
        {Requote}
        rotate class=XYZ
        """;

    private const string EveryRule = $"""
        default series={Floor.Call}
        rules version=2
        class id=XYZ handling=manual
        class id=XYZ improve-ticks=1 improve-size=2 match-ticks=1 match-size=3 quote-cap=1000 max-qty=900 collar=5 self-trade=prevent
        emergency by=SPEC class=XYZ ticks=1 size=20
        quota orders=100 takes=10
        risk by=T2 class=XYZ trades=2 ticks=1
        mass-quote by=SPEC class=XYZ quotes={Floor.Call}:2.00:50:2.20:50,{Floor.Put}:2.00:50:2.20:50
        order by=BRK id=1 side=buy qty=90 ref=opening
        09:30:00 underlying class=XYZ state=open price=50
        rotate by=SPEC class=XYZ
        set-price by=SPEC price=2.20
        {Requote}
        join by=T1 class=XYZ size=20
        quote by=T2 bid=2.00 bid-size=30 ask=2.20 ask-size=30
        order by=BRK id=2 side=sell qty=5 price=2.20 account=broker-dealer
        order by=BRK id=3 side=buy qty=5 stop=2.20
        order by=BRK id=4 side=buy qty=40
        order by=BRK id=5 side=buy qty=2
        away bid=1.90 ask=2.15
        order by=BRK id=6 side=buy qty=3
        order by=BRK id=7 side=buy qty=20 price=2.20
        link by=SPEC member=BRK id=7
        link-fill member=BRK id=7 qty=5 price=2.15
        away bid=0 ask=0
        execute by=SPEC member=BRK id=7 qty=5 price=2.15
        release by=SPEC member=BRK id=7
        link-order id=1 side=sell qty=10 price=2.00
        order by=BRK id=8 side=buy qty=100 price=2.20 tif=fok
        order by=BRK id=9 side=buy qty=901
        mass-cancel by=BRK
        unquote by=T1 class=XYZ
        unquote by=T2 class=XYZ
        {Requote}

        10:00:00 order by=BRK id=10 side=sell qty=60 price=2.10 account=competing-mm
        replace by=BRK id=10 qty=70
        quote-assist by=SPEC class=XYZ state=off
        10:04:00 approve by=OFF class=XYZ
        quote-assist by=SPEC class=XYZ state=on
        order by=T1 id=1 side=buy qty=40 price=2.10
        quote by=T2 bid=2.10 bid-size=30 ask=2.30 ask-size=30
        order by=SPEC id=1 side=buy qty=30 price=2.10
        10:05:00 disengage by=SPEC member=FB
        order by=BRK id=11 side=sell qty=20 price=2.10
        release by=SPEC member=BRK id=11
        order by=T1 id=2 side=buy qty=20 price=2.10
        order by=FB id=1 side=buy qty=20 price=2.10
        engage by=SPEC
        allocate by=SPEC trade=LATEST shares=T1:5,FB:15
        quote by=T1 bid=2.20 bid-size=10 ask=2.40 ask-size=10
        leave by=T1 class=XYZ
        arrive by=T1 class=XYZ

        11:00:00 crowd-order by=FB id=2 side=buy qty=200 price=2.15
        crowd-answer by=T1 member=FB id=2 qty=60 price=2.10
        crowd-answer by=FB member=FB id=2 qty=10 price=2.10 exempt=no
        crowd-trade by=SPEC member=FB id=2 price=2.10
        crowd-answer by=T1 member=FB id=2 qty=60 price=2.15
        crowd-answer by=FB member=FB id=2 qty=20 price=2.15 cross=facilitation
        crowd-trade by=SPEC member=FB id=2 price=2.15
        forward by=FB id=2 to=specialist
        cancel by=FB id=2
        complex-order by=FB id=3 qty=10 price=4.20 legs={Floor.Call}:buy:1,{Floor.Put}:buy:1
        crowd-answer by=T2 member=FB id=3 qty=10 price=4.20
        complex-trade by=SPEC member=FB id=3 prices=2.10,2.10
        adjust by=OFF trade=LATEST new-price=2.15 series={Floor.Call} price=2.20 fills=BRK:1:buy:90,SPEC:0:sell:90
        bust by=OFF trade=LATEST series={Floor.Call} price=2.15 fills=BRK:1:buy:90,SPEC:0:sell:90

        12:00:00 order by=BRK id=12 side=buy qty=5 price=2.10
        halt class=XYZ
        unquote by=SPEC series={Floor.Put}
        rotate class=XYZ
        kill member=T2
        revive member=T2
        suspend member=T2 class=XYZ
        assign member=T2 class=XYZ
        pull from=7 orders=yes

        {TodaysRules}

        order by=BRK id=13 side=sell qty=15 tif=close
        16:02:00 underlying class=XYZ state=closed
        rotate class=XYZ
        """;

    [Fact]
    public void A_day_that_uses_every_rule_allocates_nothing()
    {
        var (exchange, events) = (new Exchange(), new EventBuffer());
        exchange.ApplyAll(Script.Parse(Floor.Listings).Commands.Bytes, events);
        var allocated = 0L;
        for (var day = 1; day <= 4; day++)
        {
            var text = $"start-day date=TODAY\n{EveryRule}".Replace("TODAY", $"2027-03-0{day}", StringComparison.Ordinal);
            var latest = LastTradeAfter(text[..text.IndexOf("allocate", StringComparison.Ordinal)], exchange);
            var script = Script.Parse(text.Replace("LATEST", $"{latest}", StringComparison.Ordinal));
            events.Clear();
            allocated = -GC.GetAllocatedBytesForCurrentThread();
            exchange.ApplyAll(script.Commands.Bytes, events);
            allocated += GC.GetAllocatedBytesForCurrentThread();
        }

        var all = Floor.EventsOf(copy => { foreach (var record in events) copy.Copy(record); });
        EventKind[] notInADay =
        [
            EventKind.Listed, EventKind.Delisted, EventKind.MemberAdded, EventKind.BookView, EventKind.Resting, EventKind.Timer,
            EventKind.PositionsView, EventKind.Position, EventKind.LastUnderlying, EventKind.LastMark, EventKind.RecentFill,
        ];
        Assert.Equal([RejectReason.MaxQty], all.OfType<Rejected>().Select(rejected => rejected.Reason));
        Assert.Empty(Enum.GetValues<EventKind>().Except(notInADay).Except(all.Select(one => one.Kind)));
        Assert.Empty(Enum.GetValues<FillRule>().Except(all.OfType<Fill>().Select(fill => fill.Rule)));
        Assert.Empty(Enum.GetValues<TradeCondition>().Except(all.OfType<Trade>().Select(trade => trade.Condition)));
        Assert.Equal(0, allocated);
    }

    private static long LastTradeAfter(string script, Exchange exchange)
    {
        using var saved = new MemoryStream();
        exchange.Save(saved);
        saved.Position = 0;
        return Floor.EventsOf(
            events => Exchange.Load(saved).ApplyAll(Script.Parse(script).Commands.Bytes, events)).OfType<Trade>().Last().Number;
    }
}
