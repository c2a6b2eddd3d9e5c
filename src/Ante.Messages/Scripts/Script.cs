namespace Ante.Messages.Scripts;

/// <summary>A line of a file.</summary>
internal readonly record struct SourceLine(string File, int Number)
{
    public override string ToString() => $"{File}:{Number}";
}

/// <summary>One command of a script: where it was written, where its bytes begin, and the <c>&gt;</c> lines under it.</summary>
internal sealed record ScriptStep(SourceLine Source, int Offset)
{
    public List<Expectation> Expectations { get; } = [];
}

/// <summary>A script that has been read, with its includes expanded and each command stamped with the script's clock.</summary>
internal sealed class Script
{
    public CommandBuffer Commands { get; } = new();

    public List<ScriptStep> Steps { get; } = [];

    /// <summary>What was read, but may not be what was meant: a time that runs backwards, or a file with no commands.</summary>
    public List<string> Warnings { get; } = [];

    public CommandRecord this[ScriptStep step] => new(Commands.Bytes[step.Offset..]);

    /// <summary>Reads a file, or standard input for <c>-</c>. The <c>&gt;</c> lines are skipped unless asked for.</summary>
    /// <exception cref="FormatException">A line cannot be read: <c>file:line: cause</c>.</exception>
    public static Script Load(string path, bool withExpectations = false)
    {
        var reader = new ScriptReader(withExpectations);
        reader.ReadFile(path);
        if (reader.Script.Steps is [])
            reader.Script.Warnings.Add($"{(path == ScriptFile.StandardInput ? "standard input" : path)} has no commands");
        return reader.Script;
    }

    /// <summary>Reads text, with its <c>&gt;</c> lines. Includes are found beside <paramref name="path"/>.</summary>
    public static Script Parse(string text, string path = "script")
    {
        var reader = new ScriptReader(withExpectations: true);
        reader.ReadText(text, path);
        return reader.Script;
    }

    /// <summary>Forgets the commands read so far, for a reader of typed lines.</summary>
    public void Clear()
    {
        Commands.Clear();
        Steps.Clear();
        Warnings.Clear();
    }
}
