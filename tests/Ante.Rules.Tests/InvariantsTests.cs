using Ante.Messages.Scripts;

namespace Ante.Rules.Tests;

/// <summary>An invariant that could not fail would prove nothing, so each is shown a report that breaks it.</summary>
public sealed class InvariantsTests
{
    private static readonly Dictionary<string, Func<IEvent, IEvent?>> Forgeries = new()
    {
        ["an order's reports add up"] = one => one is Fill { Id: 1 } fill ? fill with { Leaves = 1 } : one,
        ["leaves are what is held"] = one => one is Accepted { Id: 1 } order ? order with { Leaves = 6 } : one,
        ["a trade's buys equal its sells"] = one => one is Fill { Id: 0 } ? null : one,
        ["the ABBO equals the book"] = one => one is Abbo abbo ? abbo with { BidSize = 1 } : one,
        ["no fill is for zero"] = one => one is Fill { Id: 0 } fill ? fill with { Qty = 0 } : one,
        ["no fill is beyond its limit"] = one => one is Accepted { Id: 2 } order ? order with { Price = 2.15m } : one,
        ["no fill is beyond its quote's size"] = one => one is Quoted quote ? quote with { AskSize = 10 } : one,
        ["no trade prints outside the band"] = one => one is AwayChanged away ? away with { Ask = 2.15m } : one,
        ["no one trades ahead of a booked customer"] = one => one is Fill { Id: 1 } ? null : one,
    };

    public static TheoryData<string> Names => [.. Forgeries.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_forged_report_breaks_its_invariant(string name)
    {
        var script = Script.Parse(
            """
            include trading.inc
            away bid=2.00 ask=2.20
            order by=BRK id=1 side=sell qty=5 price=2.20
            order by=BRK id=2 side=buy qty=20 price=2.20
            """,
            Repository.PathOf("tests", "scenarios", "forged.ante"));
        var exchange = new Exchange();
        var invariants = new Invariants(exchange);
        string? broken = null;
        foreach (var command in script.Commands)
        {
            var (events, forged) = (new EventBuffer(), new List<IEvent?>());
            exchange.Apply(command, events);
            foreach (var record in events)
                forged.Add(Forgeries[name](record.ToObject()!));
            broken ??= invariants.Broken([.. forged.OfType<IEvent>()]);
        }

        Assert.StartsWith($"Broken: {name}.", broken);
    }
}
