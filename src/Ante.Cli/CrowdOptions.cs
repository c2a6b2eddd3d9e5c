using System.CommandLine;
using Ante.Quoting.Chains;
using Ante.Quoting.Crowds;

namespace Ante.Cli;

/// <summary>How a simulated crowd is to run. With no <paramref name="Length"/>, it runs until it is stopped.</summary>
internal sealed record CrowdPlan(OptionChain? Chain, int Seed, int Rate, TimeSpan? Length);

/// <summary>The options of the commands that run a simulated crowd.</summary>
internal sealed class CrowdOptions
{
    private const int MostSeconds = 1_000_000;

    private readonly ChainReading _reading = new();
    private readonly Option<int?> _seconds = Number("--seconds", "Stop after trading for this long", 1, MostSeconds);
    private readonly Option<int?> _rate = Number("--rate", "Orders a second [default: 50]", 0, CrowdRunner.MostRate);
    private readonly Option<int?> _seed = Number("--seed", "Seeds the crowd's choices [default: 1]", 0, int.MaxValue);

    public CrowdOptions(Command command, string useOfChain)
    {
        foreach (var option in (Option[])[_seconds, _rate, _seed])
            command.Add(option);
        _reading.AddTo(command, useOfChain);
    }

    public static Option<int?> Number(string name, string description, int least, int most) => new(name)
    {
        Description = description,
        HelpName = "N",
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (int.TryParse(text, out var number) && number >= least && number <= most)
                return number;

            result.AddError($"{name} takes a whole number from {least} to {most}, not '{text}'");
            return null;
        },
    };

    public CrowdPlan Read(ParseResult parsed) => new(
        _reading.ReadIfGiven(parsed),
        parsed.GetValue(_seed) ?? 1,
        parsed.GetValue(_rate) ?? 50,
        parsed.GetValue(_seconds) is { } seconds ? TimeSpan.FromSeconds(seconds) : null);
}
