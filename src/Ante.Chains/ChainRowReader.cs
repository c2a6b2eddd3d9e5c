using Ante.Messages;

namespace Ante.Chains;

/// <summary>One quote of a file, before other days, expired series and duplicates are dropped.</summary>
internal readonly record struct ChainRow(
    int Line, Quote Quote, string Class, Price? Spot, DateTime? Quoted, short? DaysLeft, bool IsOneExchange)
{
    public DateOnly Expiry => Quote.Series.Expiry.ToDateOnly();

    public bool HasMarket => Quote.Ask > Quote.Bid;
}

/// <summary>Turns a quote's cells into a series and its prices. An option's symbol overrides the columns beside it.</summary>
internal sealed class ChainRowReader
{
    private const string DefaultRoot = "XYZ";
    private const int MaxRootLength = 6;
    private const decimal MaxPrice = 100_000;

    private readonly ChainSource _source;
    private readonly ChainDates _dates;
    private readonly NumberParser _numbers;
    private readonly DateOnly? _statedDay;
    private readonly string[] _namedRoots;
    private readonly string[] _sectionTickers;
    private readonly decimal _strikeUnit = 1;
    private readonly Memo<string, decimal?> _values;
    private readonly Memo<string, string> _classes = new(ClassOf);

    public ChainRowReader(ChainSource source, ChainDates dates, DateOnly? statedDay)
    {
        (_source, _dates, _statedDay) = (source, dates, statedDay);
        var quotes = source.Table.Quotes;
        _namedRoots = [.. quotes.Select(RootOf).OfType<string>().Distinct()];
        _sectionTickers = [.. quotes.SectionTickers];
        _numbers = new NumberParser(quotes.Numbers);
        _values = new(_numbers.Read);

        // Some vendors give strikes in thousandths, but some of their exports have been converted to dollars already.
        // With strikes in dollars, the highest offer is far more than 1/500 of the highest strike.
        if (source.Table.MayGiveThousandths && quotes.Max(quote => _values[quote.Ask]) < quotes.Max(quote => _values[quote.Strike]) / 500)
            _strikeUnit = 0.001m;
    }

    private ImportNotes Notes => _source.Notes;

    public ChainRow? Read(QuoteCells cells)
    {
        if (SeriesOf(cells) is not { } series || PriceOf(cells.Bid, "bid", cells) is not { } bid
            || PriceOf(cells.Ask, "offer", cells) is not { } ask)
        {
            return null;
        }

        if (cells.Symbol is { } symbol && Contradicts(cells, symbol))
            Notes.Doubt("with a strike or type other than the symbol's, which was taken", cells.Line, series.ToString());
        return new ChainRow(
            cells.Line,
            new Quote(series, bid, SizeOf(cells.BidSize, cells), ask, SizeOf(cells.AskSize, cells)),
            _classes[cells.Underlying ?? series.Root.ToString()],
            SpotIn(cells.Spot),
            _dates.TimeOf(cells),
            DaysLeftOf(cells),
            cells.Symbol?.IsOneExchange ?? false);
    }

    public Price? SpotIn(string cell) =>
        _values[cell] is >= 0.01m and <= MaxPrice and var spot ? new Price(NumberParser.RoundFloatNoise(spot)) : null;

    /// <summary>A class is all options on one underlying, so an adjusted root such as AMD1 belongs with AMD.</summary>
    private static string ClassOf(string name) =>
        WeeklyRoots.IndexOf(name) ?? (name is [.., >= 'A' and <= 'Z', >= '0' and <= '9'] ? name[..^1] : name);

    private bool Contradicts(QuoteCells cells, ParsedContract symbol) => (cells.Type is { } type && type != symbol.Type)
        || (_values[cells.Strike] is > 0 and var strike && Math.Abs(strike - symbol.Strike) > 0.01m && strike != symbol.Strike * 1000);

    private short? DaysLeftOf(QuoteCells cells) => _values[cells.DaysLeft] is >= 0 and < 10_000 and var days ? (short)days : null;

    private Symbol? SeriesOf(QuoteCells cells)
    {
        if (cells is { Symbol: null, Strike: "" })
            return LeaveOut<Symbol>("with neither an option symbol nor a strike", cells, $"{cells.Bid} x {cells.Ask}");
        if ((cells.Symbol?.Expiry ?? ExpiryOf(cells)) is not { } expiry)
        {
            var example = cells.Expiry.Length > 0 ? $"'{cells.Expiry}'" : $"strike {cells.Strike}";
            return LeaveOut<Symbol>("with no readable expiry (--expiry gives one to a file without)", cells, example);
        }

        if ((cells.Symbol?.Type ?? TypeOf(cells)) is not { } type)
            return LeaveOut<Symbol>("marked as neither call nor put (--type marks a whole file)", cells, $"strike {cells.Strike}");
        if ((cells.Symbol?.Strike ?? (Number(cells.Strike, cells) * _strikeUnit)) is not (>= 0.001m and var strike))
            return LeaveOut<Symbol>("with no strike from 0.001 to 99999", cells, $"'{cells.Strike}'");
        if (strike > 99_999)
            return LeaveOut<Symbol>("whose strike is over 99,999, the most that an OSI symbol can name", cells, $"strike {strike}");

        if ((RootOf(cells) ?? RootAround(cells)) is not { } root)
            return LeaveOut<Symbol>("with no readable symbol, in a file of several roots", cells, $"strike {cells.Strike}");

        return root.Length <= MaxRootLength && expiry.Year is >= 2000 and < 2100
            ? new Symbol(root, expiry, type == OptionType.Put, Math.Round(NumberParser.RoundFloatNoise(strike), 3))
            : LeaveOut<Symbol>("that no OSI symbol can name, for a long root or an expiry before 2000", cells, $"{root} {expiry:O}");
    }

