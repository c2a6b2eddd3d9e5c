namespace Ante.Reference.Rules;

/// <summary>Rulebook 10: crowd orders, complex orders, busts.</summary>
internal static class Crowd
{
    public static void Represent(Request request, CrowdOrder command)
    {
        request.From(Role.FloorBroker);
        var order = Orders.Check(request, new(command.Id, command.Series, command.Side, command.Qty, command.Price, Account: command.Account));
        request.Open(order.Series);
        request.Accept();
        Orders.Admit(order);
        (order.Place, order.Crowd) = (Place.Crowd, new CrowdState(order.Open, []));
        order.Venue.Emit(new Announced(order.Member.Name, order.Id, command.Series, order.Side, order.Open, order.Limit ?? 0, Legs: 1));
    }

    public static void Represent(Request request, ComplexOrder command, Leg[] legs)
    {
        request.From(Role.FloorBroker);
        Orders.CheckId(request, command.Id);
        request.Size(command.Qty);
        request.Need(Math.Abs(command.Price.Dollars) <= Grid.Highest, RejectReason.BadPrice);
        request.Need(command.Account != Account.MarketMaker, RejectReason.BadOrderType);
        request.Need(!request.By.IsKilled, RejectReason.Killed);
        request.Need(legs.Length is >= 2 and <= 8 && legs.All(leg => leg.Ratio is >= 1 and <= 100), RejectReason.BadLegs);
        request.Need(legs.DistinctBy(leg => leg.Series).Count() == legs.Length, RejectReason.BadLegs);
        var series = new List<Series>();
        foreach (var leg in legs)
        {
            series.Add(request.Series(leg.Series));
            request.Need(series[^1].Class == series[0].Class, RejectReason.BadLegs);
            request.Open(series[^1]);
            request.TakesOrders(series[^1]);
        }

        request.Accept();
        var order = new Interest(request.By, command.Id, series[0], Side.Buy, command.Account)
        {
            Limit = command.Price.Dollars,
            Open = command.Qty.Contracts,
            Origin = request.Origin,
            Place = Place.Crowd,
            Crowd = new CrowdState(command.Qty.Contracts, legs),
        };
        Orders.Admit(order);
        foreach (var leg in legs)
            order.Venue.Emit(new Announced(order.Member.Name, order.Id, leg.Series, leg.Side, order.Open * leg.Ratio, command.Price, legs.Length));
    }

    public static void Answer(Request request, CrowdAnswer command)
    {
        var (by, venue) = (request.By, request.Venue);
        request.From(Role.Specialist, Role.Trader, Role.FloorBroker);
        request.Size(command.Qty);
        var order = InCrowd(request, command.Member, command.Id);
        if (order.Crowd is not { Legs.Length: > 0 })
        {
            request.Price(command.Price);
            request.OnGrid(order.Series, command.Price);
        }

        request.Need(Math.Abs(command.Price.Dollars) <= Grid.Highest, RejectReason.BadPrice);
        request.Need(command.Cross == Cross.None || by == order.Member, RejectReason.NotPermitted);
        request.Open(order.Series);
        request.MayTrade(order.Series.Class);
        request.Accept();
        var interest = new Interest(by, 0, order.Series, order.Side.Other(), by.IsMaker ? Account.MarketMaker : Account.BrokerDealer)
        {
            Limit = command.Price.Dollars,
            Open = command.Qty.Contracts,
            Place = Place.Crowd,
            Age = venue.NextAge(),
        };
        order.Crowd!.Answers.RemoveAll(answer => answer.Interest.Member == by);
        order.Crowd.Answers.Add(new(interest, venue.Now, command.Exempt || by.IsMaker, command.Cross != Cross.None));
        venue.Emit(new Answered(by.Name, command.Member, command.Id, order.Series.Symbol, command.Qty, command.Price));
    }

    public static void Trade(Request request, CrowdTrade command)
    {
        request.From(Role.Specialist);
        var order = InCrowd(request, command.Member, command.Id);
        var price = command.Price.Dollars;
        request.Need(order.Crowd is { Legs: [] }, RejectReason.NotInCrowd);
        CheckPrice(request, order.Series, command.Price);
        var portions = Contras(request, order, price);
        request.Accept();
        var trade = Ledger.Print(order.Series, price, portions.Sum(portion => portion.Qty), TradeCondition.OpenOutcry);
        Ledger.Fill(new(order, portions.Sum(portion => portion.Qty), FillRule.Taker), trade, price);
        foreach (var portion in portions)
        {
            Ledger.Fill(portion, trade, price);
            if (portion.To.Place == Place.Crowd)
                order.Crowd!.Fills.Add(new(portion.To.Member, price, portion.Qty, order.Venue.Now));
        }
    }

