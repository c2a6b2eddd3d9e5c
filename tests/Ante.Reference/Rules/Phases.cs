namespace Ante.Reference.Rules;

/// <summary>docs/rules.md, "Phases and rotations": halts, rotations, the close and the next day.</summary>
internal static class Phases
{
    public static void StartDay(Request request, StartDay command)
    {
        var venue = request.Venue;
        request.From(Role.Operator);
        request.Need(command.Date.Days > venue.Day.Date.Days, RejectReason.BadDate);
        request.Accept();
        Steps.PassTime(venue, command.Date.Midnight(command.UtcOffset));
        foreach (var series in venue.Series)
        {
            if (series.Phase != Phase.Closed)
                Close(series);
            Orders.Among([series], order => order.Place == Place.Linked).ForEach(order => Linkage.ComeBack(order, timedOut: true));
            foreach (var order in Orders.Among([series], order => order.Tif == TimeInForce.Gtd && !Lasts(order, command.Date.Days)))
            {
                venue.Note(Situation.GtdExpiredBetweenDays);
                Ledger.Cancel(order, CancelReason.Expired);
            }
        }

        Spreads.Publish(venue);
        venue.Day = command;
        venue.Emit(new DayStarted(command.Date, command.UtcOffset));
        foreach (var series in venue.Series.FindAll(series => series.Symbol.Expiry.Days < command.Date.Days))
        {
            Orders.Among([series], _ => true).ForEach(order => Ledger.Cancel(order, CancelReason.Expired));
            venue.Series.Remove(series);
            venue.Emit(new Delisted(series.Symbol));
        }

        Spreads.Publish(venue);
        foreach (var optionClass in venue.Classes)
            (optionClass.Underlying, optionClass.UnderlyingPrice, optionClass.HasOpenedToday) = (null, default, false);
        foreach (var series in venue.Series)
        {
            series.Away = default;
            Enter(series, Phase.PreOpen);
        }
    }

    public static void ReportUnderlying(Request request, Underlying command)
    {
        request.From(Role.Feed, Role.Operator);
        request.Price(command.Price);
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
        request.Need(command.Series.IsEmpty || scope[0].Phase != Phase.Closed, RejectReason.Closed);
        request.Accept();
        scope.ForEach(Halt);
    }

    public static void Rotate(Request request, Rotate command)
    {
        request.From(Role.Specialist, Role.Operator);
        var (optionClass, scope) = request.Scope(command.Class, command.Series);
        request.Need(optionClass.Underlying is UnderlyingState.Open or UnderlyingState.Closed, RejectReason.UnderlyingNotOpen);
        var isClosing = optionClass.Underlying == UnderlyingState.Closed;
        request.Need(command.Series.IsEmpty || scope[0].Phase != Phase.Closed, RejectReason.Closed);
        request.Need(command.Series.IsEmpty || !scope[0].IsOpen || isClosing, RejectReason.AlreadyOpen);
        if (request.By.Role == Role.Specialist)
            request.Assigned(optionClass);
        request.Accept();
        foreach (var series in scope.Where(series => series.Phase != Phase.Closed))
        {
            Rotate(series, isClosing || series.IsClosing);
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
        var auction = new Auction(series, isClosing: false);
        var volume = Math.Max(auction.Volume(price), Sides.Both.Max(side => auction.Better(side, price)));
        request.Need(volume == auction.Volume(price) || !request.By.IsKilled, RejectReason.Killed);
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
        if (isClosing && !series.IsClosing && !(series.IsOpen && series.Orders.Exists(order => order.Place == Place.AtClose)))
        {
            Close(series);
            return;
        }

        var lead = series.SpecialistQuote;
        if (lead is null && !series.Class.IsAuto)
        {
            series.Venue.Emit(new PassedOver(series.Symbol, PassReason.NoSpecialistQuote));
            return;
        }

        DisplayBook.Empty(series);
        foreach (var order in Orders.Among([series], order => isClosing && order.Place == Place.AtClose))
        {
            if (!ModernTrading.CancelIfItMeetsItself(order))
                order.Place = Place.Book;
        }

        var auction = new Auction(series, isClosing: false);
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
        var unfilled = Orders.Among([series], order => order is { Place: Place.Book, Limit: null });
        unfilled.ForEach(order => Ledger.Cancel(order, CancelReason.NoMarket));
        if (isClosing)
            Close(series);
        else
            Enter(series, Phase.Open);
    }

    private static void Halt(Series series)
    {
        if (series.Phase is not (Phase.Open or Phase.Rotation) || series.IsClosing)
            return;
        Enter(series, Phase.Halted);
        DisplayBook.Empty(series);
    }

    private static void Close(Series series)
    {
        series.Takes.ToList().ForEach(Takes.Share);
        foreach (var quote in series.Class.SeatsByRegistration.SelectMany(seat => Quoting.QuotesOf(seat.Member, [series])))
            Quoting.Remove(quote, QuoteCause.Expired);
        foreach (var order in Orders.Among([series], order => !Lasts(order, series.Venue.Day.Date.Days + 1)))
        {
            series.Venue.Note(Situation.GtdExpiredAtClose, order.Tif == TimeInForce.Gtd);
            Orders.Withdraw(order, CancelReason.Expired);
        }

        DisplayBook.Empty(series);
        if (series.IsDisengaged)
            series.Venue.Emit(new Sharing(series.Symbol, Switch.On));
        series.IsDisengaged = false;
        Enter(series, Phase.Closed);
    }

    /// <summary>Whether an order is still good on a later day.</summary>
    private static bool Lasts(Interest order, int day) => (order.Limit ?? order.Stop) is not null
        && (order.Tif == TimeInForce.Gtc || (order.Tif == TimeInForce.Gtd && order.Terms.Expires.Value.Days >= day));

    private static void Enter(Series series, Phase phase)
    {
        if (series.Phase == phase)
            return;
        series.Venue.Emit(new PhaseChanged(series.Symbol, phase));
        series.Phase = phase;
        series.Class.HasOpenedToday |= series.IsOpen;
        (series.PublishedAbbo, series.PublishedDepth) = (new() { Series = series.Symbol }, []);
        if (phase != Phase.Rotation)
            (series.IsClosing, series.PublishedIndication) = (false, new() { Series = series.Symbol });
    }
}
