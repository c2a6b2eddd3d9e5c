namespace Ante.Fuzz;

/// <summary>A reader of bytes from outside.</summary>
public interface ITarget
{
    /// <summary>Good inputs, for the fuzzer to start from.</summary>
    IEnumerable<byte[]> Seeds();

    /// <summary>Returns whether the input was taken, or false if it was refused as promised. Any exception is a find.</summary>
    bool Read(byte[] input);
}

public static class Targets
{
    public static IReadOnlyDictionary<string, ITarget> All { get; } = new Dictionary<string, ITarget>
    {
        ["frame"] = new FrameTarget(),
        ["journal"] = new JournalTarget(),
        ["snapshot"] = new SnapshotTarget(),
        ["script"] = new ScriptTarget(),
    };

    internal static void Require(bool holds, string what)
    {
        if (!holds)
            throw new InvalidOperationException(what);
    }

    /// <summary>Whatever the engine says must be fit to print.</summary>
    internal static void Print(ReadOnlySpan<byte> events)
    {
        foreach (var record in new EventReader(events))
            Require(!record.ToString().Contains('\n') && record.ToJson().EndsWith('}'), "an event is not one line");
    }

    internal static List<byte[]> Day(int seed, int length)
    {
        var commands = new List<byte[]>();
        foreach (var command in Reference.RandomDay.Generate(seed, length))
            commands.Add(command.Bytes.ToArray());
        return commands;
    }
}
