using System.CommandLine;
using Ante.Cli;

var root = new RootCommand("Ante, an open options exchange. Try: ante demo");
var subcommands = typeof(ISubcommand).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(ISubcommand)))
    .Select(type => ((ISubcommand)Activator.CreateInstance(type)!).Define())
    .OrderBy(command => command.Name, StringComparer.Ordinal);
foreach (var subcommand in subcommands)
    root.Subcommands.Add(subcommand);

var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
    return Failures.ReportUsage(parsed);

try
{
    // Signals are left to each command: see StopSignal.
    return await parsed.InvokeAsync(new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
}
catch (Exception failure)
{
    return Failures.Report(failure);
}
