namespace Ante.Engine.Venue;

/// <summary>An operator lists classes and series, and registers members.</summary>
internal sealed class Listings(
    Registry registry, QuoteAssistance quoteAssist, MatchingChanges matchingChanges, StepLog log, CommandContext context)
{
    public RejectReason? SetClass(in SetClass command)
    {
        var optionClass = registry.FindClass(command.Id);
        var settings = Settings.Changed(optionClass?.Settings ?? Settings.Defaults(command.Id), command);
        if (command.Id.IsEmpty)
            return RejectReason.Malformed;
        if (!Settings.AreValid(settings))
            return RejectReason.BadSetting;
        if (optionClass is { HasOpenedToday: true } && settings.TakeSize != optionClass.Settings.TakeSize)
            return RejectReason.AlreadyOpen;
        var changesMatching = optionClass is not null && settings.Matching != optionClass.Matching;
        if (changesMatching && optionClass!.Series.Exists(static series => series.IsOpen))
            return RejectReason.AlreadyOpen;
        if (optionClass is null && registry.Classes.Count >= Limits.Classes)
            return RejectReason.Full;

        var changesDepth = optionClass is not null && settings.Depth != optionClass.Settings.Depth;
        (optionClass ??= registry.AddClass(settings)).Configure(settings, registry.Today);
        context.Emit<ClassSettings>() = settings;
        if (changesMatching)
            matchingChanges.Follow(optionClass);

        // Another grid may give a rotation another price.
        if (command.Tick.HasValue)
        {
            foreach (var series in optionClass.Series)
                log.Touch(series);
        }

        foreach (var series in changesDepth ? CollectionsMarshal.AsSpan(optionClass.Series) : [])
        {
            series.HasDepth = true;
            log.Touch(series);
        }

        if (command.Handling == Handling.Auto)
            quoteAssist.CatchUp(optionClass);
        return null;
    }

    public RejectReason? ListSeries(in ListSeries command)
    {
        if (!command.Id.IsWellFormed)
            return RejectReason.Malformed;
        if (registry.FindClass(command.Class.IsEmpty ? command.Id.Root : command.Class) is not { } optionClass)
            return RejectReason.UnknownClass;
        if (registry.FindSeries(command.Id) is not null)
            return RejectReason.Duplicate;
        if (registry.HasExpired(command.Id))
            return RejectReason.Expired;
        if (registry.Series.Count >= Limits.Series)
            return RejectReason.Full;

        var series = new Series(command.Id, optionClass) { Phase = registry.HasDayStarted ? Phase.PreOpen : Phase.Closed };
        registry.AddSeries(series);
        context.Emit<Listed>() = new(series.Symbol, optionClass.Name, series.Phase);
        return null;
    }

    public RejectReason? AddMember(in AddMember command)
    {
        if (command.Id.IsEmpty || !Enum.IsDefined(command.Role))
            return RejectReason.Malformed;
        if (registry.FindMember(command.Id) is not null)
            return RejectReason.Duplicate;
        if (registry.Members.Count >= Limits.Members)
            return RejectReason.Full;

        registry.AddMember(command.Id, command.Role);
        context.Emit<MemberAdded>() = new(command.Id, command.Role);
        return null;
    }
}
