using System.CommandLine.Parsing;
using Ante.Messages.Text;

namespace Ante.Cli;

/// <summary>Reads an argument that is one of an enum's words.</summary>
internal static class Choice
{
    public static T Parse<T>(ArgumentResult result)
        where T : struct, Enum
    {
        var (word, choices) = (result.Tokens[0].Value, Enum.GetValues<T>());
        try
        {
            return Words.Choose(word, choices, choice => Words.Of(choice), $"one of {string.Join(", ", choices.Select(c => Words.Of(c)))}");
        }
        catch (FormatException unknown)
        {
            result.AddError(unknown.Message);
            return default;
        }
    }
}
