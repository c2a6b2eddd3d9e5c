using System.Diagnostics;
using Ante.Messages;
using Ante.Quoting.Crowds;

namespace Ante.Cli.Demo;

/// <summary>A line at intervals, for a log or a pipe.</summary>
internal sealed class PlainView : IMarketView
{
    private readonly Stopwatch _sinceLine = Stopwatch.StartNew();
    private readonly CrowdRunner _crowd;
    private readonly TimeSpan _interval;
    private Trade? _last;

    public PlainView(CrowdRunner crowd, TimeSpan interval)
    {
        (_crowd, _interval) = (crowd, interval);
        crowd.Received += Note;
        foreach (var listed in crowd.Market.Classes)
        {
            var open = listed.Series.Count(series => series.Phase == Phase.Open);
            var handling = listed.IsManual ? "handled by its specialist" : "fully electronic";
            Console.WriteLine($"{listed.Name} at {listed.Spot}: {open:N0} of {listed.Series.Count:N0} series open, {handling}");
        }
    }

    public bool Refresh()
    {
        if (_sinceLine.Elapsed < _interval)
            return true;

        _sinceLine.Restart();
        var last = _last is { } trade && _crowd.Market.Find(trade.Series)?.Abbo is { } abbo
            ? $"; last {trade.Series} {trade.Qty} at {trade.Price}, ABBO {abbo.Bid} x {abbo.Ask}"
            : "";
        Console.WriteLine($"{Show.Time(_crowd.Now, _crowd.Market)} {_crowd.Meter.Read()}{last}");
        return true;
    }

    public void Dispose() => _crowd.Received -= Note;

    private void Note(EventRecord record)
    {
        if (record.Is(out Trade trade))
            _last = trade;
    }
}
