using System.Runtime.InteropServices;
using Ante.Messages;

namespace Ante.Chains;

/// <summary>A file being imported, with all that is known of it from outside its rows.</summary>
internal sealed record ChainSource(string Name, ChainTable Table, ChainOptions Options, ImportNotes Notes)
{
    public FileNameHints Hints { get; } = new(Name, Options.Dates);
}

/// <summary>Reads an option chain as people download it: see docs/import.md.</summary>
public static class ChainReader
{
    /// <exception cref="FormatException">The file holds no chain, or can be read in two ways.</exception>
    public static OptionChain Read(string path, ChainOptions? options = null)
    {
        if (path != "-" && !File.Exists(path))
            throw new FileNotFoundException(Directory.Exists(path) ? $"{path} is a folder: name a file in it" : $"{path}: no such file");

        using var file = path == "-" ? Console.OpenStandardInput() : File.OpenRead(path);
        return Read(file, path == "-" ? "stdin" : path, options ?? new ChainOptions());
    }

    /// <summary>Reads a stream. <paramref name="name"/> stands in messages, and may hint at the ticker, type and dates.</summary>
    public static OptionChain Read(Stream file, string name, ChainOptions options)
    {
        if (options.Class is { } given)
        {
            var ticker = ContractParser.Ticker(given) ?? throw new ArgumentException($"--class {given} is not a ticker");
            options = options with { Class = ticker };
        }

        var notes = new ImportNotes();
        var source = new ChainSource(name, ChainTable.Read(FileDecoder.Decode(file, name), name, notes), options, notes);
        var dates = new ChainDates(source.Table.Quotes, options.Dates, name, notes);
        var stated = TradingDay.Stated(source.Table, dates);
        var reader = new ChainRowReader(source, dates, stated);
        var rows = new List<ChainRow>(source.Table.Quotes.Count);
        rows.AddRange(source.Table.Quotes.Select(reader.Read).Where(row => row is not null).Select(row => row!.Value));
        RequireAny(rows, source);

        // A price in a title is that of one underlying.
        var captions = source.Table.Captions;
        var titled = rows.TrueForAll(row => row.Class == rows[0].Class) ? rows[0].Class : captions.Ticker;

        KeepClass(rows, source);
        KeepDay(rows, source);
        var day = options.Date ?? TradingDay.Of(rows, stated, source.Hints, notes);
        Keep(rows, index => rows[index].Expiry >= day, $"of series that expired before {day:O}", notes);
        RequireAny(rows, source);
        KeepOnePerSeries(rows, notes);
        var classes = Enumerable.Range(0, rows.Count).GroupBy(index => rows[index].Class)
            .OrderBy(group => group.Key, StringComparer.Ordinal)
            .Select(group => ToClass(
                group.Key, group.Select(index => rows[index]), group.Key == titled ? reader.SpotIn(captions.Spot ?? "") : null, source));
        return new OptionChain(day, [.. classes], [.. notes.Lines]);
    }

    private static ChainClass ToClass(string name, IEnumerable<ChainRow> rows, Price? spotInTitle, ChainSource source)
    {
        var spot = rows.Where(row => row.Spot is not null).DefaultIfEmpty().MaxBy(row => row.Quoted).Spot ?? spotInTitle;
        var quotes = rows.Select(row => ToLegalQuote(row, source.Options.Matching, source.Notes)).ToArray();
        Array.Sort(quotes, (one, other) => ChainClass.SeriesOrder.Compare(one.Series, other.Series));

        var doubt = PriceChecks.DoubtAbout(quotes);
        if (doubt is not null)
            source.Notes.Add($"in {name}, {doubt}");
        return new ChainClass(name, spot, quotes) { Matching = source.Options.Matching, BreaksParity = doubt is not null };
    }

    private static void KeepClass(List<ChainRow> rows, ChainSource source)
    {
        if (source.Options.Class is not { } wanted)
            return;
        if (!rows.Exists(IsWanted))
        {
            var others = string.Join(", ", rows.Select(row => row.Class).Distinct().Take(10));
            throw new FormatException($"{source.Name}: it has no options on {wanted}, only on {others}");
        }

        rows.RemoveAll(row => !IsWanted(row));

        bool IsWanted(ChainRow row) => row.Class == wanted || row.Quote.Series.Root == wanted;
    }