    public static void Trade(Request request, ComplexTrade command, LegPrice[] prices)
    {
        request.From(Role.Specialist);
        var order = InCrowd(request, command.Member, command.Id);
        var state = request.Find(order.Crowd is { Legs.Length: > 0 } ? order.Crowd : null, RejectReason.NotInCrowd);
        request.Need(prices.Length == state.Legs.Length, RejectReason.BadLegs);
        var legs = state.Legs.Zip(prices, (leg, at) => (Series: request.Series(leg.Series), leg.Side, leg.Ratio, Price: at.Price.Dollars)).ToList();
        legs.ForEach(leg => CheckPrice(request, leg.Series, leg.Price));
        var matchesCustomer = legs.Exists(leg => leg.Series.Book(leg.Side.Other()).Concat(leg.Series.Book(leg.Side))
            .Any(one => one.IsCustomer && one.Limit == leg.Price));
        var bettersAbbo = legs.Exists(leg => Sides.Both.All(side => leg.Series.Best(side) != leg.Price));
        request.Need(!matchesCustomer || bettersAbbo, RejectReason.CustomerPriority);
        var portions = Contras(request, order, legs.Sum(leg => leg.Price * leg.Ratio * (leg.Side == Side.Buy ? 1 : -1)));
        request.Accept();
        var units = portions.Sum(portion => portion.Qty);
        foreach (var (series, side, ratio, price) in legs)
        {
            var trade = Ledger.Print(series, price, units * ratio, TradeCondition.Complex);
            var isLast = series == legs[^1].Series;
            foreach (var (to, qty, rule) in portions.Prepend(new(order, units, FillRule.Taker)))
            {
                to.Open -= isLast ? qty : 0;
                var own = to == order ? side : side.Other();
                order.Venue.Emit(new Fill(to.Member.Name, to.Id, series.Symbol, own, trade, to.Account, price, qty * ratio, to.Open, rule));
            }
        }

        Ledger.ReportCancel(order, 0, default);
    }

    public static void Forward(Request request, Forward command)
    {
        request.From(Role.FloorBroker);
        var order = InCrowd(request, request.By.Name, command.Id);
        request.Need(order.Crowd is { Legs: [] }, RejectReason.NotInCrowd);
        request.TakesOrders(order.Series);
        request.Accept();
        (order.Crowd, order.Age) = (null, order.Venue.NextAge());
        if (command.To == Destination.Specialist && order.Series.IsOpen)
            DisplayBook.Park(order, ParkReason.Forwarded);
        else
            Routing.Route(order);
    }

    public static void Correct(Request request, Bust trade, Optional<Price> newPrice, TradeFill[] fills)
    {
        var venue = request.Venue;
        request.From(Role.Official, Role.Operator);
        request.Need(trade.Trade >= 1 && trade.Trade <= venue.LastTrade, RejectReason.UnknownTrade);
        request.Price(trade.Price);
        request.Price(newPrice);
        var bought = fills.Where(fill => fill.Side == Side.Buy).Sum(fill => (decimal)fill.Qty.Contracts);
        request.Need(fills.Length > 0 && fills.Sum(fill => (decimal)fill.Qty.Contracts) == 2 * bought, RejectReason.BadAllocation);
        request.Need(fills.All(fill => fill.Qty.Contracts > 0), RejectReason.BadAllocation);
        Array.ForEach(fills, fill => request.Member(fill.Member));
        request.Accept();
        venue.Emit(newPrice.HasValue
            ? new Adjusted(trade.Trade, trade.Series, trade.Price, (long)bought, newPrice.Value)
            : new Busted(trade.Trade, trade.Series, trade.Price, (long)bought));
        foreach (var (member, id, side, qty) in fills)
        {
            venue.Emit(newPrice.HasValue
                ? new FillAdjusted(member, id, trade.Series, side, trade.Trade, trade.Price, qty, newPrice.Value)
                : new FillBusted(member, id, trade.Series, side, trade.Trade, trade.Price, qty));
        }
    }

    private static Interest InCrowd(Request request, Name member, ulong id)
    {
        var order = request.Order(member, id);
        return request.Find(order.Place == Place.Crowd ? order : null, RejectReason.NotInCrowd);
    }

    private static void CheckPrice(Request request, Series series, Price price)
    {
        request.Price(price);
        request.OnGrid(series, price);
        request.Open(series);
        request.Need(!(price.Dollars < series.Best(Side.Buy) || price.Dollars > series.Best(Side.Sell)), RejectReason.OutsideAbbo);
        request.Need(series.IsInBand(price.Dollars), RejectReason.OutsideBand);
    }

    private static List<Portion> Contras(Request request, Interest order, decimal price)
    {
        var portions = new CrowdPriority(order, price).Allocate().Portions;
        request.Need(order.Accepts(price), RejectReason.BeyondLimit);
        request.Need(portions.Count > 0, RejectReason.NoAnswer);
        request.MayTrade(order.Series.Class);
        return portions;
    }
}
