using System.Runtime.InteropServices;

namespace Ante.Benchmarks.Flows;

/// <summary>
/// Penny classes of 500 series, where market makers with risk limits quote one to three ticks either side of a drifting value. Of 100
/// messages 95 are quotes, 2 are customer orders that trade and are shared, and 3 place or cancel orders that rest and may be taken.
/// </summary>
/// <param name="seriesCount">A multiple of 500.</param>
/// <param name="quoters">How many of the 20 makers quote each series.</param>
/// <param name="inSweeps">
/// Whether a maker sends a mass quote for 50 of 100 neighbouring series, as after a move of the underlying. Otherwise each quote is a
/// command for a series and a maker drawn at random, which is the worst case for the processor's caches.
/// </param>
internal sealed class OptionsFlow(int seriesCount, int quoters, bool inSweeps) : IFlow
{
    private const int SeriesAClass = 500;
    private const int QuotesASweep = 50;
    private const int MostDriftTicks = 4;
    private const int MostRestingOrders = 2_000;
    private const int RiskTrades = 500;

    // A hundred thousand commands a second, so that the timers and risk windows of 5 seconds turn over within a round.
    private static readonly Duration Pace = new(10_000);

    private readonly Symbol[] _symbols = new Symbol[seriesCount];
    private readonly sbyte[] _drifts = new sbyte[seriesCount];
    private readonly Random _random = new(seriesCount);
    private readonly Queue<ulong> _resting = [];
    private readonly List<Quote> _sweep = [];
    private Timestamp _now = Venue.Day.Date.Midnight(Venue.Day.UtcOffset) + Duration.FromSeconds(34_200);
    private ulong _orders;

    public IEnumerable<CommandBuffer> Opening()
    {
        var commands = new CommandBuffer();
        Venue.Begin(commands);
        for (var first = 0; first < seriesCount; first += SeriesAClass)
        {
            var (root, series) = (Name.Parse($"C{first / SeriesAClass}"), Enumerable.Range(first, SeriesAClass).ToArray());
            var makers = Enumerable.Range(0, quoters).Select(quoter => MakerOf(first, quoter)).ToArray();
            for (var i = 0; i < SeriesAClass; i++)
                _symbols[first + i] = new Symbol(root, new DateOnly(2027, 1, 15).AddDays(7 * (i / 100)), i % 2 == 1, 100m + (i % 100 / 2));

            Venue.Open(root, TickRule.Penny, series.Select(i => _symbols[i]), makers, commands);
            foreach (var maker in makers)
            {
                commands.Add(new Risk(root, RiskTrades, Ticks: 1), maker);
                foreach (var i in series)
                    commands.Add(QuoteIn(i), maker);
            }

            yield return commands;
            commands.Clear();
        }
    }

    public int Next(CommandBuffer into)
    {
        var series = _random.Next(seriesCount);
        var maker = MakerOf(series, _random.Next(quoters));
        var quotes = inSweeps ? AddSweep(series - (series % (2 * QuotesASweep)), maker, into) : AddQuote(series, maker, into);
        for (var i = 0; i < quotes; i++)
        {
            if (_random.Next(95) < 5)
                AddOrderOrCancel(_random.Next(seriesCount), into);
        }

        return quotes;
    }

    private static Name MakerOf(int series, int quoter) =>
        Venue.Makers[quoter == 0 ? 0 : 1 + (((series / SeriesAClass) + quoter) % (Venue.Makers.Length - 1))];

    private int AddQuote(int series, Name maker, CommandBuffer into)
    {
        into.Add(QuoteIn(series), maker, _now += Pace);
        return 1;
    }

    private int AddSweep(int first, Name maker, CommandBuffer into)
    {
        _sweep.Clear();
        for (var i = 0; i < QuotesASweep; i++, _now += Pace)
            _sweep.Add(QuoteIn(first + (2 * i) + _random.Next(2)));
        into.AddWithList<MassQuote, Quote>(new MassQuote(_symbols[first].Root), CollectionsMarshal.AsSpan(_sweep), maker, _now);
        return QuotesASweep;
    }

    private Quote QuoteIn(int series)
    {
        // The value moves about once in the time that it takes every maker to quote again, so stale quotes are locked now and then.
        if (_random.Next(quoters) == 0)
            _drifts[series] = (sbyte)Math.Clamp(_drifts[series] + (2 * _random.Next(2)) - 1, -MostDriftTicks, MostDriftTicks);
        var (bid, ask) = (PriceIn(series, -_random.Next(1, 4)), PriceIn(series, _random.Next(1, 4)));
        return new Quote(_symbols[series], bid, 10 * _random.Next(1, 11), ask, 10 * _random.Next(1, 11));
    }

    private void AddOrderOrCancel(int series, CommandBuffer into)
    {
        var isMarketable = _random.Next(5) < 2;
        if (!isMarketable && _resting.Count == MostRestingOrders)
        {
            into.Add(new Cancel(_resting.Dequeue()), Venue.Broker, _now += Pace);
            return;
        }

        var side = (Side)_random.Next(2);
        var price = PriceIn(series, (side == Side.Buy ? 1 : -1) * (isMarketable ? 3 : -_random.Next(1, 5)));
        var tif = isMarketable ? TimeInForce.Ioc : TimeInForce.Day;
        into.Add(new Order(++_orders, _symbols[series], side, _random.Next(1, 51), price, Tif: tif), Venue.Broker, _now += Pace);
        if (!isMarketable)
            _resting.Enqueue(_orders);
    }

    /// <summary>Half of the series are worth from $0.20 and move in pennies; the others from $4, in nickels.</summary>
    private Price PriceIn(int series, int ticksFromValue)
    {
        var (lowestTicks, tickUnits) = series % 4 < 2 ? (20, 100) : (80, 500);
        return Price.FromUnits((lowestTicks + (series % 251) + _drifts[series] + ticksFromValue) * tickUnits);
    }
}
