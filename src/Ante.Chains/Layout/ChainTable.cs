using System.Text.RegularExpressions;

namespace Ante.Chains;

/// <summary>A download sorted into quotes and captions.</summary>
internal sealed partial class ChainTable(ImportNotes notes)
{
    public QuoteList Quotes { get; } = new();

    public Captions Captions { get; } = new();

    /// <summary>Whether the columns are those of OptionMetrics or ThetaData, which give strikes in thousandths of a dollar.</summary>
    public bool MayGiveThousandths { get; private set; }

    public static ChainTable Read(Memory<byte> text, string name, ImportNotes notes)
    {
        var table = new ChainTable(notes);
        if (JsonText.LooksLike(text.Span))
            new JsonLayout(table, name, notes).Read(JsonText.Parse(text, name));
        else
            new DelimitedLayout(table, name, notes).Read(text);
        return table;
    }

    /// <summary>Takes note of a header under which quotes will be added.</summary>
    public void ReadHeader(string[] header, QuoteColumns columns)
    {
        MayGiveThousandths |= header.Contains("best_offer", StringComparer.OrdinalIgnoreCase) || columns.Has(ColumnKind.TimeOfDay);
        if (!columns.Has(ColumnKind.BidSize) && !columns.Has(ColumnKind.Sizes)
            && Array.Find(header, cell => cell.Length < 40 && BidSizeLike().IsMatch(cell)) is { } unknown)
        {
            notes.Add($"did not take '{unknown.Replace(ColumnPath.Separator, '.')}' for a size: if it is one, name the sizes "
                + "'bid size' and 'ask size'");
        }
    }

    [GeneratedRegex("bid.*(size|sz|qty|quant|vol(?!a)|lot|contracts)|(size|qty|quant).*bid", RegexOptions.IgnoreCase)]
    private static partial Regex BidSizeLike();
}
