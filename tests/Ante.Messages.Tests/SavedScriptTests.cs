using System.Text;
using Ante.Messages.Scripts;

namespace Ante.Messages.Tests;

public sealed class SavedScriptTests : IDisposable
{
    private const string Clean = """
        # Café hours.
        start-day date=2027-01-04
        default series=XYZ270115C00050000
        09:31:00.250 order by=BRK id=1 side=buy qty=75 price=2.20 tif=gtc account=broker-dealer
        > trade price=2.20 qty=75
        > none parked
        """;

    private static readonly Dictionary<string, Func<string, byte[]>> Savers = new()
    {
        ["UTF-8 with a mark"] = text => [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(text)],
        ["UTF-16"] = text => [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text.ReplaceLineEndings("\r\n"))],
        ["UTF-16 with no mark"] = Encoding.Unicode.GetBytes,
        ["UTF-16, big end first"] = text => [.. Encoding.BigEndianUnicode.Preamble, .. Encoding.BigEndianUnicode.GetBytes(text)],
        ["UTF-32"] = text => [.. Encoding.UTF32.Preamble, .. Encoding.UTF32.GetBytes(text)],
        ["a code page"] = Encoding.Latin1.GetBytes,
        ["CRLF and Ctrl-Z"] = text => Encoding.UTF8.GetBytes($"{text.ReplaceLineEndings("\r\n")}\r\n\x1A"),
        ["CR"] = text => Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r")),
        ["capitals"] = text => Encoding.UTF8.GetBytes(text.ToUpperInvariant()),
        ["small letters"] = text => Encoding.UTF8.GetBytes(text.ToLowerInvariant()),
        ["tabs"] = text => Encoding.UTF8.GetBytes(text.Replace(' ', '\t')),
        ["no-break spaces"] = text => Encoding.UTF8.GetBytes(text.Replace(' ', '\u00A0')),
        ["loose spacing"] = text => Encoding.UTF8.GetBytes(text.Replace("=", " = ").Replace("\n", "  \n\n  ")),
        ["a padded symbol"] = text => Encoding.UTF8.GetBytes(text.Replace(Scripted.Call, "\"XYZ   270115C00050000\"")),
    };

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Forms => [.. Savers.Keys];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Forms))]
    public void A_script_reads_the_same_however_it_was_saved(string form)
    {
        File.WriteAllBytes(_folder.PathOf("day.ante"), Savers[form](Clean));

        var script = Script.Load(_folder.PathOf("day.ante"), withExpectations: true);

        Assert.Equal(Script.Parse(Clean).Commands.Bytes, script.Commands.Bytes);
        Assert.Equal(["trade price=2.20 qty=75", "none parked"], script.Steps[^1].Expectations.Select(line => line.ToString()));
    }

    [Fact]
    public void An_include_is_found_beside_its_file_with_either_slash_and_in_any_case()
    {
        Directory.CreateDirectory(_folder.PathOf("my parts"));
        _folder.Write("my parts/venue.inc", "class id=XYZ\ninclude members.inc");
        _folder.Write("my parts/members.inc", "member id=BRK role=broker");

        var script = Script.Load(_folder.Write("day.ante", "INCLUDE My Parts\\VENUE.INC # the venue\ntick"));

        Assert.Equal(["class id=XYZ", "member id=BRK role=broker", "tick"], script.Lines());
    }

    [Fact]
    public void An_error_in_an_include_names_the_included_file()
    {
        var venue = _folder.Write("venue.inc", "tick\ntock");

        var error = Assert.ThrowsAny<FormatException>(() => Script.Load(_folder.Write("day.ante", "include venue.inc")));

        Assert.Equal($"{venue}:2: 'tock' is not a command; did you mean 'tick'?", error.Message);
    }

    [Theory]
    [InlineData("include day.ante", "day.ante includes itself")]
    [InlineData("include gone.inc", "gone.inc: no such file")]
    [InlineData("include .", "is a folder, not a script")]
    public void An_include_that_cannot_be_read_names_its_line(string line, string cause)
    {
        var path = _folder.Write("day.ante", line);

        var error = Assert.ThrowsAny<FormatException>(() => Script.Load(path));

        Assert.StartsWith($"{path}:1: ", error.Message);
        Assert.EndsWith(cause, error.Message);
    }
}
