using System.CommandLine;

namespace Ante.Cli.Tests;

public sealed class UsageTests
{
    [Fact]
    public void Every_command_has_an_example_and_describes_all_that_it_takes()
    {
        var commands = Subcommands.All().SelectMany(Leaves).ToList();

        Assert.Contains(commands, command => command.Name == "run");
        Assert.All(commands, command => Assert.Matches($@"Examples?:[\s\S]*ante .*{command.Name}", command.Description));
        Assert.All(
            commands.SelectMany(command => command.Children), child => Assert.False(string.IsNullOrEmpty(child.Description), child.Name));
    }

    [Fact]
    public async Task With_no_arguments_it_lists_its_commands()
    {
        var outcome = await ChildProcess.RunAnteAsync([]);

        Assert.Equal(0, outcome.Status);
        Assert.All(Subcommands.All(), command => Assert.Contains($"\n  {command.Name} ", outcome.Output));
    }

    [Fact]
    public async Task It_tells_its_version() => Assert.Matches(@"^\d+\.\d+\.\d+", (await ChildProcess.RunAnteAsync(["--version"])).Output);

    [Theory]
    [InlineData("run", "See: ante run --help")]
    [InlineData("rnu", "ante: 'rnu' is not a command; did you mean 'run'?")]
    [InlineData("run - --format jsno", "ante: 'jsno' is not one of text, json; did you mean 'json'?")]
    [InlineData("run gone.ante", "ante: gone.ante: no such file")]
    public async Task Bad_usage_exits_with_2_and_says_why(string line, string message)
    {
        var outcome = await ChildProcess.RunAnteAsync(line.Split(' '));

        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Contains(message, outcome.Error);
    }

    private static IEnumerable<Command> Leaves(Command command) =>
        command.Subcommands.Count == 0 ? [command] : command.Subcommands.SelectMany(Leaves);
}
