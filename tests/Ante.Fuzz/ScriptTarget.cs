using System.Text;
using Ante.Engine;
using Ante.Messages.Scripts;
using Ante.Reference;

namespace Ante.Fuzz;

/// <summary>A script file. What is read must be well formed, print as a line that reads back the same, and run.</summary>
internal sealed class ScriptTarget : ITarget
{
    public IEnumerable<byte[]> Seeds()
    {
        const string checks = "default series=XYZ270115C00050000\n09:30 tick ref=\"a\\u0041\"\n> noted ref=aA\n> none trade qty=1 # no\n";
        var lines = RandomDay.ToScript(RandomDay.Generate(seed: 2, length: 300)).TrimEnd().Split('\n');
        return lines.Chunk(8).Select(chunk => Encoding.UTF8.GetBytes(string.Join('\n', chunk)))
            .Append(Encoding.UTF8.GetBytes(checks))
            .Append([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(checks)]);
    }

    public bool Read(byte[] input)
    {
        // An include would have the fuzzer read whatever file it happened to name.
        var text = ScriptFile.Decode(input);
        if (text.Contains("include", StringComparison.OrdinalIgnoreCase) || text.Contains("\\u006", StringComparison.Ordinal))
            return false;

        Script script;
        try
        {
            script = Script.Parse(text);
        }
        catch (FormatException refusal)
        {
            Targets.Require(refusal.Message.StartsWith("script:", StringComparison.Ordinal), "a refusal does not name its line");
            Targets.Require(!refusal.Message.Any(char.IsControl), "a refusal passes on a control character");
            return false;
        }

        foreach (var command in script.Commands)
        {
            Targets.Require(CommandRecord.ProblemWith(command.Bytes) is null, "a line gave a malformed command");
            var again = Script.Parse(command.ToString()).Commands;
            CommandHeader.Of(again.Memory.Span).Time = command.Time;
            Targets.Require(again.Bytes.SequenceEqual(command.Bytes), "a command's text does not read back the same");
        }

        _ = new ScriptPlayer(script, new Exchange().ApplyAll).Misses().Count();
        return true;
    }
}
