using Ante.Messages.Text;

namespace Ante.Explanations;

/// <summary>Turns each event of one order into a sentence that gives its reason.</summary>
internal sealed class OrderEventDescriber(MarketState market, SeriesState? series, IReadOnlyList<Announced> legs)
{
    private readonly List<Leg> _spreadLegs = [];
    private Accepted _order;
    private OrderTerms _terms;
    private bool _wasReleased;

    public bool HasLegs => legs.Count > 0 || IsSpread;

    /// <summary>What was still open at the last event that said so.</summary>
    public Quantity? Leaves { get; private set; }

    public Quantity Filled { get; private set; }

    private bool IsSpread => _spreadLegs.Count > 0;

    private string Near => _order.Side == Side.Buy ? "bid" : "offer";

    private string Far => _order.Side == Side.Buy ? "offer" : "bid";

    private Abbo Abbo => series?.Abbo ?? default;

    private AwayChanged Away => series?.Away ?? default;

    private ClassSettings Settings => series?.Class.Settings ?? default;

    private Price NearPrice => _order.Side == Side.Buy ? Abbo.Bid : Abbo.Ask;

    private Price FarPrice => _order.Side == Side.Buy ? Abbo.Ask : Abbo.Bid;

    private Price AwayFarPrice => _order.Side == Side.Buy ? Away.Ask : Away.Bid;

    /// <summary>The series as an input found it: the ABBO is published only at the end of an input.</summary>
    public string DescribeMarket() => series is null || HasLegs ? ""
        : series.Phase != Phase.Open ? Words.Of(series.Phase)
        : $"ABBO {Sized(Abbo.Bid, Abbo.BidSize)} - {Sized(Abbo.Ask, Abbo.AskSize)}, away {Phrases.Market(Away.Bid, Away.Ask)}";

    /// <summary>Null for an event that only describes the next one.</summary>
    public string? Describe(EventRecord record)
    {
        var fields = record.ToObject();
        Remember(fields);
        return fields switch
        {
            OrderLeg or OrderTerms => null,
            Accepted it when IsSpread => $"Accepted: {Phrases.Units(it.Leaves)} of a spread at a net price of {Phrases.Net(it.Price)}, "
                + $"{Words.Of(it.Tif)}, {Words.Of(it.Account)}. A unit is: {Phrases.Of(_spreadLegs)}.",
            Booked it when IsSpread => $"Booked {Phrases.Units(it.Qty)} at {Phrases.Net(it.Price)} in its strategy's book: "
                + "neither the legs' books nor a resting spread can trade with it now.",
            Replaced it when IsSpread => $"Replaced: now {Phrases.Units(it.Leaves)} at {Phrases.Net(it.Price)}.",
            Cancelled it when IsSpread => $"Cancelled {Phrases.Units(it.Qty)} ({Words.Of(it.Reason)}): {WhyCancelled(it)}.",
            Accepted it when legs is [var leg, ..] =>
                $"Accepted: {Phrases.Units(it.Leaves)} of a complex order at a net price of {leg.Price}, {Words.Of(it.Account)}.",
            Fill it when HasLegs => $"{(it.Side == Side.Buy ? "Bought" : "Sold")} {it.Qty} {it.Series} at {it.Price} "
                + $"in trade {it.Trade}. {Phrases.Units(it.Leaves)} left.",
            Accepted it => $"Accepted: {Words.Of(it.Side)} {it.Leaves} {it.Series} at {Phrases.Limit(it.Price)}, {Words.Of(it.Tif)}, "
                + $"{string.Join(", ", Phrases.Of(_terms).Prepend(Words.Of(it.Account)))}.{Waiting(it)}",
            Rejected it => $"The {Words.Of(it.Command)} was rejected as {Words.Of(it.Reason)}, and changed nothing.",
            Replaced it => $"Replaced: now {it.Leaves} at {Phrases.Limit(it.Price)}"
                + (it.Stop.HasValue ? $", to be elected at {it.Stop.Value}." : "."),
            Refilled it => $"What it showed had traded, so it shows {it.Qty} more, behind all else at {it.Price}.",
            Booked it => $"Booked {it.Qty} at {Phrases.Limit(it.Price)} in the Central Book: {WhyBooked(it)}.",
            Parked it => $"Parked {it.Qty} in the Display Book ({Words.Of(it.Reason)}): {WhyParked(it)}.{PastCutOff(it, record)}",
            Released { By: Releaser.QuoteAssist } => $"Released by quote assist, having waited {Settings.QuoteAssist} or more.",
            Released => "Released by the specialist.",
            Elected it =>
                $"Elected by {(it.By == Elector.Trade ? "a trade" : $"the ABBO {Near}")} at {it.Price}, and routed as a new order.",
            Claimed it => $"Became a firm claim for {it.Qty} of trade {it.Trade}, a take that was not yet allocated.",
            Linked it => $"Held while the Linkage tries for {it.Qty} at {it.Price} away.",
            LinkReturned it => it.TimedOut ? "The Linkage did not answer in time, so it is no longer held." : "The Linkage returned it.",
            Fill it => $"Filled {it.Qty} at {it.Price}{(it.Trade > 0 ? $" in trade {it.Trade}" : "")} ({Words.Of(it.Rule)}): "
                + $"{Phrases.Of(it.Rule)}. {it.Leaves} left.",
            Cancelled it => $"Cancelled {it.Qty} ({Words.Of(it.Reason)}): {WhyCancelled(it)}. {it.Leaves} left.",
            Announced it => $"Announced in the crowd: {Words.Of(it.Side)} {it.Qty} {it.Series}.",
            Answered it => $"{it.Member} answered for {it.Qty} at {it.Price}.",
            FillBusted it => $"Its fill of {it.Qty} in trade {it.Trade} was busted; the order does not get the contracts back.",
            FillAdjusted it => $"Its fill of {it.Qty} in trade {it.Trade} was adjusted to {it.NewPrice}.",
            _ => MessageText.FieldsOf(record),
        };
    }

