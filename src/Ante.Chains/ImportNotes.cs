using System.Globalization;

namespace Ante.Chains;

/// <summary>What an import left out or had to assume. Rows with the same cause make one note, with the first few as examples.</summary>
internal sealed class ImportNotes
{
    private const int MaxExamples = 3;
    private const int MaxExampleLength = 48;

    private readonly OrderedDictionary<string, Cause> _causes = [];

    /// <summary>What the numbers of rows count. JSON is often all on one line, so its records are counted.</summary>
    public bool CountsRecords { get; set; }

    public IEnumerable<string> Lines => _causes.Select(cause => cause.Value.Describe(cause.Key));

    public void Add(string note) => _causes.TryAdd(note, new Cause(null));

    public void LeaveOut(string cause, int line, string example) => Count("left out {0} row{1}", cause, line, example);

    public void LeaveUnquoted(string cause, int line, string example) => Count("listed {0} series without a quote", cause, line, example);

    public void Adjust(string change, int line, string example) => Count("changed {0} quote{1}", change, line, example);

    public void Doubt(string doubt, int line, string example) => Count("found {0} quote{1}", doubt, line, example);

    /// <summary>The start of a message about one row.</summary>
    public string Place(string file, int line) => CountsRecords ? $"{file}: record {line}" : $"{file}:{line}";

    private void Count(string action, string cause, int line, string example)
    {
        if (!_causes.TryGetValue(cause, out var tally))
            _causes[cause] = tally = new Cause(action);
        if (++tally.Count > MaxExamples)
            return;

        var shown = example.Length > MaxExampleLength ? $"{example[..MaxExampleLength]}..." : example;
        tally.Examples.Add($"{(CountsRecords ? "record" : "line")} {line}, {shown}");
    }

    private sealed class Cause(string? action)
    {
        public int Count { get; set; }

        public List<string> Examples { get; } = [];

        public string Describe(string cause) => action is null
            ? cause
            : $"{string.Format(CultureInfo.InvariantCulture, action, Count, Count == 1 ? "" : "s")} {cause} "
                + $"({string.Join("; ", Examples)}{(Count > MaxExamples ? "; ..." : "")})";
    }
}
