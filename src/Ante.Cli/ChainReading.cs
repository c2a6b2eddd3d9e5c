using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Ante.Quoting.Chains;

namespace Ante.Cli;

/// <summary>The options of every command that reads an option chain.</summary>
internal sealed class ChainReading
{
    private readonly Option<string> _class = new("--class")
    {
        Description = "Name the chain's underlying, or pick one of several",
        HelpName = "TICKER",
    };

    private readonly Option<DateOnly?> _date = Day("--date", "Set the chain's trading day, or pick one of several");
    private readonly Option<DateOnly?> _expiry = Day("--expiry", "The expiry of a chain that gives none");
    private readonly Option<string> _type = Choice("--type", "The type of the options in a chain that does not say", "call", "put");
    private readonly Option<string> _dates = Choice("--dates", "How the chain means 01/02/2027, if nothing in it shows", "month-first", "day-first");

    public void AddTo(Command command)
    {
        foreach (var option in new Option[] { _class, _date, _expiry, _type, _dates })
            command.Add(option);
    }

    /// <summary>Reads the chain, and tells standard error what came of it.</summary>
    public OptionChain Read(string path, ParseResult parsed)
    {
        var chain = ChainReader.Read(path, new ChainOptions
        {
            Class = parsed.GetValue(_class),
            Date = parsed.GetValue(_date),
            Expiry = parsed.GetValue(_expiry),
            Type = parsed.GetValue(_type) switch { null => null, "call" => OptionType.Call, _ => OptionType.Put },
            Dates = parsed.GetValue(_dates) switch { null => null, "month-first" => DateOrder.MonthFirst, _ => DateOrder.DayFirst },
        });
        foreach (var note in chain.Notes.Prepend($"read {chain.Summary}"))
            Console.Error.WriteLine($"ante: {note}");
        return chain;
    }

    private static Option<string> Choice(string name, string description, params string[] choices) =>
        new Option<string>(name) { Description = description }.AcceptOnlyFromAmong(choices);

    private static Option<DateOnly?> Day(string name, string description) =>
        new(name) { Description = description, HelpName = "YYYY-MM-DD", CustomParser = ParseDay };

    private static DateOnly? ParseDay(ArgumentResult result)
    {
        var text = result.Tokens[0].Value;
        if (DateOnly.TryParseExact(text, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) && day.Year is >= 2000 and < 2100)
            return day;

        result.AddError($"'{text}' is not a date like 2027-01-04, from 2000 to 2099");
        return null;
    }
}
