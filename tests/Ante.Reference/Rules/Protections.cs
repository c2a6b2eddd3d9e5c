namespace Ante.Reference.Rules;

/// <summary>Order protections, the quote cap and the kill switch.</summary>
internal static class Protections
{
    public static void Set(Request request, Protect command)
    {
        request.From(Role.Operator);
        request.Need(AreInRange(command.MaxQty.Value, command.MaxValue.Value, command.Collar.Value), RejectReason.BadSetting);
        var member = request.Member(command.Member);
        request.Accept();
        var old = member.Protections;
        member.Protections = new(
            command.Member,
            command.MaxQty.Or(old.MaxQty.Value),
            command.MaxValue.Or(old.MaxValue.Value),
            command.Collar.Or(old.Collar.Value),
            command.SelfTrade.Or(old.SelfTrade.Value));
    }

    public static bool AreInRange(Quantity maxQty, long maxValue, Price collar) =>
        maxQty.Contracts is >= 0 and <= 1_000_000 && maxValue >= 0 && collar.Dollars is >= 0 and <= Grid.Highest;

    public static void Check(Request request, Interest order, long qty, decimal? limit)
    {
        var (settings, own) = (order.Series.Settings, order.Member.Protections);
        var value = (limit ?? NationalOffer(order)) * qty * 100;
        request.Need(!(qty > Tighter(settings.MaxQty.Contracts, own.MaxQty.Value.Contracts)), RejectReason.MaxQty);
        request.Need(!(value > Tighter(settings.MaxValue, own.MaxValue.Value)), RejectReason.MaxValue);
        request.Need(!order.Side.Betters(limit, BoundOf(order)), RejectReason.Collar);
    }

    /// <summary>The furthest price that the collar allows now.</summary>
    public static decimal? BoundOf(Interest order)
    {
        var collar = Tighter(order.Series.Settings.Collar.Dollars, order.Member.Protections.Collar.Value.Dollars);
        return NationalOffer(order) + (order.Side == Side.Buy ? collar : -collar);
    }

    public static bool IsSelfTrade(Interest order, List<Interest> level) =>
        (order.Series.Settings.SelfTrade == SelfTrade.Prevent || order.Member.Protections.SelfTrade.Value == SelfTrade.Prevent)
        && !order.IsCustomer && level.Exists(one => one.Member == order.Member && !one.IsCustomer);

    /// <summary>Ends a quote's checks, and counts it if it passes.</summary>
    public static void CapQuotes(Request request, OptionClass optionClass)
    {
        var (times, cap, now) = (request.Assigned(optionClass).QuoteTimes, optionClass.Settings.QuoteCap, request.Venue.Now);
        times.RemoveAll(time => time.Nanoseconds / 1_000_000_000 != now.Nanoseconds / 1_000_000_000);
        request.Need(cap == 0 || times.Count < cap, RejectReason.QuoteCap);
        request.Accept();
        if (cap > 0)
            times.Add(now);
    }

    public static void Kill(Request request, Kill command)
    {
        request.Need(request.By.Role is Role.Operator or Role.Official || request.By.Name == command.Member, RejectReason.NotPermitted);
        var (venue, member) = (request.Venue, request.Member(command.Member));
        request.Accept();
        member.IsKilled = true;
        venue.Emit(new KillSwitch(command.Member, Switch.On));
        Remove(venue.Series, member, QuoteCause.Killed, CancelReason.Killed);
    }

    public static void Revive(Request request, Revive command)
    {
        request.From(Role.Operator);
        var member = request.Member(command.Member);
        request.Accept();
        member.IsKilled = false;
        request.Venue.Emit(new KillSwitch(command.Member, Switch.Off));
    }

    public static void Pull(Request request, Pull command)
    {
        request.From(Role.Operator);
        request.Accept();
        foreach (var series in request.Venue.Series)
        {
            series.Quotes.FindAll(quote => quote.Origin == command.From).ForEach(quote => Quoting.Pull(quote, QuoteCause.Disconnected));
            foreach (var order in Orders.Among([series], order => command.Orders && order.Origin == command.From))
                Orders.Withdraw(order, CancelReason.Disconnected);
        }
    }

    public static void Remove(List<Series> scope, Member member, QuoteCause cause, CancelReason reason)
    {
        Quoting.Pull(scope, member, cause);
        Orders.Among(scope, order => order.Member == member).ForEach(order => Orders.Withdraw(order, reason));
    }

    private static decimal? NationalOffer(Interest order)
    {
        decimal?[] offers = [order.Series.IsOpen ? order.Series.Best(order.Side.Other()) : null, order.Series.AwayBest(order.Side.Other())];
        return order.Side == Side.Buy ? offers.Min() : offers.Max();
    }

    /// <summary>Zero is off.</summary>
    private static decimal? Tighter(params decimal?[] limits) => limits.Where(limit => limit > 0).Min();
}
