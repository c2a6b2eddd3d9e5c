using System.Diagnostics;
using Ante.Messages;
using Ante.Messages.Text;
using Ante.Quoting;
using Ante.Simulation;

namespace Ante.Cli;

/// <summary>Prints a line at intervals, for a log or a pipe.</summary>
internal sealed class PlainView : IMarketView
{
    private readonly Stopwatch _sinceLine = Stopwatch.StartNew();
    private readonly SimulationRunner _simulation;
    private readonly TimeSpan _interval;
    private Trade? _last;

    public PlainView(SimulationRunner simulation, TimeSpan interval)
    {
        (_simulation, _interval) = (simulation, interval);
        simulation.Received += OnEvent;
        simulation.Told += sentence => Console.WriteLine($"{ScreenFormat.Time(simulation.Now, simulation.Market)} {sentence}");
        foreach (var listed in simulation.Market.Classes)
        {
            var open = listed.Series.Count(series => series.Phase == Phase.Open);
            var handling = listed.IsManual() ? "handled by its specialist"
                : listed.IsModern() ? $"matched {Words.Of(listed.Settings.Matching)}, with spreads"
                : "fully electronic";
            Console.WriteLine($"{listed.Name} at {listed.UnderlyingPrice}: {open:N0} of {listed.Series.Count:N0} series open, {handling}");
        }
    }

    public bool Refresh()
    {
        if (_sinceLine.Elapsed < _interval)
            return true;

        _sinceLine.Restart();
        var last = _last is { } trade && _simulation.Market.FindSeries(trade.Series)?.Abbo is { } abbo
            ? $"; last {trade.Series} {trade.Qty} at {trade.Price}, ABBO {abbo.Bid} x {abbo.Ask}"
            : "";
        var rates = ScreenFormat.Rates(_simulation.Metrics.Sample());
        Console.WriteLine($"{ScreenFormat.Time(_simulation.Now, _simulation.Market)} {rates}{last}");
        return true;
    }

    public void Dispose() => _simulation.Received -= OnEvent;

    private void OnEvent(EventRecord record)
    {
        if (record.Is(out Trade trade))
            _last = trade;
    }
}
