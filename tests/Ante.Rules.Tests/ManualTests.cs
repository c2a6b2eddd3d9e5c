using System.Text.RegularExpressions;
using Ante.Messages.Schema;
using Ante.Messages.Text;

namespace Ante.Rules.Tests;

public sealed class ManualTests
{
    private static readonly string MessagesPage = Repository.PathOf("docs", "messages.md");

    [Fact]
    public void The_tables_of_messages_follow_their_declarations()
    {
        var page = File.ReadAllText(MessagesPage);
        var current = Regex.Replace(page, @"(?<=<!-- (?!end)(\w+) -->\n).*?(?=<!-- end -->)", Table, RegexOptions.Singleline);
        if (Environment.GetEnvironmentVariable("ANTE_WRITE_DOCS") == "1")
            File.WriteAllText(MessagesPage, page = current);

        var stale = string.Join('\n', current.Split('\n').Except(page.Split('\n')));
        Assert.True(page == current, $"docs/messages.md is out of date; rerun with ANTE_WRITE_DOCS=1 to rewrite it.\n{stale}");
        Assert.All(Catalogue.Commands.Concat(Catalogue.Events), schema => Assert.Contains($"| `{schema.Name}` | {schema.Kind} |", page));

        static string Table(Match block) => $"\n{MessageTables.Named(block.Groups[1].Value)}\n\n";
    }

    [Fact]
    public void The_table_of_settings_has_each_one_with_its_default()
    {
        var section = File.ReadAllText(MessagesPage).Split("\n## ")
            .Single(part => part.StartsWith("Class settings", StringComparison.Ordinal));
        var rows = Regex.Matches(section, @"^\| `(.+?)` \| `(.+?)` \|", RegexOptions.Multiline)
            .Select(row => $"{row.Groups[1]}={row.Groups[2]}");
        var events = new EventBuffer();

        new Exchange().Apply(new CommandBuffer().Add(new SetClass("XYZ")), events);

        Assert.Equal(MessageText.FieldsOf(new EventRecord(events.Bytes)), $"class-settings class=XYZ {string.Join(' ', rows)}");
    }

    [Fact]
    public void The_rules_use_only_words_that_exist()
    {
        var known = Regex.Matches(File.ReadAllText(MessagesPage), "`(.+?)`").SelectMany(code => WordsIn(code.Groups[1].Value));
        var used = Regex.Matches(File.ReadAllText(Repository.PathOf("docs", "rules.md")), "`([a-z=-]+)`")
            .SelectMany(code => WordsIn(code.Value));

        // The last is a folder.
        Assert.Equal(["both-sides"], used.Except(known));

        static IEnumerable<string> WordsIn(string code) => Regex.Matches(code, "[a-z][a-z-]*").Select(word => word.Value);
    }
}
