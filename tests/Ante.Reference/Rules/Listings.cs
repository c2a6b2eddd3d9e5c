namespace Ante.Reference.Rules;

/// <summary>The version of the rules, classes, series, members and assignments.</summary>
internal static class Listings
{
    public static void SetClass(Request request, SetClass command)
    {
        var venue = request.Venue;
        request.From(Role.Operator);
        var optionClass = venue.Classes.Find(listed => listed.Name == command.Id) ?? new OptionClass(venue, command.Id);
        var settings = Changed(optionClass.Settings, command);
        request.Need(IsInRange(settings), RejectReason.BadSetting);
        request.Need(!optionClass.HasOpenedToday || settings.TakeSize == optionClass.Settings.TakeSize, RejectReason.AlreadyOpen);
        request.Need(settings.Matching == Matching.Ante || command.Handling != Handling.Manual, RejectReason.BadSetting);
        request.Need(settings.Matching != Matching.Ante || command.Depth.Or(0) == 0, RejectReason.BadSetting);
        var isNewMatching = settings.Matching != optionClass.Settings.Matching;
        request.Need(!isNewMatching || !optionClass.Series.Exists(series => series.IsOpen), RejectReason.AlreadyOpen);
        request.Accept();
        if (!venue.Classes.Contains(optionClass))
            venue.Classes.Add(optionClass);
        optionClass.Settings =
            settings.Matching == Matching.Ante ? settings with { Depth = 0 } : settings with { Handling = Handling.Auto };
        venue.Emit(optionClass.Settings);
        if (isNewMatching)
            ModernTrading.FollowMatching(optionClass);
        if (command.Handling == Handling.Auto)
            DisplayBook.Review(optionClass);
    }

    public static void SetRules(Request request, SetRules command)
    {
        request.From(Role.Operator);
        request.Need(command.Version is 1 or 2, RejectReason.BadSetting);
        request.Accept();
        request.Venue.RulesVersion = command.Version;
        request.Venue.Emit(new RulesChanged(command.Version));
    }

    public static void ListSeries(Request request, ListSeries command)
    {
        var venue = request.Venue;
        request.From(Role.Operator);
        request.Need(!venue.Series.Exists(series => series.Symbol == command.Id), RejectReason.Duplicate);
        request.Need(command.Id.Expiry.Days >= venue.Day.Date.Days, RejectReason.Expired);
        var optionClass = request.Class(command.Class.IsEmpty ? command.Id.Root : command.Class);
        request.Accept();
        venue.Series.Add(new Series(optionClass, command.Id) { Phase = venue.Day == default ? Phase.Closed : Phase.PreOpen });
        venue.Emit(new Listed(command.Id, optionClass.Name, venue.Series[^1].Phase));
    }

    public static void AddMember(Request request, AddMember command)
    {
        request.From(Role.Operator);
        request.Need(!request.Venue.Members.Exists(member => member.Name == command.Id), RejectReason.Duplicate);
        request.Accept();
        request.Venue.Members.Add(new Member(command.Id, command.Role));
        request.Venue.Emit(new MemberAdded(command.Id, command.Role));
    }

    public static void Assign(Request request, Name name, Name className, AssignmentStatus status)
    {
        if (status != AssignmentStatus.Applied)
            request.From(Role.Operator);
        var member = request.Member(name);
        request.Need(member.IsMaker, RejectReason.NotPermitted);
        var optionClass = request.Class(className);
        var was = optionClass.Seats.GetValueOrDefault(member)?.Status;
        var (mayFollow, otherwise) = status switch
        {
            AssignmentStatus.Applied => (was is null or AssignmentStatus.Refused or AssignmentStatus.Terminated, RejectReason.Duplicate),
            AssignmentStatus.Granted => (was != AssignmentStatus.Granted, RejectReason.Duplicate),
            AssignmentStatus.Refused => (was == AssignmentStatus.Applied, RejectReason.NotAssigned),
            AssignmentStatus.Suspended => (was == AssignmentStatus.Granted, RejectReason.NotAssigned),
            _ => (was is AssignmentStatus.Granted or AssignmentStatus.Suspended, RejectReason.NotAssigned),
        };
        request.Need(mayFollow, otherwise);
        if (status == AssignmentStatus.Granted && member.Role == Role.Specialist)
            request.Need((optionClass.Specialist ?? member) == member, RejectReason.HasSpecialist);
        request.Accept();
        optionClass.Seats.TryAdd(member, new Seat(member));
        (optionClass.Seats[member].Status, optionClass.Seats[member].IsAtPost) = (status, status == AssignmentStatus.Granted);
        request.Venue.Emit(new Assignment(name, className, status));
        if (status is AssignmentStatus.Suspended or AssignmentStatus.Terminated)
            Protections.Remove([optionClass], member, QuoteCause.Unassigned, CancelReason.Unassigned);
    }

    private static ClassSettings Changed(ClassSettings old, SetClass set) => new(
        set.Id, set.Tick.Or(old.Tick), set.LegalWidth.Or(old.LegalWidth), set.Handling.Or(old.Handling), set.AutoMatch.Or(old.AutoMatch),
        set.AutoMatchBd.Or(old.AutoMatchBd), set.AutoMatchCmm.Or(old.AutoMatchCmm), set.SmallOrder.Or(old.SmallOrder),
        set.ParityWeight.Or(old.ParityWeight), set.TakeSize.Or(old.TakeSize), set.TakeWindow.Or(old.TakeWindow),
        set.RiskWindow.Or(old.RiskWindow), set.QuoteAssist.Or(old.QuoteAssist), set.ImproveTicks.Or(old.ImproveTicks),
        set.ImproveSize.Or(old.ImproveSize), set.MatchTicks.Or(old.MatchTicks), set.MatchSize.Or(old.MatchSize), set.Close.Or(old.Close),
        set.SplitSize.Or(old.SplitSize), set.SplitWindow.Or(old.SplitWindow), set.CrossGuarantee.Or(old.CrossGuarantee),
        set.LinkTimeout.Or(old.LinkTimeout), set.QuoteCap.Or(old.QuoteCap), set.MaxQty.Or(old.MaxQty), set.MaxValue.Or(old.MaxValue),
        set.Collar.Or(old.Collar), set.SelfTrade.Or(old.SelfTrade))
    {
        Matching = set.Matching.Or(old.Matching),
        Depth = set.Depth.Or(old.Depth),
    };

    private static bool IsInRange(ClassSettings set)
    {
        Quantity[] sizes =
            [set.AutoMatch, set.AutoMatchBd, set.AutoMatchCmm, set.SmallOrder, set.TakeSize, set.ImproveSize, set.MatchSize, set.SplitSize];
        Duration[] times = [set.TakeWindow, set.RiskWindow, set.QuoteAssist, set.SplitWindow, set.LinkTimeout];
        return sizes.All(size => size.Contracts is >= 0 and <= 1_000_000)
            && times.All(time => time.Nanoseconds is >= 0 and <= 86_400_000_000_000)
            && set is { ParityWeight: >= 0 and <= 100, ImproveTicks: >= 0 and <= 1_000, MatchTicks: >= 0 and <= 1_000, QuoteCap: >= 0 }
            && set is { SplitSize.Contracts: >= 100, CrossGuarantee: 20 or 40, Depth: >= 0 and <= 20 }
            && set is { Tick.Step.Dollars: not 0 and <= Grid.Highest, LegalWidth.Amount.Dollars: not 0 and <= Grid.Highest }
            && Protections.AreInRange(set.MaxQty, set.MaxValue, set.Collar);
    }
}
