using Ante.Quoting;

namespace Ante.Simulation;

/// <summary>
/// Plays a <see cref="Scenario"/> in every class, beside the ordinary market. Each is a list of moments, given as fractions of its length.
/// </summary>
internal sealed class ScenarioPlayer(MarketState market, MarketMakers makers, UnderlyingFeed underlyings)
{
    private const double GapSize = 0.08, HaltMove = 0.04, SpikePoints = 0.30;
    private const int AfternoonSteps = 60, StrikesEachSide = 5;

    private static readonly TimeSpan UsualLength = TimeSpan.FromMinutes(1), ExpiryLength = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan Afternoon = TimeSpan.FromHours(3);
    private static readonly decimal[] StrikeSteps = [0.5m, 1, 2.5m, 5, 10, 25, 50, 100, 250];

    private readonly Queue<(double At, Action<Timestamp, CommandBuffer> Play)> _moments = [];
    private readonly List<ClassState> _halted = [];
    private Scenario? _scenario;
    private TimeSpan _length;
    private Timestamp? _start;
    private int _round;
    private Date _expiry;
    private bool _hasClosed, _isTakingOver;

    /// <summary>Raised with a sentence for each thing that happens.</summary>
    public event Action<string>? Told;

    private IEnumerable<ClassState> Classes => market.Classes.Where(listed => listed.Series.Count > 0);

    /// <summary>Down in one round and back up in the next, so that the strikes stay near the price.</summary>
    private int Direction => _round % 2 == 1 ? -1 : 1;

    /// <summary>Begins with the next step. A run that is shorter than the scenario gets a faster one.</summary>
    public void Play(Scenario scenario, TimeSpan? runLength)
    {
        var usual = scenario == Scenario.Expiry ? ExpiryLength : UsualLength;
        (_scenario, _length) = (scenario, runLength < usual ? runLength.Value : usual);
    }

    /// <summary>Has the next step end the halt, or the closed day, that a run left behind because it was killed.</summary>
    public void TakeOver()
    {
        _halted.AddRange(Classes.Where(listed => listed.UnderlyingState == UnderlyingState.Halted));
        if (market.Day is { } day && Classes.Any() && market.Series.All(series => series.Phase == Phase.Closed))
            (_expiry, _hasClosed) = (day.Date, true);
        _isTakingOver = true;
    }

    /// <summary>Plays at most one moment, so that the market makers requote between any two.</summary>
    public void Step(Timestamp now, CommandBuffer commands)
    {
        if (_isTakingOver)
        {
            _isTakingOver = false;
            Stop(commands);
            return;
        }

        if (_scenario is not { } scenario)
            return;

        // An expiry takes the venue to the next day, so it is played only once.
        if (_moments.Count == 0 && (_start is null || (scenario != Scenario.Expiry && now >= _start.Value + _length)))
        {
            (_start, _round) = (now, _round + 1);
            foreach (var moment in MomentsOf(scenario))
                _moments.Enqueue(moment);
        }

        if (_moments.TryPeek(out var next) && now >= _start!.Value + (_length * next.At))
            _moments.Dequeue().Play(now, commands);
    }

    /// <summary>A venue that is kept must not be left halted or closed for the rest of its day.</summary>
    public void Stop(CommandBuffer commands)
    {
        Reopen(commands);
        StartNextDay(commands);
    }

    private static double FactorOf(double size, int direction) => direction < 0 ? 1 - size : 1 / (1 - size);

    private IEnumerable<(double, Action<Timestamp, CommandBuffer>)> MomentsOf(Scenario scenario) => scenario switch
    {
        Scenario.Gap => [(0.25, (_, commands) => Gap(commands))],
        Scenario.VolatilitySpike =>
            [(0.25, (_, _) => Spike(1)), (0.5, (_, _) => Spike(0.5)), (0.65, (_, _) => Spike(0.25)), (0.8, (_, _) => Spike(0))],
        Scenario.Halt =>
        [
            (0.25, (_, commands) => Halt(commands)), (0.45, (_, commands) => MoveInHalt(commands)),
            (0.5, (_, commands) => Reopen(commands)),
        ],
        _ =>
        [
            (0, ListExpiringSeries), (0, (_, commands) => OpenNewSeries(commands)),
            .. Enumerable.Range(1, AfternoonSteps).Select(step => (double)step / AfternoonSteps)
                .Select(passed => (0.7 * passed, (Action<Timestamp, CommandBuffer>)((now, _) => Decay(passed, now)))),
            (0.72, (_, commands) => Close(commands)), (0.8, (_, commands) => StartNextDay(commands)),
        ],
    };

