namespace Ante.Reference.Rules;

/// <summary>docs/rules.md, "Quotes": quotes, joins and the emergency quote.</summary>
internal static class Quoting
{
    public static void Quote(Request request, Quote command, Name? inClass = null)
    {
        var isModern = request.IsModern(command.Series);
        var (bid, ask) = (command.Bid.OrNone(), isModern ? command.Ask.OrNone() : command.Ask.Dollars);
        request.From(Role.Specialist, Role.Trader);
        CheckSide(bid, command.BidSize);
        CheckSide(ask, command.AskSize);
        var series = request.Series(command.Series);
        request.Need(inClass is null || inClass == series.Class.Name, RejectReason.BadScope);
        request.OnGrid(series, command.Bid);
        request.OnGrid(series, command.Ask);
        var width = ask - (bid ?? 0);
        request.Need(!(width <= 0), RejectReason.Crossed);
        request.Need(!(width > series.Class.LegalWidthAt(bid ?? 0)), RejectReason.TooWide);
        request.TakesQuotes(series);
        request.MayTrade(series.Class);
        Protections.CapQuotes(request, series.Class);

        var quote = Renew(request, series);
        (quote.Bid.Open, quote.Ask.Open) = (bid is null ? 0 : command.BidSize.Contracts, ask is null ? 0 : command.AskSize.Contracts);
        request.Venue.Note(Situation.QuoteWithoutOffer, ask is null);
        Enter(quote.Bid, bid);
        Enter(quote.Ask, ask);
        request.Venue.Emit(new Quoted(
            request.By.Name, series.Symbol, quote.PriceOf(Side.Buy) ?? 0, quote.Bid.Open, quote.PriceOf(Side.Sell) ?? 0, quote.Ask.Open));
        BringJoiners(quote);

        void CheckSide(decimal? price, Quantity size)
        {
            if (price is null)
                return;
            request.Need(price is > 0 and <= Grid.Highest, RejectReason.BadPrice);
            Size(request, size, least: isModern ? 1 : 10);
        }
    }

    public static void Join(Request request, Join command)
    {
        request.From(Role.Trader);
        Size(request, command.Size);
        var (optionClass, scope) = request.Scope(command.Class, command.Series);
        if (!command.Series.IsEmpty)
            request.TakesQuotes(scope[0]);
        request.Need(!optionClass.IsModern, RejectReason.NotPermitted);
        request.MayTrade(optionClass);
        request.Accept();
        foreach (var series in scope.Where(series => series.Phase != Phase.Closed))
        {
            if (PassesOver(series))
                continue;
            var quote = Renew(request, series);
            (quote.IsJoined, quote.Bid.Open, quote.Ask.Open) = (true, command.Size.Contracts, command.Size.Contracts);
            Follow(quote);
        }
    }

    public static void Unquote(Request request, Unquote command)
    {
        request.From(Role.Specialist, Role.Trader);
        var (optionClass, scope) = request.Scope(command.Class, command.Series);
        if (!command.Series.IsEmpty)
            request.NotFrozen(scope[0]);
        request.Assigned(optionClass);
        request.Accept();
        Pull(scope, request.By, QuoteCause.Requested, isOneSeries: !command.Series.IsEmpty);
    }

    public static void Attend(Request request, Name name, bool isAtPost)
    {
        request.From(Role.Specialist, Role.Trader);
        var optionClass = request.Class(name);
        var seat = request.Assigned(optionClass);
        request.Accept();
        seat.IsAtPost = isAtPost;
        request.Venue.Emit(new Presence(request.By.Name, name, isAtPost));
        if (!isAtPost)
            Pull(optionClass.Series, request.By, QuoteCause.LeftPost);
    }

    public static void SetEmergency(Request request, Emergency command)
    {
        request.From(Role.Specialist);
        request.Need(command.Ticks is >= 1 and <= 1_000, RejectReason.BadSetting);
        Size(request, command.Size);
        var (optionClass, scope) = request.Scope(command.Class, command.Series);
        request.Need(!scope.Exists(series => series.IsOpen), RejectReason.AlreadyOpen);
        request.Assigned(optionClass);
        request.Accept();
        scope.ForEach(series => series.Emergency = (command.Ticks, command.Size.Contracts));
        if (command.Series.IsEmpty)
            optionClass.Emergency = (command.Ticks, command.Size.Contracts);
    }

    public static void PlaceEmergencyQuotes(Series series)
    {
        var (ticks, size) = series.Emergency;
        foreach (var side in series.Emptied.Where(_ => series.IsOpen).OrderBy(side => side.Side))
        {
            if (series.Grid.Worse(side.Side, side.Limit!.Value, ticks) is not { } wanted || Revised(side, wanted) is not { } price)
                continue;
            (side.Limit, side.Open, side.Age) = (price, size, series.Venue.NextAge());
            series.Venue.Emit(new EmergencyQuote(side.Member.Name, series.Symbol, side.Side, price, size));
            series.Venue.Emit(new QuotePlaced(side.Member.Name, series.Symbol, side.Side, price, size, QuoteCause.Emergency));
        }

        series.Emptied.Clear();
    }