    private static string Sized(Price price, Quantity size) => price.IsZero ? "none" : $"{price} x {size}";

    private static string Waiting(Accepted order) =>
        !order.Stop.IsZero ? $" It waits to be elected at {order.Stop}."
        : order.Tif == TimeInForce.Close ? " It waits for the closing rotation."
        : "";

    private void Remember(IEvent? fields)
    {
        Leaves = fields switch
        {
            Accepted it => it.Leaves,
            Replaced it => it.Leaves,
            Fill it => it.Leaves,
            Cancelled it => it.Leaves,
            _ => Leaves,
        };
        _order = fields switch
        {
            Accepted it => it,
            Booked it => _order with { Side = it.Side },
            Parked it => _order with { Side = it.Side },
            _ => _order,
        };
        if (fields is OrderLeg leg && _spreadLegs.Count < leg.Legs)
            _spreadLegs.Add(new Leg(leg.Series, leg.Side, leg.Ratio));
        _terms = fields is OrderTerms terms ? terms : _terms;
        Filled += fields is Fill fill ? fill.Qty : 0;
        _wasReleased = fields is Released || (_wasReleased && fields is not Replaced);
    }

    private string WhyBooked(Booked booked)
    {
        var betters = NearPrice.IsZero || (booked.Side == Side.Buy ? booked.Price > NearPrice : booked.Price < NearPrice);
        return series?.Phase != Phase.Open ? "the series is not open, so orders gather and nothing trades"
            : Settings.Matching != Matching.Ante ? $"it reaches no {Far}"
            : _wasReleased ? $"what was left after its release reaches no {Far}"
            : _order.Account == Account.MarketMaker ? $"a market maker's order that reaches no {Far} never waits"
            : !betters ? $"it is not marketable, and does not better the ABBO {Near} of {NearPrice}"
            : Settings.Handling == Handling.Auto
                ? $"it reaches no {Far} now, and with handling=auto nothing waits for the specialist"
            : $"it reaches no {Far}, and need not wait for the specialist";
    }

    private string WhyCancelled(Cancelled cancelled) => cancelled.Reason switch
    {
        CancelReason.WouldCross when IsSpread => "its member already locks or crosses as many strategies with one of its legs as it may",
        CancelReason.WouldCross when _terms.PostOnly => $"it is post-only, and reached the best {Far}, here or away",
        CancelReason.Expired when IsSpread => "the day ended in one of its legs, or a leg expired",
        CancelReason.Expired when _terms.Expires.HasValue => "its last day or the series ended",
        _ => Phrases.Of(cancelled.Reason),
    };

    /// <summary>No event says that quote assist has passed an order over.</summary>
    private string PastCutOff(Parked parked, EventRecord record)
    {
        var due = record.Time + Settings.QuoteAssist - market.Day.GetValueOrDefault().Date.Midnight(record.UtcOffset);
        return market.RulesVersion > 1 && !parked.Price.IsZero && Settings.Close != CutOff.Off
            && due.Nanoseconds >= Settings.Close.SinceMidnight.Nanoseconds
            ? $" Quote assist releases nothing from the cut-off at {Settings.Close} on, which is within its {Settings.QuoteAssist}."
            : "";
    }

    private string WhyParked(Parked parked) => parked.Reason switch
    {
        ParkReason.BettersQuote when NearPrice.IsZero => $"it is not marketable, and there is no ABBO {Near}",
        ParkReason.BettersQuote => $"it is not marketable, and {parked.Price} betters the ABBO {Near} of {NearPrice}",
        ParkReason.Size => $"it is marketable, but larger than the {AutoMatchSize()} that is matched automatically for its account",
        ParkReason.Inverted => "the ABBO and the away market lock or cross",
        ParkReason.NoMarket => $"there is no {Far}, here or away",
        ParkReason.AwayBetter => $"the away {Far} of {AwayFarPrice} is better than ours ({Phrases.OrNone(FarPrice)}), and was not matched",
        ParkReason.Remainder => $"it traded all that the ABBO {Far} showed, and only the specialist or quote assist takes it further",
        ParkReason.Forwarded => "its floor broker handed it to the specialist",
        _ => "it waits for the specialist",
    };

    private Quantity AutoMatchSize() => _order.Account switch
    {
        Account.BrokerDealer => Settings.AutoMatchBd,
        Account.CompetingMm => Settings.AutoMatchCmm,
        _ => Settings.AutoMatch,
    };
}