    private void Gap(CommandBuffer commands)
    {
        foreach (var listed in Classes.Where(listed => listed.UnderlyingState == UnderlyingState.Open))
            underlyings.Jump(listed, FactorOf(GapSize, Direction), UnderlyingState.Open, commands);
        Told?.Invoke(Direction < 0 ? $"Gap: the underlyings drop {GapSize * 100}%" : "Gap: the underlyings jump back up");
    }

    private void Spike(double strength)
    {
        makers.Stress(SpikePoints * strength, widthFactor: 1 + (2 * strength));
        underlyings.Turbulence = 1 + (4 * strength);
        Told?.Invoke(strength > 0 ? $"Volatility spike: volatility is up {SpikePoints * strength * 100:0} points" : "Volatility is back");
    }

    private void Halt(CommandBuffer commands)
    {
        _halted.AddRange(Classes.Where(listed => listed.UnderlyingState == UnderlyingState.Open));
        _halted.ForEach(listed => commands.Add(new Underlying(listed.Name, UnderlyingState.Halted)));
        Told?.Invoke("Halt: the underlyings are halted, and orders gather for the reopening");
    }

    /// <summary>The new price comes first, or the reopening would trade against the old quotes.</summary>
    private void MoveInHalt(CommandBuffer commands) =>
        _halted.ForEach(listed => underlyings.Jump(listed, FactorOf(HaltMove, Direction), UnderlyingState.Halted, commands));

    private void Reopen(CommandBuffer commands)
    {
        if (_halted.Count == 0)
            return;

        foreach (var listed in _halted)
        {
            commands.Add(new Underlying(listed.Name, UnderlyingState.Open));
            commands.Add(new Rotate(listed.Name));
        }

        _halted.Clear();
        Told?.Invoke("Halt: the classes reopen with a rotation");
    }

    private void ListExpiringSeries(Timestamp now, CommandBuffer commands)
    {
        _expiry = market.Day!.Value.Date;
        foreach (var listed in Classes)
        {
            var spot = (decimal)makers.SpotOf(listed, now);
            var step = StrikeSteps.FirstOrDefault(step => step >= spot / 250, StrikeSteps[^1]);
            var root = listed.Series.Select(series => series.Symbol).MinBy(symbol => symbol.HasAdjustedRoot(listed.Name)).Root;
            SeriesLister.AddStrikes(market, listed, (root, _expiry), (spot, step, StrikesEachSide), commands);
        }

        Decay(0, now);
        Told?.Invoke($"Expiry: the series of {_expiry} have their last {Afternoon.TotalHours} hours in {_length.TotalSeconds * 0.7:0} s");
    }

    private void OpenNewSeries(CommandBuffer commands)
    {
        foreach (var listed in Classes.Where(UnderlyingFeed.AwaitsRotation))
            commands.Add(new Rotate(listed.Name));
    }

    private void Decay(double passed, Timestamp now) => makers.CountDown(_expiry, Afternoon * (1 - passed), now);

    private void Close(CommandBuffer commands)
    {
        if (market.Day?.Date != _expiry)
            return;

        foreach (var listed in Classes.Where(listed => listed.UnderlyingState == UnderlyingState.Open))
        {
            commands.Add(new Underlying(listed.Name, UnderlyingState.Closed));
            commands.Add(new Rotate(listed.Name));
        }

        _hasClosed = true;
        Told?.Invoke("Expiry: the market closes");
    }

    private void StartNextDay(CommandBuffer commands)
    {
        if (!_hasClosed || market.Day?.Date != _expiry)
            return;

        _hasClosed = false;
        commands.Add(StartDay.InNewYork(new Date(_expiry.Days + 1)));
        Told?.Invoke($"Expiry: the next day starts, and the positions in the series of {_expiry} settle");
    }
}