    private DateOnly? ExpiryOf(QuoteCells cells)
    {
        var today = _source.Options.Date ?? _dates.DayOf(cells.QuoteDate) ?? _statedDay;
        if (cells.Expiry.Length > 0)
        {
            var from = _dates.DayOf(cells.SectionExpiry) ?? today;
            return _dates.DayOf(cells.Expiry) ?? (from is null ? null : ParsedDate.WithoutYear(cells.Expiry, from.Value));
        }

        if ((_dates.DayOf(cells.SectionExpiry) ?? _source.Options.Expiry) is { } given)
            return given;

        var hints = _source.Hints;
        if (hints.Expiry is null && DaysLeftOf(cells) is { } days)
        {
            if (today is not null)
                Notes.Add("the file gives no expiries, so they are counted from the days that are left, taken as calendar days");
            return today?.AddDays(days);
        }

        // A date that the name does not call an expiry is taken for one unless it is known to be no later than the day of the quotes.
        var named = hints.Expiry ?? (hints.LastDate <= today ? null : hints.LastDate);
        return FromName(named, $"the expiry {named:O}");
    }

    private OptionType? TypeOf(QuoteCells cells) =>
        cells.Type ?? _source.Options.Type ?? FromName(_source.Hints.Type, $"the type {_source.Hints.Type}".ToLowerInvariant());

    private static string? RootOf(QuoteCells cells) => cells.Symbol?.Root ?? cells.Root ?? cells.Underlying;

    private string? RootAround(QuoteCells cells)
    {
        var ticker = cells.SectionTicker;
        var isTooLong = ticker?.Length > MaxRootLength;
        if (ticker is not null && (_sectionTickers.Length > 1 || (isTooLong && _namedRoots.Length > 0)))
            return ticker;
        if (_namedRoots.Length > 0)
            return _namedRoots is [var only] ? only : null;
        if ((_source.Options.Class ?? (isTooLong ? null : ticker) ?? _source.Table.Captions.Ticker) is { } known)
            return known;

        var root = _source.Hints.Ticker ?? DefaultRoot;
        var cause = isTooLong ? $"{ticker} is too long for an OSI symbol" : "the file does not name its underlying";
        Notes.Add($"{cause}, so the class is called {root}; --class names it");
        return root;
    }

    private T? FromName<T>(T? hint, string what)
        where T : struct
    {
        if (hint is not null)
            Notes.Add($"took {what} from the file's name");
        return hint;
    }

    /// <summary>Zero stands for no price, as it does in a quote.</summary>
    private decimal? PriceOf(string cell, string side, QuoteCells cells) => NumberParser.IsMissing(cell) ? 0 : Number(cell, cells) switch
    {
        >= 0 and <= MaxPrice and var price => NumberParser.RoundFloatNoise(price),

        // Interactive Brokers' way of saying that there is none.
        -1 => 0,
        _ => LeaveOut<decimal>($"whose {side} is not a price from 0 to {MaxPrice}", cells, $"'{cell}'"),
    };

    private int SizeOf(string cell, QuoteCells cells)
    {
        if (cell == "")
            return 0;

        var size = cell is [.. var thousands, 'K' or 'k']
            ? (_values[thousands] is { } count ? Math.Clamp(count, 0, int.MaxValue) * 1000 : null)
            : _values[cell] ?? _values[cell.Replace(",", "", StringComparison.Ordinal)];
        if (size is null && !NumberParser.IsMissing(cell))
            Notes.Adjust("to a size of 10, as the file's is no number", cells.Line, $"'{cell}'");
        return (int)Math.Clamp(size ?? 0, 0, int.MaxValue);
    }

    private decimal? Number(string cell, QuoteCells cells) => _numbers.IsAmbiguous(cell)
        ? throw new FormatException(
            $"{Notes.Place(_source.Name, cells.Line)}: the comma in '{cell}' could mark decimals or thousands: write it with a point")
        : _values[cell];

    private T? LeaveOut<T>(string cause, QuoteCells cells, string example)
        where T : struct
    {
        Notes.LeaveOut(cause, cells.Line, example);
        return null;
    }
}
