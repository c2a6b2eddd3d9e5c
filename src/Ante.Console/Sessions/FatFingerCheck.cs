using System.Globalization;

namespace Ante.WebConsole;

/// <summary>What to ask a person before a command is sent.</summary>
internal sealed record Question(string Title, string[] Reasons);

/// <summary>
/// Finds the commands that look like a slip of the finger: a price far through the market, or a very large premium. The exchange's own
/// protections refuse such orders, but they are off unless an operator sets them.
/// </summary>
internal sealed class FatFingerCheck(MarketState market)
{
    private const decimal UsualDistance = 0.10m;
    private const decimal UsualShare = 0.10m;
    private const decimal LargePremium = 100_000;
    private const int SharesPerContract = 100;

    /// <summary>Null if nothing is amiss, or if the exchange will refuse the command anyway for naming nothing that it knows.</summary>
    /// <param name="command">The command.</param>
    /// <param name="replaced">The order that it names, if it is a replace.</param>
    public Question? Of(CommandRecord command, OrderState? replaced) => command.Kind switch
    {
        CommandKind.Order when command.As<Order>() is var it =>
            OfOrder(it.Series, it.Side, it.Qty, it.Price.Or(default), it.Stop.Or(default)),
        CommandKind.Spread when command.As<Spread>() is var it => OfSpread(
            [.. command.List<SpreadLeg>().ToArray().Select(leg => new Leg(leg.Series, leg.Side, leg.Ratio))], it.Qty, it.Price),
        CommandKind.Replace when replaced is not null => OfReplace(command.As<Replace>(), replaced),
        CommandKind.Quote => OfQuote(command.As<Quote>()),
        CommandKind.SetPrice => OfRotation(command.As<SetPrice>()),
        _ => null,
    };

    private static Question? Ask(string title, params string?[] reasons) =>
        reasons.OfType<string>().ToArray() is [_, ..] given ? new Question(title, given) : null;

    private static string NameOf(Symbol series) => string.Create(
        CultureInfo.InvariantCulture,
        $"{series.Root} {series.Expiry.ToDateOnly():d MMM yy} {series.Strike.Dollars:0.###} {(series.IsPut ? 'P' : 'C')}");

    private static string Dollars(decimal amount) => string.Create(CultureInfo.InvariantCulture, $"${Math.Abs(amount):#,0.##}");

    private static string Plain(decimal price) => Math.Abs(price).ToString("#,0.00##", CultureInfo.InvariantCulture);

    private static string Net(decimal price) => price == 0 ? "even" : $"{Plain(price)} {(price < 0 ? "credit" : "debit")}";

    private static string Count(Quantity qty) => qty.Contracts.ToString("N0", CultureInfo.InvariantCulture);

    private static bool IsFar(decimal distance, decimal reference) => distance > Math.Max(UsualDistance, UsualShare * Math.Abs(reference));

    /// <summary>The premium is given whenever there is a question, and is itself a cause for one if it is large.</summary>
    private static string? Premium(Quantity qty, decimal cost, bool isAsked) =>
        (qty.Contracts * cost * SharesPerContract) is var premium && premium != 0 && (isAsked || Math.Abs(premium) >= LargePremium)
            ? $"At that price you {(premium < 0 ? "receive" : "pay")} {Dollars(premium)}."
            : null;

    /// <summary>The price at which it would trade now. Failing that, the nearest thing known, and at last a bound on its value.</summary>
    private static (Price Price, string Name)? ReferenceOf(SeriesState series, Side side)
    {
        var (symbol, abbo, spot) = (series.Symbol, series.Abbo, series.Class.UnderlyingPrice);
        var intrinsic = spot.IsZero ? default : symbol.IsPut ? symbol.Strike - spot : spot - symbol.Strike;
        var (bid, ask, last) = ((abbo.Bid, "the bid"), (abbo.Ask, "the offer"), (series.LastTrade?.Price ?? default, "the last trade"));
        (Price Price, string Name)[] known = side == Side.Buy
            ? [ask, last, bid, symbol.IsPut ? (symbol.Strike, "the strike") : (spot, "the underlying's price")]
            : [bid, last, ask, (intrinsic, "the intrinsic value")];
        return Array.FindIndex(known, each => each.Price.Units > 0) is var first and >= 0 ? known[first] : null;
    }

