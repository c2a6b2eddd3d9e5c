namespace Ante.Messages.Scripts;

/// <summary>Applies commands that lie back to back, and adds their events to the buffer.</summary>
internal delegate void ApplyCommands(ReadOnlySpan<byte> commands, EventBuffer events);

/// <summary>Takes a script through an engine, a step at a time.</summary>
internal sealed class ScriptPlayer(Script script, ApplyCommands apply)
{
    private readonly TradeLookup _trades = new(script.Commands.Bytes);
    private readonly EventBuffer _events = new();

    /// <summary>Returns the step's events, which are good until the next step.</summary>
    public ReadOnlySpan<byte> Play(ScriptStep step)
    {
        _events.Clear();
        apply(_trades.Complete(script[step]).Bytes, _events);
        _trades.Observe(_events.Bytes);
        return _events.Bytes;
    }

    /// <summary>Plays every step, and gives the difference for each that misses its <c>&gt;</c> lines.</summary>
    public IEnumerable<string> Misses() => script.Steps.Select(step => StepCheck.Miss(step, script[step], Play(step))).OfType<string>();
}
