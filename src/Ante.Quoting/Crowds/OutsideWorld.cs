using Ante.Messages;
using Ante.Quoting.Markets;

namespace Ante.Quoting.Crowds;

/// <summary>
/// What a feed and an operator would do: moves the underlyings, opens the classes, and for manual classes plays the other exchanges.
/// </summary>
internal sealed class OutsideWorld(Market market, Makers makers, Random random)
{
    /// <summary>A move reprices a whole class, so a larger market moves less often and its quote traffic stays much the same.</summary>
    private const double SeriesMovedASecond = 1000;
    private static readonly Duration RotateEvery = Duration.FromSeconds(5);

    private readonly Dictionary<Name, Share> _shares = [];
    private readonly Dictionary<Symbol, Away> _away = [];
    private readonly List<Linked> _linked = [];

    public void Apply(EventRecord record)
    {
        if (record.Is(out Linked linked))
            _linked.Add(linked);
        else if (record.Kind == EventKind.DayStarted)
            _shares.Clear();
    }

    public void Act(Timestamp now, CommandBuffer commands)
    {
        foreach (var order in _linked)
            commands.Add(new LinkFill(order.Member, order.Id, order.Qty, order.Price));
        _linked.Clear();

        foreach (var listed in market.Classes.Where(listed => listed.Series.Count > 0))
        {
            if (!_shares.TryGetValue(listed.Name, out var share))
                Open(listed, now, commands);
            else if (listed.UnderlyingState == UnderlyingState.Open)
                Tend(listed, share, now, commands);
        }
    }

    /// <summary>An away market that nobody keeps current would soon stop all trading.</summary>
    public void Leave(CommandBuffer commands)
    {
        foreach (var series in _away.Keys.Where(series => market.Find(series) is not null))
            commands.Add(new Away(series, default, default));
    }

    private static Underlying Report(MarketClass listed, double spot) =>
        new(listed.Name, UnderlyingState.Open, new Price(Math.Clamp(Math.Round((decimal)spot, 2), 0.01m, Price.Max.Dollars)));

    /// <summary>Once a day only: an underlying that someone halts or closes stays so.</summary>
    private void Open(MarketClass listed, Timestamp now, CommandBuffer commands)
    {
        var share = _shares[listed.Name] = new Share(makers.FirstSpot(listed, now)) { NextMove = now + Duration.FromSeconds(1) };
        if (listed.UnderlyingState != UnderlyingState.Halted)
            commands.Add(Report(listed, share.Spot));
    }

    private void Tend(MarketClass listed, Share share, Timestamp now, CommandBuffer commands)
    {
        if (now >= share.NextRotation)
        {
            share.NextRotation = now + RotateEvery;
            if (listed.Series.Exists(series => series.Phase == Phase.PreOpen)
                && !listed.Series.Exists(series => series.Phase == Phase.Halted))
            {
                commands.Add(new Rotate(listed.Name));
            }
        }

        if (share.HasMoved && listed.IsManual)
            QuoteAway(listed, commands);
        share.HasMoved = now >= share.NextMove;
        if (!share.HasMoved)
            return;

        // A manual class moves slowly enough for a person to work its orders.
        share.NextMove = now + TimeSpan.FromSeconds(Math.Max(market.SeriesCount / SeriesMovedASecond, listed.IsManual ? 4 : 0.3));
        var shock = random.NextDouble() + random.NextDouble() - 1;
        share.Spot += (share.Spot * 0.0006 * shock) + (0.002 * (share.First - share.Spot));
        commands.Add(Report(listed, share.Spot));
    }

    /// <summary>
    /// Mostly at or a tick outside the quote here. Now and then one side is a tick better, and an order has somewhere to be linked.
    /// </summary>
    private void QuoteAway(MarketClass listed, CommandBuffer commands)
    {
        var grid = listed.Settings.Tick;
        foreach (var series in listed.Series)
        {
            if (makers.FairQuote(series.Symbol) is not { } fair)
                continue;

            var hasRoom = grid.Above(grid.Above(fair.Bid)) < fair.Ask;
            var away = random.Next(16) switch
            {
                0 when hasRoom => new Away(series.Symbol, grid.Above(fair.Bid), fair.Ask),
                1 when hasRoom => new Away(series.Symbol, fair.Bid, grid.Below(fair.Ask)),
                < 6 => new Away(series.Symbol, fair.Bid, fair.Ask),
                _ => new Away(series.Symbol, grid.Below(fair.Bid), grid.Above(fair.Ask)),
            };
            if (away != _away.GetValueOrDefault(series.Symbol))
                commands.Add(_away[series.Symbol] = away);
        }
    }

    private sealed class Share(double first)
    {
        public double First { get; } = first;

        public double Spot { get; set; } = first;

        /// <summary>Whether the last step reported a price, which the market makers have since answered.</summary>
        public bool HasMoved { get; set; } = true;

        public Timestamp NextMove { get; set; }

        public Timestamp NextRotation { get; set; }
    }
}
