using System.Text;

namespace Ante.Chains;

/// <summary>A row of a table: its trimmed cells, and the line on which it starts.</summary>
internal readonly record struct Row(int Line, string[] Cells)
{
    public bool IsBlank => Array.TrueForAll(Cells, cell => cell.Length == 0);

    public string Text => string.Join(", ", Cells.Where(cell => cell.Length > 0));
}

/// <summary>
/// Splits CSV and similar text. Real downloads have quotation marks that are never closed. A strict reader would take the rows
/// below such a mark for one cell; this one treats the mark as plain text.
/// </summary>
internal static class DelimitedText
{
    public const string Separators = ",;\t|";

    private const int MaxLinesInACell = 4;

    public static IEnumerable<Row> Split(ReadOnlyMemory<byte> text, char separator)
    {
        var cells = new List<string>();
        var (line, start) = (1, 0);
        for (var at = 0; at <= text.Length; at++)
        {
            cells.Add(ReadCell(text.Span, ref at, (byte)separator));
            if (at < text.Length && text.Span[at] == separator)
                continue;

            yield return new Row(line, [.. cells]);
            cells.Clear();
            line += 1 + LineEnds(text.Span[start..at]);
            if (text.Span[at..].StartsWith("\r\n"u8))
                at++;
            start = at + 1;
        }
    }

    /// <summary>Leaves <paramref name="at"/> on the separator or line end after the cell.</summary>
    private static string ReadCell(ReadOnlySpan<byte> text, ref int at, byte separator)
    {
        var rest = text[at..];
        var padding = rest.Length - rest.TrimStart(" ="u8).Length;
        if (rest[padding..] is [(byte)'"', .. var inside] && ClosingQuote(inside, separator) is { } length)
        {
            at += padding + length + 2;
            at += EndOfCell(text[at..], separator);
            return Clean(inside[..length]).Replace("\"\"", "\"", StringComparison.Ordinal);
        }

        var end = EndOfCell(rest, separator);
        at += end;
        return Clean(rest[..end]);
    }

    private static int? ClosingQuote(ReadOnlySpan<byte> inside, byte separator)
    {
        for (var at = 0; inside[at..].IndexOf((byte)'"') is var distance and >= 0; at += distance + 2)
        {
            var after = inside[(at + distance + 1)..];
            if (after.StartsWith((byte)'"'))
                continue;

            var endsTheCell = string.IsNullOrWhiteSpace(Encoding.UTF8.GetString(after[..EndOfCell(after, separator)]));
            return endsTheCell && LineEnds(inside[..(at + distance)]) < MaxLinesInACell ? at + distance : null;
        }

        return null;
    }

    private static int EndOfCell(ReadOnlySpan<byte> text, byte separator) =>
        text.IndexOfAny(separator, (byte)'\r', (byte)'\n') is var end and >= 0 ? end : text.Length;

    private static int LineEnds(ReadOnlySpan<byte> text) => Math.Max(text.Count((byte)'\n'), text.Count((byte)'\r'));

    /// <summary>Trims a cell and blanks its control characters, so that it can be shown in a message as it is.</summary>
    public static string Clean(ReadOnlySpan<byte> cell) => Clean(Encoding.UTF8.GetString(cell));

    public static string Clean(string cell)
    {
        if (!cell.AsSpan().ContainsAnyExceptInRange(' ', '~'))
            return cell.Trim();

        var cleaned = new StringBuilder(cell.Length);
        foreach (var c in cell)
            cleaned.Append(char.IsControl(c) || char.IsWhiteSpace(c) || c is '\uFEFF' or '\u200B' ? ' ' : c);
        return cleaned.ToString().Trim();
    }
}
