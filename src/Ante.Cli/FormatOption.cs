using System.CommandLine;
using Ante.Messages.Text;

namespace Ante.Cli;

/// <summary>The <c>--format</c> of every command that prints events.</summary>
internal sealed class FormatOption : Option<EventFormat>
{
    public FormatOption()
        : base("--format")
    {
        Description = "Events as lines of text (the default), or as JSON Lines";
        HelpName = "text|json";
        CustomParser = Choice.Parse<EventFormat>;
    }

    /// <summary>Prints to standard output.</summary>
    public EventPrinter Printer(ParseResult parsed) => new(Console.OpenStandardOutput(), parsed.GetValue(this));
}
