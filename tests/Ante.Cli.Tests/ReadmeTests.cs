using System.Text.RegularExpressions;

namespace Ante.Cli.Tests;

public class ReadmeTests
{
    private static readonly string Readme = File.ReadAllText(Repository.PathOf("README.md"));

    [Fact]
    public async Task The_script_is_the_example_file_and_ends_with_the_output_shown()
    {
        var path = Repository.PathOf("examples", "first.ante");
        var blocks = Readme.Split("```").Where((text, i) => i % 2 == 1 && text[0] == '\n').Select(text => text[1..]).ToList();

        var run = await ChildProcess.RunAnteAsync(["run", path]);

        Assert.Equal(await File.ReadAllTextAsync(path), blocks[0]);
        Assert.EndsWith(blocks[1], run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void Every_page_is_in_the_table() => Assert.All(
        Directory.GetFiles(Repository.PathOf("docs"), "*.md"),
        page => Assert.Contains($"](docs/{Path.GetFileName(page)}) |", Readme, StringComparison.Ordinal));

    [Fact]
    public void Every_link_between_pages_leads_to_a_file_and_its_heading()
    {
        string[] pages = [.. Directory.GetFiles(Repository.Root, "*.md"), .. Directory.GetFiles(Repository.PathOf("docs"), "*.md")];
        var broken =
            from page in pages
            from link in Regex.Matches(File.ReadAllText(page), @"\]\((?!https?:)([^)#]*)#?([^)]*)\)")
            let target = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value)
            where !Path.Exists(target) || (link.Groups[2].Length > 0 && !AnchorsOf(target).Contains(link.Groups[2].Value))
            select $"{Path.GetFileName(page)}: {link.Value}";

        Assert.Empty(broken);
    }

    private static IEnumerable<string> AnchorsOf(string page) => File.ReadLines(page)
        .Where(line => line.StartsWith('#'))
        .Select(heading => Regex.Replace(heading.ToLowerInvariant(), "[^a-z0-9 -]", "").Trim().Replace(' ', '-'));
}
