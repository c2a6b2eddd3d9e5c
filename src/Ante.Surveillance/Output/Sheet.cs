using System.Text.Json;
using Ante.Messages.Text;
using Ante.Replay;

namespace Ante.Surveillance.Output;

/// <summary>Writes rows as a table, CSV or JSON Lines. A row's type declares its columns.</summary>
internal sealed class Sheet
{
    /// <summary>A table must see its rows to line them up, so a long one comes in pages.</summary>
    private const int RowsAPage = 1_000;

    private static readonly Type[] Numbers = [typeof(int), typeof(long), typeof(ulong), typeof(decimal), typeof(Price), typeof(Quantity)];

    private readonly ReportFormat _format;
    private readonly TextWriter _output;
    private readonly string[] _headings;
    private Table _page;
    private long _rows;

    public Sheet(Type row, ReportFormat format, TextWriter output)
    {
        var fields = row.GetConstructors().Single().GetParameters();
        Columns = [.. fields.Select(field => Words.Of(field.Name!))];
        _headings = [.. fields.Zip(Columns, (field, column) => IsNumber(field.ParameterType) ? $">{column}" : column)];
        (_format, _output, _page) = (format, output, new Table(_headings));
    }

    public IReadOnlyList<string> Columns { get; }

    public static JsonElement CellsOf(object row) => JsonSerializer.SerializeToElement(row, Report.JsonStyle);

    public void Add(JsonElement row)
    {
        if (_rows++ == 0)
            Begin();

        var cells = Columns.Select(column => TextOf(row.GetProperty(column)));
        if (_format == ReportFormat.Json)
        {
            _output.WriteLine(row.GetRawText());
        }
        else if (_format == ReportFormat.Csv)
        {
            WriteCsv(cells);
        }
        else
        {
            if (_rows % RowsAPage == 1 && _rows > 1)
                TurnPage();
            _page.Add([.. cells]);
        }
    }

    public void Finish()
    {
        if (_rows == 0)
            Begin();
        if (_format == ReportFormat.Table)
            _page.WriteTo(_output);
    }

    private static bool IsNumber(Type type) => Numbers.Contains(Nullable.GetUnderlyingType(type) ?? type);

    private static string TextOf(JsonElement cell) =>
        cell.ValueKind == JsonValueKind.Array ? string.Join(' ', cell.EnumerateArray()) : cell.ToString();

    private void Begin()
    {
        if (_format == ReportFormat.Csv)
            WriteCsv(Columns);
    }

    private void WriteCsv(IEnumerable<string> cells) => _output.Write($"{string.Join(',', cells.Select(CsvPrinter.TextCell))}\r\n");

    private void TurnPage()
    {
        _page.WriteTo(_output);
        _output.WriteLine();
        _page = new Table(_headings);
    }
}
