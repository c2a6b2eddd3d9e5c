using Ante.Messages;
using Ante.Quoting.Markets;

namespace Ante.Quoting.Crowds;

/// <summary>
/// The crowd's order flow: orders that trade, orders that rest, stops, orders for the specialist, and trades in open outcry.
/// </summary>
internal sealed class Brokers(Market market, Makers makers, Random random)
{
    /// <summary>An exchange that answers slowly gets fewer orders, rather than ever larger batches.</summary>
    private const int MostOrdersAtOnce = 2000;

    private readonly Blotter _blotter = new();
    private readonly Favourites _favourites = new(random);
    private Timestamp _last, _nextManual, _nextParked, _nextOutcry;
    private double _owed;

    /// <summary>Orders a second.</summary>
    public int Rate { get; set; }

    public void Apply(EventRecord record) => _blotter.Apply(record);

    public void Act(Timestamp now, CommandBuffer commands)
    {
        _blotter.CancelLapsed(now, commands);
        _owed = Math.Min(_owed + (Rate * Math.Min((now - _last).Nanoseconds / 1e9, 0.25)), MostOrdersAtOnce);
        _last = now;

        var byHandling = market.Classes.ToLookup(listed => listed.IsManual);
        MarketClass[] manual = [.. byHandling[true]], busy = byHandling.Contains(false) ? [.. byHandling[false]] : manual;
        for (; _owed >= 1; _owed--)
            Send(busy, Ordinary, now, commands);

        // A manual class keeps a pace that a person can follow, whatever the rate.
        if (Rate > 0 && now >= _nextManual && Send(manual, Ordinary, now, commands))
            _nextManual = now + TimeSpan.FromSeconds(0.7);
        if (Rate > 0 && now >= _nextParked && Send(manual, ForTheSpecialist, now, commands))
            _nextParked = now + TimeSpan.FromSeconds(6);
        if (Rate > 0 && now >= _nextOutcry && CallOut(manual, now, commands))
            _nextOutcry = now + TimeSpan.FromSeconds(9);
    }

    private bool Send(MarketClass[] classes, Func<Touch, Order?> devise, Timestamp now, CommandBuffer commands)
    {
        if (Pick(classes) is not { } touch || devise(touch) is not { } order || order.Price is { HasValue: true, Value.IsZero: true })
            return false;

        // An order in a manual class outlasts quote assist, so that its release can be seen.
        var broker = Cast.Brokers[random.Next(Cast.Brokers.Length)];
        var patience = TimeSpan.FromSeconds(touch.Series.Class.IsManual ? 75 : 1 + (9 * random.NextDouble()));
        var account = random.Next(10) switch { 0 => Account.BrokerDealer, 1 => Account.CompetingMm, _ => Account.Customer };
        commands.Add(order with { Id = _blotter.Enter(broker, now + patience), Account = account }, broker);
        return true;
    }

    private Touch? Pick(MarketClass[] classes) => _favourites.PickFrom(classes) is { } series && makers.FairQuote(series.Symbol) is { } fair
        ? new Touch(series, fair.Bid.IsZero || random.Next(2) == 0 ? Side.Buy : Side.Sell, fair)
        : null;

    /// <summary>Nothing here waits for the specialist: in a manual class, what cannot trade or rest at once is cancelled.</summary>
    private Order? Ordinary(Touch touch)
    {
        var isManual = touch.Series.Class.IsManual;
        var order = touch.Order(1 + (int)(Math.Pow(random.NextDouble(), 4) * 80));
        return random.Next(100) switch
        {
            < 5 when touch.IsFarShown => order with { Tif = TimeInForce.Ioc },
            < 40 => order with { Price = touch.Far, Tif = TimeInForce.Ioc },
            < 42 when !isManual => order with { Price = touch.Beyond(touch.Far), Stop = touch.Beyond(touch.Far) },
            < 52 when !isManual => order with { Price = touch.Beyond(touch.Near) },
            < 75 => order with { Price = touch.Near },
            _ => order with { Price = touch.Behind(touch.Near) },
        };
    }

    /// <summary>Priced inside the quote, or too large to be matched automatically.</summary>
    private Order? ForTheSpecialist(Touch touch) => random.Next(4) == 0
        ? touch.Order(Math.Min(touch.Series.Class.Settings.AutoMatch.Contracts + (25 * random.Next(1, 4)), 1000)) with { Price = touch.Far }
        : touch.Beyond(touch.Near) is var inside && inside != touch.Far ? touch.Order(5 * random.Next(1, 9)) with { Price = inside } : null;

    /// <summary>A floor broker calls an order out, the market makers answer, and the specialist reports the trade.</summary>
    private bool CallOut(MarketClass[] classes, Timestamp now, CommandBuffer commands)
    {
        if (Pick(classes) is not { IsFarShown: true } touch || !market.MayQuote(Cast.Specialist, touch.Series.Class))
            return false;

        var (id, qty) = (_blotter.Enter(Cast.FloorBroker, now + Duration.FromSeconds(2)), 50 * random.Next(2, 7));
        commands.Add(new CrowdOrder(id, touch.Series.Symbol, touch.Side, qty, touch.Far), Cast.FloorBroker);
        foreach (var maker in Cast.Traders.Prepend(Cast.Specialist).Where(maker => market.MayQuote(maker, touch.Series.Class)))
            commands.Add(new CrowdAnswer(Cast.FloorBroker, id, qty / 2, touch.Far), maker);
        commands.Add(new CrowdTrade(Cast.FloorBroker, id, touch.Far), Cast.Specialist);
        return true;
    }

    /// <summary>A series' fair quote as one side sees it: the near price is the one it would join, the far one would trade.</summary>
    private readonly record struct Touch(MarketSeries Series, Side Side, Quote Fair)
    {
        public Price Near => IsBuy ? Fair.Bid : Fair.Ask;

        public Price Far => IsBuy ? Fair.Ask : Fair.Bid;

        public bool IsFarShown => Far == (IsBuy ? Series.Abbo.Ask : Series.Abbo.Bid);

        private bool IsBuy => Side == Side.Buy;

        public Order Order(Quantity qty) => new(0, Series.Symbol, Side, qty);

        public Price Beyond(Price price) => Step(price, isUp: IsBuy);

        public Price Behind(Price price) => Step(price, isUp: !IsBuy);

        private Price Step(Price price, bool isUp) =>
            isUp ? Series.Class.Settings.Tick.Above(price) : Series.Class.Settings.Tick.Below(price);
    }
}
