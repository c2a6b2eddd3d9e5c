using System.Globalization;
using System.Text.RegularExpressions;
using Ante.Messages.Schema;

namespace Ante.Replay;

/// <summary>Prints events as CSV in which no cell is a formula.</summary>
internal sealed partial class CsvPrinter
{
    private const string Rest = "other";

    private static readonly string[] CommonKeys =
    [
        "member", "id", "class", "series", "side", "price", "qty", "leaves", "trade", "account", "rule", "reason", "bid", "bid-size", "ask",
        "ask-size", "ref", Rest,
    ];

    private readonly TextWriter _output;
    private readonly string[] _keys;
    private readonly string?[] _cells;

    /// <summary>Kinds that were asked for get a column for each of their fields. Otherwise the rarer fields share the last one.</summary>
    public CsvPrinter(TextWriter output, IReadOnlyList<EventKind> kinds)
    {
        _output = output;
        _keys = kinds.Count == 0 ? CommonKeys : [.. kinds.Select(kind => Catalogue.Find(kind)!).SelectMany(KeysOf).Distinct()];
        _cells = new string?[_keys.Length];
        output.Write($"event,seq,n,time,{string.Join(',', _keys)}\r\n");
    }

    public void Print(EventRecord record)
    {
        var schema = Catalogue.Find(record.Kind)!;
        var rest = new List<string>();
        Array.Clear(_cells);
        foreach (var field in schema.Fields)
        {
            if (field.Format(record.Bytes) is not { } value)
                continue;
            if (Array.IndexOf(_keys, field.Key) is var column and >= 0)
                _cells[column] = field.Type.Json == JsonForm.Number ? value : TextCell(value);
            else
                rest.Add($"{field.Key}={value}");
        }

        if (schema.TextKey is { } key)
            _cells[Array.IndexOf(_keys, key)] = TextCell(record.Text);
        if (rest.Count > 0)
            _cells[^1] = TextCell(string.Join(' ', rest));
        _output.Write($"{schema.Name},{record.Seq},{record.N},{record.Time.ToString(record.UtcOffset)},{string.Join(',', _cells)}\r\n");
    }

    internal static string TextCell(string text)
    {
        var visible = Invisible().Replace(text, match => string.Create(CultureInfo.InvariantCulture, $"\\u{(int)match.Value[0]:x4}"));
        var inert = FormulaStart().Replace(visible, "'");
        return inert.AsSpan().ContainsAny(",;\"") ? $"\"{inert.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : inert;
    }

    private static IEnumerable<string> KeysOf(MessageSchema schema) =>
        schema.Fields.Select(field => field.Key).Append(schema.TextKey).OfType<string>();

    [GeneratedRegex(@"[\p{Cc}\p{Cf}\u2028\u2029]")]
    private static partial Regex Invisible();

    /// <summary>Where a spreadsheet takes semicolons for separators, a cell also begins after each of those.</summary>
    [GeneratedRegex("""(?<=^|;)(?=[\s"]*[=+\-@＝＋－＠])""")]
    private static partial Regex FormulaStart();
}
