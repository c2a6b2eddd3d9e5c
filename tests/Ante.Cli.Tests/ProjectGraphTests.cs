using System.Xml.Linq;

namespace Ante.Cli.Tests;

/// <summary>Holds the project files to the layers in docs/architecture.md.</summary>
public sealed class ProjectGraphTests
{
    private static readonly string[] Applications =
    [
        "Ante.Cli", "Ante.Cluster", "Ante.Console", "Ante.Gateway", "Ante.Replay", "Ante.Server", "Ante.Simulation", "Ante.Surveillance",
        "Ante.WebApi",
    ];

    private static readonly string[] PackedLibraries = ["Ante.Client", "Ante.Engine", "Ante.Market", "Ante.Messages"];

    private static readonly string[] OtherLibraries =
    [
        "Ante.Chains", "Ante.Explanations", "Ante.Formatting", "Ante.Http", "Ante.Journal", "Ante.Quoting", "Ante.Recording",
        "Ante.Valuation", "Ante.Wire",
    ];

    private static readonly Dictionary<string, XDocument> Product = ProjectsIn("src", "journal-replay");
    private static readonly Dictionary<string, XDocument> All = ProjectsIn("src", "journal-replay", "tests", "perf", "examples");

    [Fact]
    public void Every_project_of_the_product_is_an_application_or_a_library() =>
        Assert.Equal(Applications.Concat(PackedLibraries).Concat(OtherLibraries).Order(), Product.Keys.Order());

    [Fact]
    public void Only_the_command_line_refers_to_applications_except_the_cluster_to_the_server()
    {
        var references = ReferencesOf(Product.Keys).Where(reference => Applications.Contains(reference.To));

        Assert.Equal(
            [.. Applications.Where(name => name != "Ante.Cli").Select(name => ("Ante.Cli", name)), ("Ante.Cluster", "Ante.Server")],
            references.Order());
    }

    [Fact]
    public void The_product_refers_to_no_test_benchmark_or_example() =>
        Assert.All(ReferencesOf(Product.Keys), reference => Assert.Contains(reference.To, Product.Keys));

    [Fact]
    public void A_packed_library_refers_only_to_packed_ones_and_to_what_it_carries() =>
        Assert.Equal([("Ante.Client", "Ante.Wire")], ReferencesOf(PackedLibraries).Where(it => !PackedLibraries.Contains(it.To)));

    [Fact]
    public void The_journal_and_the_wire_know_nothing_of_trading() => Assert.Empty(ReferencesOf(["Ante.Journal", "Ante.Wire"]));

    [Fact]
    public void References_and_access_to_internals_name_projects_and_have_no_wildcard()
    {
        var friends = All.Values.SelectMany(project => Items(project, "InternalsVisibleTo"));
        var shared = Directory.GetFiles(Repository.Root, "Directory.Build.*").Select(path => XDocument.Load(path));

        Assert.All(ReferencesOf(All.Keys), reference => Assert.Contains(reference.To, All.Keys));
        Assert.All(friends, friend => Assert.Contains(friend == "ante" ? "Ante.Cli" : friend, All.Keys));
        Assert.Equal(["$(MSBuildProjectName).Tests"], shared.SelectMany(file => Items(file, "InternalsVisibleTo")));
    }

    [Fact]
    public void Every_project_is_in_the_solution()
    {
        var solution = File.ReadAllText(Repository.PathOf("Ante.sln"));

        Assert.All(All.Keys, name => Assert.Contains($"\\{name}.csproj", solution));
    }

    private static Dictionary<string, XDocument> ProjectsIn(params string[] folders) => folders
        .SelectMany(folder => Directory.GetDirectories(Repository.PathOf(folder)))
        .SelectMany(folder => Directory.GetFiles(folder, "*.csproj"))
        .ToDictionary(path => Path.GetFileNameWithoutExtension(path), path => XDocument.Load(path));

    private static IEnumerable<(string From, string To)> ReferencesOf(IEnumerable<string> projects) =>
        projects.SelectMany(name => Items(All[name], "ProjectReference").Select(path => (name, Path.GetFileNameWithoutExtension(path))));

    private static IEnumerable<string> Items(XDocument project, string kind) =>
        project.Descendants(kind).SelectMany(item => item.Attribute("Include")!.Value.Split(';'));
}
