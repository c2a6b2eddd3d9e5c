namespace Ante.Messages.Scripts;

/// <summary>Turns the local times in a script into instants that never run backwards.</summary>
internal sealed class ScriptClock
{
    private readonly HashSet<Name> _operators = [Name.Operator];
    private StartDay _day;

    public Timestamp Now { get; private set; }

    public string TimeOfDay => Now.ToTimeOfDay(_day.UtcOffset);

    /// <summary>Moves the clock for a command. False if its time has already passed, and the clock stays.</summary>
    public bool Advance(CommandRecord command, Duration? sinceMidnight)
    {
        // A start-day that the engine will reject must not move the clock.
        if (command.Kind == CommandKind.Member && command.As<AddMember>().Role == Role.Operator && _operators.Contains(command.By))
            _operators.Add(command.As<AddMember>().Id);
        if (command.Kind == CommandKind.StartDay && command.As<StartDay>().Date.Days > _day.Date.Days && _operators.Contains(command.By))
        {
            _day = command.As<StartDay>();
            MoveTo(default);
        }

        return sinceMidnight is not { } time || MoveTo(time);
    }

    private bool MoveTo(Duration sinceMidnight)
    {
        var time = _day.Date.Midnight(_day.UtcOffset) + sinceMidnight;
        if (time < Now)
            return false;
        Now = time;
        return true;
    }
}
