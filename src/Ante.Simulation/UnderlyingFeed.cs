using Ante.Quoting;

namespace Ante.Simulation;

/// <summary>Opens each underlying and moves its price, and starts the opening rotation of its class.</summary>
internal sealed class UnderlyingFeed(MarketState market, MarketMakers makers, AwayMarkets awayMarkets, Random random)
{
    /// <summary>A move reprices a whole class, so a larger market moves less often, to keep its quote rate about the same.</summary>
    private const double SeriesMovedPerSecond = 1000;
    private static readonly Duration RotationInterval = Duration.FromSeconds(5);

    private readonly Dictionary<Name, PricePath> _paths = [];

    /// <summary>How many times the usual size the moves are.</summary>
    public double Turbulence { get; set; } = 1;

    /// <summary>A rotation of the class would undo an operator's halt.</summary>
    public static bool AwaitsRotation(ClassState listed) =>
        listed.Series.Any(series => series.Phase == Phase.PreOpen) && !listed.Series.Any(series => series.Phase == Phase.Halted);

    /// <summary>Moves an underlying at once, and keeps it near its new price.</summary>
    public void Jump(ClassState listed, double factor, UnderlyingState state, CommandBuffer commands)
    {
        if (!_paths.TryGetValue(listed.Name, out var path))
            return;

        (path.Spot, path.Initial, path.HasMoved) = (path.Spot * factor, path.Initial * factor, true);
        commands.Add(Report(listed, path.Spot) with { State = state });
    }

    public void Apply(EventRecord record)
    {
        if (record.Kind == EventKind.DayStarted)
            _paths.Clear();
    }

    /// <summary>Closes the underlyings that it opened. A calendar that has no feed will have done so already.</summary>
    public void Close(CommandBuffer commands)
    {
        foreach (var name in _paths.Keys.Where(name => market.FindClass(name)!.UnderlyingState == UnderlyingState.Open))
            commands.Add(new Underlying(name, UnderlyingState.Closed));
        _paths.Clear();
    }

    public void Step(Timestamp now, CommandBuffer commands)
    {
        foreach (var listed in market.Classes.Where(listed => listed.Series.Count > 0))
        {
            if (!_paths.TryGetValue(listed.Name, out var path))
                Open(listed, now, commands);
            else if (listed.UnderlyingState == UnderlyingState.Open)
                Update(listed, path, now, commands);
        }
    }

    private static Underlying Report(ClassState listed, double spot) =>
        new(listed.Name, UnderlyingState.Open, new Price(Math.Clamp(Math.Round((decimal)spot, 2), 0.01m, Price.Max.Dollars)));

    /// <summary>Runs once a day, so an underlying that someone halts or closes is not reopened.</summary>
    private void Open(ClassState listed, Timestamp now, CommandBuffer commands)
    {
        var path = _paths[listed.Name] = new PricePath(makers.SpotOf(listed, now)) { NextMove = now + Duration.FromSeconds(1) };
        if (listed.UnderlyingState != UnderlyingState.Halted)
            commands.Add(Report(listed, path.Spot));
    }

    private void Update(ClassState listed, PricePath path, Timestamp now, CommandBuffer commands)
    {
        if (now >= path.NextRotation)
        {
            path.NextRotation = now + RotationInterval;
            if (AwaitsRotation(listed))
                commands.Add(new Rotate(listed.Name));
        }

        if (path.HasMoved && listed.IsManual())
            awayMarkets.Requote(listed, commands);
        path.HasMoved = now >= path.NextMove;
        if (!path.HasMoved)
            return;

        // A manual class moves slowly enough for a person to work its orders.
        path.NextMove = now + TimeSpan.FromSeconds(Math.Max(market.Series.Count / SeriesMovedPerSecond, listed.IsManual() ? 4 : 0.3));
        var shock = random.NextDouble() + random.NextDouble() - 1;
        path.Spot += (path.Spot * 0.0006 * Turbulence * shock) + (0.002 * (path.Initial - path.Spot));
        commands.Add(Report(listed, path.Spot));
    }

    private sealed class PricePath(double initial)
    {
        public double Initial { get; set; } = initial;

        public double Spot { get; set; } = initial;

        /// <summary>Whether the last step reported a price, which the market makers have since requoted on.</summary>
        public bool HasMoved { get; set; } = true;

        public Timestamp NextMove { get; set; }

        public Timestamp NextRotation { get; set; }
    }
}
