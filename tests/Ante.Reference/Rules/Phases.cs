namespace Ante.Reference.Rules;

/// <summary>Rulebook 9: halts, rotations, the close and the next day.</summary>
internal static class Phases
{
    public static void StartDay(Request request, StartDay command)
    {
        var venue = request.Venue;
        request.From(Role.Operator);
        request.Need(command.Date.Days > venue.Day.Date.Days, RejectReason.BadDate);
        request.Accept();
        Steps.PassTime(venue, command.Date.Midnight(command.UtcOffset));
        venue.Series.FindAll(series => series.Phase != Phase.Closed).ForEach(Close);
        venue.Day = command;
        venue.Emit(new DayStarted(command.Date, command.UtcOffset));
        foreach (var optionClass in venue.Classes)
            (optionClass.Underlying, optionClass.HasOpenedToday) = (null, false);
        foreach (var series in venue.Series.ToList())
        {
            series.Away = default;
            if (series.Symbol.Expiry.Days >= command.Date.Days)
            {
                Enter(series, Phase.PreOpen);
                continue;
            }

            Orders.Among([series], _ => true).ForEach(order => Ledger.Cancel(order, CancelReason.Expired));
            venue.Series.Remove(series);
            venue.Emit(new Delisted(series.Symbol));
        }
    }

    public static void ReportUnderlying(Request request, Underlying command)
    {
        request.From(Role.Feed, Role.Operator);
        request.Need(command.Price.Value.Dollars is >= 0 and <= Grid.Highest, RejectReason.BadPrice);
        var optionClass = request.Class(command.Class);
        request.Accept();
        (optionClass.Underlying, optionClass.UnderlyingPrice) = (command.State, command.Price.Or(optionClass.UnderlyingPrice));
        request.Venue.Emit(new UnderlyingChanged(command.Class, command.State, optionClass.UnderlyingPrice));
        if (command.State == UnderlyingState.Halted)
            optionClass.Series.ForEach(Halt);
    }

    public static void Halt(Request request, Halt command)
    {
        request.From(Role.Operator);
        var scope = request.Scope(command.Class, command.Series).Series;
        request.Accept();
        scope.ForEach(Halt);
    }

    public static void Rotate(Request request, Rotate command)
    {
        request.From(Role.Specialist, Role.Operator);
        var (optionClass, scope) = request.Scope(command.Class, command.Series);
        request.Need(optionClass.Underlying is UnderlyingState.Open or UnderlyingState.Closed, RejectReason.UnderlyingNotOpen);
        if (request.By.Role == Role.Specialist)
            request.Assigned(optionClass);
        request.Accept();
        foreach (var series in scope.Where(series => series.Phase != Phase.Closed))
        {
            Rotate(series, isClosing: optionClass.Underlying == UnderlyingState.Closed);
            Steps.Finish(request.Venue);
        }
    }

    public static void SetPrice(Request request, SetPrice command)
    {
        request.From(Role.Specialist);
        request.Price(command.Price);
        var (series, price) = (request.Series(command.Series), command.Price.Dollars);
        request.OnGrid(series, command.Price);
        request.Need(series.Phase == Phase.Rotation, RejectReason.NotFrozen);
        request.Assigned(series.Class);
        var auction = new Auction(series, series.IsClosing);
        var volume = Math.Max(auction.Volume(price), Sides.Both.Max(side => auction.Better(side, price)));
        foreach (var side in Sides.Both.Where(side => auction.Willing(side, price) < volume))
            request.Need(!auction.On(side.Other()).Any(one => one.Member == request.By && one.Accepts(price)), RejectReason.OwnInterest);
        request.Accept();
        if (volume > 0)
            auction.Trade(price, volume);
        End(series, series.IsClosing);
    }

    private static void Rotate(Series series, bool isClosing)
    {
        if (!isClosing && series.IsOpen)
            return;
        var wasTrading = series.IsOpen || (series.Phase == Phase.Rotation && series.IsClosing);
        if (isClosing && !(wasTrading && series.Orders.Exists(order => order.Place == Place.AtClose)))
        {
            Close(series);
            return;
        }

        var (lead, auction) = (series.SpecialistQuote, new Auction(series, isClosing));
        if (lead is null && !series.Class.IsAuto)
        {
            series.Venue.Emit(new PassedOver(series.Symbol, PassReason.NoSpecialistQuote));
            return;
        }

        var price = auction.BestPrice();
        var volume = price is null ? 0 : auction.Volume(price.Value);
        var isOutside = price < lead?.PriceOf(Side.Buy) || price > lead?.PriceOf(Side.Sell);
        if (!series.Class.IsAuto && (isOutside || Sides.Both.Any(side => auction.AtMarket(side) > volume)))
        {
            series.IsClosing = isClosing;
            Enter(series, Phase.Rotation);
            return;
        }

        if (price is not null)
            auction.Trade(price.Value, volume);
        End(series, isClosing);
    }

    private static void End(Series series, bool isClosing)
    {
        if (isClosing)
        {
            Close(series);
            return;
        }

        var unfilled = Orders.Among([series], order => order is { Place: Place.Book, Limit: null });
        unfilled.ForEach(order => Ledger.Cancel(order, CancelReason.NoMarket));
        series.Class.HasOpenedToday = true;
        series.PublishedAbbo = new() { Series = series.Symbol };
        Enter(series, Phase.Open);
    }

    private static void Halt(Series series)
    {
        if (series.Phase is not (Phase.Open or Phase.Rotation))
            return;
        Enter(series, Phase.Halted);
        Orders.Among([series], order => order.Place == Place.Parked).ForEach(order => Ledger.Book(order, keepsItsPlace: true));
    }

    private static void Close(Series series)
    {
        series.Takes.ToList().ForEach(Takes.Share);
        Enter(series, Phase.Closed);
        foreach (var quote in series.Quotes.OrderBy(quote => series.Venue.Members.IndexOf(quote.Member)))
            series.Venue.Emit(new QuotePulled(quote.Member.Name, series.Symbol, QuoteCause.Expired));
        series.Quotes.Clear();
        series.IsDisengaged = false;
        foreach (var order in Orders.Among([series], _ => true))
        {
            if (order.Tif != TimeInForce.Gtc || (order.Limit ?? order.Stop) is null)
                Orders.Withdraw(order, CancelReason.Expired);
            else if (order.Place == Place.Parked)
                Ledger.Book(order, keepsItsPlace: true);
        }
    }

    private static void Enter(Series series, Phase phase)
    {
        if (series.Phase != phase)
            series.Venue.Emit(new PhaseChanged(series.Symbol, phase));
        series.Phase = phase;
        series.IsClosing &= phase == Phase.Rotation;
    }
}