    private static string? Through(Side side, Price limit, (Price Price, string Name)? reference) =>
        reference is var (price, name) && (limit.Dollars - price.Dollars) * (side == Side.Buy ? 1 : -1) is var distance
        && IsFar(distance, price.Dollars)
            ? $"{limit} is {Plain(distance)} {(side == Side.Buy ? "above" : "below")} {name} of {price}."
            : null;

    /// <summary>A specialist works a large market order, and a collar bounds one. Otherwise it takes whatever is there.</summary>
    private static string? Unbounded(SeriesState series, Side side, Quantity qty)
    {
        var (shown, what) = side == Side.Buy ? (series.Abbo.AskSize, "offer") : (series.Abbo.BidSize, "bid");
        return shown.IsZero ? $"There is no {what} now, and a market order takes any price."
            : qty > shown && series.Class.Settings is { Handling: Handling.Auto, Collar.IsZero: true }
                ? $"The {what} is for only {Count(shown)}, and the rest takes any price."
                : null;
    }

    private Question? OfOrder(Symbol symbol, Side side, Quantity qty, Price limit, Price stop)
    {
        if (market.FindSeries(symbol) is not { } series)
            return null;

        // A stop that the market has already reached is about to trade at the market, however far off its stop price is.
        if (side == Side.Buy ? stop <= series.Abbo.Ask : !series.Abbo.Bid.IsZero && stop >= series.Abbo.Bid)
            stop = default;

        var reference = stop.IsZero ? ReferenceOf(series, side) : (stop, "the stop price");
        var doubt = !limit.IsZero ? Through(side, limit, reference) : stop.IsZero ? Unbounded(series, side, qty) : null;
        var price = !limit.IsZero ? limit : !stop.IsZero ? stop : side == Side.Buy ? series.Abbo.Ask : series.Abbo.Bid;
        return Ask(
            $"{side} {Count(qty)} {NameOf(symbol)} at {(limit.IsZero ? "market" : limit)}?",
            doubt,
            Premium(qty, side == Side.Buy ? price.Dollars : -price.Dollars, doubt is not null));
    }

    private Question? OfSpread(IReadOnlyList<Leg> legs, Quantity units, Price limit)
    {
        // A leg that is sold and has no price may be worth nothing. One that is bought and has none leaves nothing to compare with.
        var natural = legs.Select(leg => (leg, known: market.FindSeries(leg.Series) is { } series ? ReferenceOf(series, leg.Side) : null))
            .Select(it => it.leg.Ratio * (it.leg.Side == Side.Buy ? it.known?.Price.Dollars : -(it.known?.Price.Dollars ?? 0)))
            .Aggregate((decimal?)0, (sum, each) => sum + each);
        var doubt = natural is { } net && IsFar(limit.Dollars - net, net)
            ? $"That is {Plain(limit.Dollars - net)} worse than the legs' own prices, which come to {Net(net)}."
            : null;
        return Ask($"Send {Count(units)} of this spread at {Net(limit.Dollars)}?", doubt, Premium(units, limit.Dollars, doubt is not null));
    }

    private Question? OfReplace(Replace replace, OrderState order)
    {
        var (limit, stop) = (replace.Price.Or(order.Price), replace.Stop.Or(order.Stop));
        var open = replace.Leaves.Or(replace.Qty.Value - order.Filled);
        return (limit, stop) == (order.Price, order.Stop) && open <= order.Leaves ? null
            : order.Legs is [] ? OfOrder(order.Series, order.Side, open, limit, stop)
            : OfSpread(order.Legs, open, limit);
    }

    private Question? OfRotation(SetPrice set) => market.FindSeries(set.Series)?.Indication is not { } suggested ? null : Ask(
        $"Rotate {NameOf(set.Series)} at {set.Price}?",
        Through(set.Price > suggested.Price ? Side.Buy : Side.Sell, set.Price, (suggested.Price, "the suggested price")));

    private Question? OfQuote(Quote quote) => market.FindSeries(quote.Series) is not { } series ? null : Ask(
        $"Quote {NameOf(quote.Series)} {quote.Bid} to {quote.Ask}?",
        series.Abbo.Ask.IsZero ? null : Through(Side.Buy, quote.Bid, (series.Abbo.Ask, "the offer")),
        series.Abbo.Bid.IsZero || quote.Ask.IsZero ? null : Through(Side.Sell, quote.Ask, (series.Abbo.Bid, "the bid")));
}