    /// <summary>A file is a history only if it quotes a series on two days. Otherwise its dates say when each row last changed.</summary>
    private static void KeepDay(List<ChainRow> rows, ChainSource source)
    {
        if (rows.Min(row => row.Quoted) is not { } first || rows.Max(row => row.Quoted) is not { } last || first.Date == last.Date)
            return;

        var days = new Dictionary<Symbol, DateTime>();
        if (!rows.Exists(row => row.Quoted?.Date is { } date && !days.TryAdd(row.Quote.Series, date) && days[row.Quote.Series] != date))
            return;

        var day = (source.Options.Date?.ToDateTime(TimeOnly.MinValue) ?? last).Date;
        if (!rows.Exists(row => row.Quoted?.Date == day))
        {
            throw new FormatException(
                $"{source.Name}: it has no quotes of {day:yyyy-MM-dd}; they run from {first:yyyy-MM-dd} to {last:yyyy-MM-dd}");
        }

        var cause = $"quoted on days other than {day:yyyy-MM-dd} (--date picks the day)";
        Keep(rows, index => rows[index].Quoted?.Date == day, cause, source.Notes);
    }

    /// <summary>Prefers a series' national quote to one exchange's, then the latest, then the first with a market.</summary>
    private static void KeepOnePerSeries(List<ChainRow> rows, ImportNotes notes)
    {
        var best = new Dictionary<Symbol, int>(rows.Count);
        foreach (var (index, row) in rows.Index())
        {
            if (!best.TryGetValue(row.Quote.Series, out var rival) || MeritOf(row).CompareTo(MeritOf(rows[rival])) > 0)
                best[row.Quote.Series] = index;
        }

        foreach (var row in rows)
        {
            if (rows[best[row.Quote.Series]] is var kept && row.HasMarket && MeritOf(row) == MeritOf(kept)
                && (row.Quote.Bid, row.Quote.Ask) != (kept.Quote.Bid, kept.Quote.Ask))
            {
                var example = $"{row.Quote.Series} {row.Quote.Bid} x {row.Quote.Ask}, not {kept.Quote.Bid} x {kept.Quote.Ask}";
                notes.Doubt("at other prices than an earlier one, which was taken though nothing shows it to be right", row.Line, example);
            }
        }

        Keep(rows, index => best[rows[index].Quote.Series] == index, "for series that another row quotes", notes);

        static (bool, DateTime?, bool) MeritOf(ChainRow row) => (!row.IsOneExchange, row.Quoted, row.HasMarket);
    }

    private static Quote ToLegalQuote(ChainRow row, Matching matching, ImportNotes notes)
    {
        var quote = row.Quote;
        if (!row.HasMarket)
        {
            var cause = quote.Ask.IsZero ? "as the file has no offer"
                : quote.Ask == quote.Bid ? "as the market is locked"
                : "as the market is crossed";
            notes.LeaveUnquoted(cause, row.Line, $"{quote.Series} {quote.Bid} x {quote.Ask}");
            return default(Quote) with { Series = quote.Series };
        }

        var least = matching == Matching.Ante ? 10 : 1;
        var legal = quote with { BidSize = quote.Bid.IsZero ? 0 : LegalSize(quote.BidSize), AskSize = LegalSize(quote.AskSize) };
        if ((!quote.Bid.IsZero && !quote.BidSize.IsZero && legal.BidSize != quote.BidSize)
            || (!quote.AskSize.IsZero && legal.AskSize != quote.AskSize))
        {
            notes.Adjust(
                $"to sizes from {least} to 1000000, as the rules require", row.Line, $"{quote.Series} {quote.BidSize} x {quote.AskSize}");
        }

        return legal;

        Quantity LegalSize(Quantity size) => size.IsZero ? 10 : Math.Clamp(size.Contracts, least, Quantity.Max.Contracts);
    }

    /// <summary>Works in place, since the rows of a large file are most of an import's memory.</summary>
    private static void Keep(List<ChainRow> rows, Predicate<int> keeps, string cause, ImportNotes notes)
    {
        var kept = 0;
        for (var index = 0; index < rows.Count; index++)
        {
            if (keeps(index))
                rows[kept++] = rows[index];
            else
                notes.LeaveOut(cause, rows[index].Line, rows[index].Quote.Series.ToString());
        }

        CollectionsMarshal.SetCount(rows, kept);
    }

    private static void RequireAny(List<ChainRow> rows, ChainSource source)
    {
        if (rows.Count == 0)
        {
            throw new FormatException(
                $"{source.Name}: no series to list: {string.Join("; ", source.Notes.Lines.DefaultIfEmpty("it has a header but no rows"))}");
        }
    }
}
