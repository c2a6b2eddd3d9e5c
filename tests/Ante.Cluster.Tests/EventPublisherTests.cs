using NATS.Client.JetStream.Models;
using static Ante.Cluster.Tests.Trading;

namespace Ante.Cluster.Tests;

public sealed class EventPublisherTests : OneServerTest
{
    [Needs(NatsServers.Program)]
    public async Task Subjects_name_the_kind_the_class_and_for_a_fill_the_member()
    {
        var node = await StartPrimaryAsync("node");
        node.Commit(Venue);
        var events = node.Commit(Orders(1, 1));

        var market = await Streams.ReadAsync(Nats, "ANTE_MARKET_p", 3);
        var fills = await Streams.ReadAsync(Nats, "ANTE_FILLS_p", 2);

        Assert.Equal(["ante.p.abbo.BRK~B", "ante.p.trade.BRK~B", "ante.p.abbo.BRK~B"], market.Select(message => message.Subject));
        Assert.Equal(["ante.p.fill.BRK~B.A~CO", "ante.p.fill.BRK~B.SPEC"], fills.Select(message => message.Subject));
        Assert.Equal(OfKind("fill", events), fills.Select(message => message.Json));
    }

    [Needs(NatsServers.Program)]
    public async Task Strategies_are_published_even_to_a_stream_that_was_made_without_their_subjects_and_depth_is_not()
    {
        string[] released = ["ante.p.abbo.>", "ante.p.trade.>", "ante.p.busted.>", "ante.p.adjusted.>"];
        await JetStream.CreateStreamAsync(new StreamConfig("ANTE_MARKET_p", released));
        var node = await StartPrimaryAsync("node");
        node.Commit(Venue);
        var events = node.Commit(Messages.Scripts.Script.Parse("""
            halt class=BRK.B
            class id=BRK.B matching=price-time depth=5
            series id=BRKB270115P00050000 class=BRK.B
            rotate class=BRK.B
            spread by=A.CO id=1 qty=3 price=0.50 legs=BRKB270115C00050000:buy:1,BRKB270115P00050000:sell:1
            cancel by=A.CO id=1
            """).Commands);

        var market = await Streams.ReadAsync(Nats, "ANTE_MARKET_p", 6);

        Assert.NotEmpty(OfKind("depth", events));
        Assert.Equal(OfKinds(["abbo", "strategy-leg", "strategy-bbo"], events), market.Skip(1).Select(message => message.Json));
        Assert.Equal(["ante.p.strategy-leg.BRK~B", "ante.p.strategy-bbo.BRK~B"], market.Skip(2).Select(one => one.Subject).Distinct());
    }

    [Needs(NatsServers.Program)]
    public async Task Each_is_published_once_by_whichever_daemon_comes_to_it()
    {
        var silent = await StartPrimaryAsync("first", published: Published.None);
        var events = silent.Commit(Venue);
        events.AddRange(silent.Commit(Orders(1, 300)));
        await silent.DisposeAsync();
        var replaced = Start("second", published: Published.Trades);
        await replaced.PrimaryAsync();
        events.AddRange(replaced.Commit(Orders(301, 300)));

        // The second does not know that it has been replaced, and goes on publishing beside the third.
        var heir = Start("third", TimeSpan.FromSeconds(1), published: Published.Trades);
        await heir.PrimaryAsync();
        await heir.DisposeAsync();
        var last = Start("third", published: Published.Trades);
        await last.PrimaryAsync();
        events.AddRange(last.Commit(Orders(601, 10)));

        Assert.Equal(OfKind("trade", events), (await Streams.ReadAsync(Nats, "ANTE_MARKET_p", 610)).Select(message => message.Json));
        Assert.Equal(OfKind("fill", events), (await Streams.ReadAsync(Nats, "ANTE_FILLS_p", 1220)).Select(message => message.Json));
    }

    [Needs(NatsServers.Program)]
    public async Task Matching_goes_on_while_events_cannot_be_published()
    {
        var full = new StreamConfig("ANTE_FILLS_p", ["ante.p.fill.>"])
        {
            MaxMsgs = 3,
            Discard = StreamConfigDiscard.New,
        };
        await JetStream.CreateStreamAsync(full);
        var node = await StartPrimaryAsync("node");
        node.Commit(Venue);
        var events = node.Commit(Orders(1, 5));
        await node.LogsAsync("Publishing events is held up");

        events.AddRange(node.Commit(Orders(6, 5)));
        await JetStream.UpdateStreamAsync(full with { MaxMsgs = -1 });

        Assert.Equal(OfKind("fill", events), (await Streams.ReadAsync(Nats, "ANTE_FILLS_p", 20)).Select(message => message.Json));
    }

    [Needs(NatsServers.Program)]
    public async Task Events_that_nats_has_lost_are_published_again()
    {
        var node = await StartPrimaryAsync("node");
        node.Commit(Venue);
        var events = node.Commit(Orders(1, 5));
        await Streams.ReadAsync(Nats, "ANTE_FILLS_p", 10);
        await JetStream.DeleteStreamAsync("ANTE_FILLS_p");

        events.AddRange(node.Commit(Orders(6, 5)));

        Assert.Equal(OfKind("fill", events), (await Streams.ReadAsync(Nats, "ANTE_FILLS_p", 20)).Select(message => message.Json));
        Assert.Equal(21, (await Streams.ReadAsync(Nats, "ANTE_MARKET_p", 21)).Distinct().Count());
    }
}
