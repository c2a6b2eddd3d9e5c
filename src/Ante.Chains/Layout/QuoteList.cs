using System.Collections;

namespace Ante.Chains;

/// <summary>A file's quotes in a few dozen bytes each: a column keeps each of its values once, and a number for each row.</summary>
internal sealed class QuoteList : IReadOnlyCollection<QuoteCells>
{
    private readonly List<int> _lines = [];
    private readonly Column<ParsedContract?> _symbolsLessStrike = new();
    private readonly Column<decimal> _strikesOfSymbols = new();
    private readonly Column<(string? Root, string? Underlying, string? SectionTicker, OptionType? Type)> _names = new();
    private readonly Column<(string Expiry, string SectionExpiry, string FiledUnder, string DaysLeft)> _terms = new();
    private readonly Column<string> _strikes = new();
    private readonly Column<string> _bids = new();
    private readonly Column<string> _asks = new();
    private readonly Column<string> _bidSizes = new();
    private readonly Column<string> _askSizes = new();
    private readonly Column<string> _spots = new();
    private readonly Column<string> _quoteDates = new();
    private readonly Column<string> _lastTrades = new();

    public int Count => _lines.Count;

    /// <summary>The different cells that hold bids, offers and strikes.</summary>
    public IEnumerable<string> Numbers => _bids.Values.Concat(_asks.Values).Concat(_strikes.Values);

    public IEnumerable<string> LastTrades => _lastTrades.Values;

    public IEnumerable<string> SectionTickers => _names.Values.Select(names => names.SectionTicker).OfType<string>().Distinct();

    public void Add(QuoteCells quote)
    {
        _lines.Add(quote.Line);
        _symbolsLessStrike.Add(quote.Symbol is { } symbol ? symbol with { Strike = 0 } : null);
        _strikesOfSymbols.Add(quote.Symbol?.Strike ?? 0);
        _names.Add((quote.Root, quote.Underlying, quote.SectionTicker, quote.Type));
        _terms.Add((quote.Expiry, quote.SectionExpiry, quote.FiledUnder, quote.DaysLeft));
        _strikes.Add(quote.Strike);
        _bids.Add(quote.Bid);
        _asks.Add(quote.Ask);
        _bidSizes.Add(quote.BidSize);
        _askSizes.Add(quote.AskSize);
        _spots.Add(quote.Spot);
        _quoteDates.Add(quote.QuoteDate);
        _lastTrades.Add(quote.LastTrade);
    }

    public IEnumerator<QuoteCells> GetEnumerator()
    {
        for (var row = 0; row < Count; row++)
        {
            var (names, terms) = (_names[row], _terms[row]);
            yield return new QuoteCells
            {
                Line = _lines[row],
                Symbol = _symbolsLessStrike[row] is { } symbol ? symbol with { Strike = _strikesOfSymbols[row] } : null,
                Root = names.Root,
                Underlying = names.Underlying,
                SectionTicker = names.SectionTicker,
                Type = names.Type,
                Expiry = terms.Expiry,
                SectionExpiry = terms.SectionExpiry,
                FiledUnder = terms.FiledUnder,
                DaysLeft = terms.DaysLeft,
                Strike = _strikes[row],
                Bid = _bids[row],
                Ask = _asks[row],
                BidSize = _bidSizes[row],
                AskSize = _askSizes[row],
                Spot = _spots[row],
                QuoteDate = _quoteDates[row],
                LastTrade = _lastTrades[row],
            };
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private sealed class Column<T>
    {
        private const int BlockLength = 1 << 12;

        private readonly Dictionary<ValueTuple<T>, int> _numbers = [];
        private readonly List<T> _values = [];

        /// <summary>A block stays null while all its rows have the first value, so a column that the file lacks costs nothing.</summary>
        private readonly List<int[]?> _blocks = [];
        private int _count;

        public IEnumerable<T> Values => _values;

        public T this[int row] => _values[_blocks[row / BlockLength]?[row % BlockLength] ?? 0];

        public void Add(T value)
        {
            if (!_numbers.TryGetValue(new(value), out var number))
            {
                _numbers[new(value)] = number = _values.Count;
                _values.Add(value);
            }

            if (_count % BlockLength == 0)
                _blocks.Add(null);
            if (number != 0)
                (_blocks[^1] ??= new int[BlockLength])[_count % BlockLength] = number;
            _count++;
        }
    }
}