    public static List<MakerQuote> QuotesOf(Member member, IEnumerable<Series> scope) =>
        [.. scope.SelectMany(series => series.Quotes).Where(quote => quote.Member == member && quote.Exists)];

    /// <summary>Pulls a member's quotes from series of one class.</summary>
    public static void Pull(IEnumerable<Series> scope, Member member, QuoteCause cause, bool isOneSeries = false)
    {
        Series? leftOpen = null;
        foreach (var quote in QuotesOf(member, scope).Where(quote => cause != QuoteCause.Requested || !PassesOver(quote.Series)))
        {
            Withdraw(quote);
            Remove(quote, cause);
            BringJoiners(quote);
            leftOpen = quote.Series.IsOpen ? quote.Series : leftOpen;
        }

        if (member.Role == Role.Specialist && leftOpen is { Class: var post })
            post.Venue.Emit(new Alert(AlertKind.SpecialistNotQuoting, member.Name, post.Name, isOneSeries ? leftOpen.Symbol : default));
    }

    public static void Remove(MakerQuote quote, QuoteCause cause)
    {
        quote.Bid.Open = quote.Ask.Open = 0;
        quote.Series.Quotes.Remove(quote);
        quote.Series.Venue.Emit(new QuotePulled(quote.Member.Name, quote.Series.Symbol, cause));
    }

    /// <summary>Takes a quote out of the book, and with the specialist's those that are joined to it. Sizes stay.</summary>
    public static void Withdraw(MakerQuote quote)
    {
        foreach (var side in JoinersOf(quote).Append(quote).SelectMany(leaving => new[] { leaving.Bid, leaving.Ask }))
            (side.WasShown, side.Limit) = (side is { Open: > 0, Limit: not null }, null);
    }

    public static void BringJoiners(MakerQuote quote) => JoinersOf(quote).ForEach(Follow);

    /// <summary>The exchange places a quote for its owner. It never takes.</summary>
    public static void PlaceFor(MakerQuote quote, decimal? bid, decimal? ask, QuoteCause cause)
    {
        foreach (var (side, wanted) in new[] { (quote.Bid, bid), (quote.Ask, ask) })
        {
            (side.Limit, side.Age) = (side.Open > 0 ? Revised(side, wanted) : null, side.Venue.NextAge());
            var size = side.Limit is null ? 0 : side.Open;
            side.Open = quote.IsJoined ? side.Open : size;
            if (side.WasShown || size > 0)
                side.Venue.Emit(new QuotePlaced(quote.Member.Name, quote.Series.Symbol, side.Side, side.Limit ?? 0, size, cause));
        }
    }

    private static void Size(Request request, Quantity size, int least = 10)
    {
        request.Size(size);
        request.Need(size.Contracts >= least, RejectReason.TooSmall);
    }

    private static bool PassesOver(Series series)
    {
        if (series.Phase == Phase.Rotation)
            series.Venue.Emit(new PassedOver(series.Symbol, PassReason.Frozen));
        return series.Phase == Phase.Rotation;
    }

    private static MakerQuote Renew(Request request, Series series)
    {
        if (series.QuoteOf(request.By) is not { } quote)
            series.Quotes.Add(quote = new MakerQuote(request.By, series));
        Withdraw(quote);
        (quote.IsJoined, quote.Origin) = (false, request.Origin);
        return quote;
    }

    private static void Enter(Interest side, decimal? price)
    {
        (side.Limit, side.Age) = (price, side.Venue.NextAge());
        if (price is null)
            return;
        if (side.Series.Class.IsModern)
            ModernTrading.TradeQuote(side);
        else
            Takes.TakeOrders(side);
        if (side.Open == 0 || Revised(side, price) == price)
            return;
        side.Limit = Revised(side, price);
        side.Open = side.Limit is null ? 0 : side.Open;
        side.Venue.Emit(new QuoteRevised(side.Member.Name, side.Series.Symbol, side.Side, side.Limit ?? 0));
    }

    private static decimal? Revised(Interest side, decimal? price)
    {
        var obstacles = Takes.Obstacles(side);
        return obstacles.Exists(one => one.Limit is null) ? null
            : Series.BestOf(side.Side.Other(), obstacles) is { } offer && side.Side.Reaches(price, offer)
            ? side.Series.Grid.Worse(side.Side, offer)
            : price;
    }

    private static List<MakerQuote> JoinersOf(MakerQuote quote) => quote.Member.Role != Role.Specialist
        ? []
        : [.. quote.Series.Quotes.Where(other => other.IsJoined).OrderBy(other => other.Series.Venue.Members.IndexOf(other.Member))];

    private static void Follow(MakerQuote joined)
    {
        var lead = joined.Series.SpecialistQuote;
        PlaceFor(joined, lead?.PriceOf(Side.Buy), lead?.PriceOf(Side.Sell), QuoteCause.Join);
    }
}
