using Ante.Chains;
using Ante.Quoting;

namespace Ante.Cli;

internal sealed class ImportCommand : ISubcommand
{
    public Command Define()
    {
        var file = new Argument<string>("FILE") { Description = "An option chain as CSV or JSON, or - for standard input" };
        var chainFlags = new ChainFlags(listsChain: true);
        var command = new Command("import", """
            Print a script that lists an option chain and opens every series at the file's bid and offer.
            Reads downloads from Cboe, Yahoo Finance, end-of-day vendors and brokers, and says on standard error what it left out.
            Example: ante import spy_quotedata.csv | ante run -
            """) { file };
        chainFlags.AddTo(command);
        command.SetAction(parsed =>
        {
            var chain = ParityPrices.Apply(chainFlags.Read(parsed.GetRequiredValue(file), parsed), Failures.Warn);
            using var script = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16) { NewLine = "\n" };
            ChainScript.Write(chain, script);
        });
        return command;
    }
}
