using System.Globalization;
using Ante.Messages.Schema;
using Ante.Messages.Text;
using Microsoft.AspNetCore.Http;

namespace Ante.WebApi;

/// <summary>A request's parameters. A list is written with commas, or by repeating its key.</summary>
internal sealed class Query
{
    /// <summary>In place of a class: all of them, those listed later too.</summary>
    public const string Everything = "*";

    private readonly IQueryCollection _values;

    public Query(HttpRequest request, IReadOnlyList<string> keys)
    {
        _values = request.Query;
        if (_values.Keys.FirstOrDefault(key => !keys.Contains(key)) is { } unknown)
            throw RefusalException.Malformed($"{Words.Show(unknown)} is not a parameter of this address{Words.Suggest(unknown, keys)}");
    }

    /// <summary>What <c>class</c> and <c>series</c> name. <see cref="Everything"/> is the subject that has neither.</summary>
    public List<Subject> Subjects() =>
    [
        .. ListOf("class").Select(word => word == Everything ? default : new Subject(NameOf("class", word), default)),
        .. ListOf("series").Select(word => new Subject(default, Symbol.TryParse(word, out var series)
            ? series
            : throw RefusalException.Malformed($"series {Words.Show(word)} is not an OSI symbol: {Symbol.Form}"))),
    ];

    /// <summary>Empty if it is left out.</summary>
    public Name Member() => _values.ContainsKey("member") ? NameOf("member", _values["member"].ToString()) : default;

    public bool WantsDepth() => _values["depth"].ToString().ToLowerInvariant() switch
    {
        "true" => true,
        "false" or "" when _values["depth"] is not [""] => false,
        var other => throw RefusalException.Malformed($"depth {Words.Show(other)} is not true or false"),
    };

    public HashSet<EventKind> Kinds()
    {
        try
        {
            return [.. ListOf("event").Select(word => (EventKind)Catalogue.EventNamed(word).Kind)];
        }
        catch (FormatException unknown)
        {
            throw RefusalException.Malformed($"event {unknown.Message}");
        }
    }

    /// <summary>An event's number for each partition, or null if it is left out.</summary>
    public long[]? From(int partitions)
    {
        if (!_values.ContainsKey("from"))
            return null;

        long[] numbers = [.. ListOf("from").Select(word => long.TryParse(word, CultureInfo.InvariantCulture, out var n) ? n : 0)];
        return numbers.Length == partitions && numbers.Min() >= 1
            ? numbers
            : throw RefusalException.Malformed(
                $"from {Words.Show(_values["from"].ToString())} is not an event's number, 1 or more"
                + (partitions == 1 ? "" : $", for each of the {partitions} partitions, with commas between"));
    }

    private static Name NameOf(string key, string word) =>
        Name.TryParse(word, out var name) ? name : throw RefusalException.Malformed($"{key} {Words.Show(word)} is not a name: {Name.Form}");

    private string[] ListOf(string key) => _values.ContainsKey(key) ? _values[key].ToString().Split(',') : [];
}
