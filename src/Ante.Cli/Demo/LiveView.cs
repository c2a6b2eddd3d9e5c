using System.Diagnostics;
using Ante.Messages;
using Ante.Quoting;
using Ante.Simulation;
using Spectre.Console;

namespace Ante.Cli;

/// <summary>The demo on a terminal: a chain, the tape, the exchange's rates, and the ways in.</summary>
internal sealed class LiveView : IMarketView
{
    private static readonly TimeSpan FrameInterval = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan SampleInterval = TimeSpan.FromSeconds(1);
    private static readonly int[] Rates = [0, 10, 50, 200, 1000, 5000, 20_000, SimulationRunner.MaxRate];

    private readonly Screen _screen = new();
    private readonly Stopwatch _sinceFrame = new(), _sinceSample = Stopwatch.StartNew();
    private readonly SimulationRunner _simulation;
    private readonly DemoAccess _access;
    private readonly ChainPane _chain;
    private readonly TapePane _tape;
    private MetricsSample _sample;
    private string? _news;

    public LiveView(SimulationRunner simulation, DemoAccess access)
    {
        (_simulation, _access) = (simulation, access);
        (_chain, _tape) = (new ChainPane(simulation.Market), new TapePane(simulation.Market));
        simulation.Received += _tape.Apply;
        simulation.Told += sentence => _news = $"{ScreenFormat.Time(simulation.Now, simulation.Market)} {sentence}";
    }

    public bool Refresh()
    {
        var isDue = !_sinceFrame.IsRunning || _sinceFrame.Elapsed >= FrameInterval;
        for (; Screen.ReadKey() is { } key; isDue = true)
        {
            if (key.Key is ConsoleKey.Q or ConsoleKey.Escape)
                return false;
            HandleKey(key);
        }

        if (_sinceSample.Elapsed >= SampleInterval)
        {
            _sinceSample.Restart();
            _sample = _simulation.Metrics.Sample();
        }

        if (isDue)
        {
            _sinceFrame.Restart();
            _screen.Draw(Frame(Screen.Width, Screen.Height));
        }

        return true;
    }

    public void Dispose()
    {
        _simulation.Received -= _tape.Apply;
        _screen.Dispose();
    }

    private void HandleKey(ConsoleKeyInfo key)
    {
        if (key.Key == ConsoleKey.Tab)
            _chain.NextClass();
        else if (key.Key is ConsoleKey.LeftArrow or ConsoleKey.RightArrow)
            _chain.MoveExpiry(key.Key == ConsoleKey.LeftArrow ? -1 : 1);
        else if (key.KeyChar is '+' or '=')
            _simulation.Rate = Rates.FirstOrDefault(rate => rate > _simulation.Rate, _simulation.Rate);
        else if (key.KeyChar is '-')
            _simulation.Rate = Rates.LastOrDefault(rate => rate < _simulation.Rate);
    }

    private string[] Frame(int width, int height)
    {
        // A short window drops the blank lines and the rates, and keeps the link and the keys.
        string[] header = [.. Header(width), ""], footer = ["", .. Footer()];
        if (height < header.Length + footer.Length + 6)
            (header, footer) = (header[..^1], footer[^1..]);
        var rows = Math.Max(height - header.Length - footer.Length, 4);
        var chain = _chain.Lines(rows, _simulation.Now).Concat(Enumerable.Repeat(new string(' ', ChainPane.Width), rows)).Take(rows);
        var tape = _tape.Lines(width - ChainPane.Width - 2, rows).Concat(Enumerable.Repeat("", rows));
        return [.. header, .. chain.Zip(tape, (left, right) => $"{left}  {right}"), .. footer];
    }

    private IEnumerable<string> Header(int width)
    {
        var market = _simulation.Market;
        var (title, clock) =
            ($"  an options exchange, live with {market.Series.Count:N0} series", $"{ScreenFormat.Time(_simulation.Now, market)} New York");
        yield return $"[bold]Ante[/]{title}[dim]{clock.PadLeft(Math.Max(width - title.Length - 4, clock.Length + 1))}[/]";

        // A link that is cut off is of no use, so in a narrow window it is wrapped.
        const string Label = "Console ";
        var fits = Label.Length + _access.ConsoleLink.Length <= width;
        foreach (var part in _access.ConsoleLink.Chunk(Math.Max(width, 1)))
            yield return $"{(fits ? Label : "")}[underline aqua]{Markup.Escape(new string(part))}[/]";

        if (market.Classes.FirstOrDefault(listed => listed.IsManual()) is { } manual)
        {
            var parked = manual.Series.SelectMany(series => market.Orders.In(series.Symbol)).Count(order => order.Place == Place.Parked);
            var waiting = parked == 1 ? "1 order waits" : $"{parked:N0} orders wait";
            yield return $"Open it to trade, or to be the specialist of {manual.Name}: [yellow]{waiting}[/] for you.";
        }

        yield return $"Bots: FIX 4.4 on {_access.Fix}, or the web API. Paste this for the login:";
        foreach (var part in _access.LineToPaste.Chunk(Math.Max(width, 1)))
            yield return $"[aqua]{Markup.Escape(new string(part))}[/]";
        if (_news is not null)
            yield return $"[bold yellow]{Markup.Escape(_news)}[/]";
    }

    private IEnumerable<string> Footer()
    {
        yield return $"{Rate(_sample.Orders, "orders/s")}{Rate(_sample.Quotes, "quotes/s")}"
            + $"{Rate(_sample.Trades, "trades/s")}{Rate(_sample.Events, "events/s")}";
        yield return $"[dim]Order round trip, journal synced to disk:[/] {ScreenFormat.RoundTrip(_sample)}";
        yield return $"[dim]From another terminal: ante tail --data {Markup.Escape(_access.DataFolder)}[/]";
        yield return $"{Key("Tab", "class")}{Key("Left Right", "expiry")}"
            + $"{Key("+ -", $"rate ({_simulation.Rate:N0}/s)")}{Key("Q", "stop and replay")}";

        static string Rate(double value, string unit) =>
            $"[bold]{value:N0}[/] [dim]{unit}[/]{new string(' ', Math.Max(9 - $"{value:N0}".Length, 1))}";

        static string Key(string key, string does) => $"[invert] {key} [/] {does}  ";
    }
}
