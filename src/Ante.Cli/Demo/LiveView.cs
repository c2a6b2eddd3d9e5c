using System.Diagnostics;
using Ante.Messages;
using Ante.Quoting.Crowds;
using Spectre.Console;

namespace Ante.Cli.Demo;

/// <summary>The demo on a terminal: a chain, the tape, the exchange's rates, and the way to the console.</summary>
internal sealed class LiveView : IMarketView
{
    private static readonly TimeSpan FrameEvery = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan ReadingEvery = TimeSpan.FromSeconds(1);
    private static readonly int[] Rates = [0, 10, 50, 200, 1000, 5000, 20_000, CrowdRunner.MostRate];

    private readonly Screen _screen = new();
    private readonly Stopwatch _sinceFrame = new(), _sinceReading = Stopwatch.StartNew();
    private readonly HashSet<(Name Member, ulong Id)> _parked = [];
    private readonly CrowdRunner _crowd;
    private readonly Invitation _invitation;
    private readonly ChainPane _chain;
    private readonly TapePane _tape;
    private Reading _reading;

    public LiveView(CrowdRunner crowd, Invitation invitation)
    {
        (_crowd, _invitation, _chain, _tape) = (crowd, invitation, new ChainPane(crowd.Market), new TapePane(crowd.Market));
        crowd.Received += Note;
    }

    public bool Refresh()
    {
        var isDue = !_sinceFrame.IsRunning || _sinceFrame.Elapsed >= FrameEvery;
        for (; Screen.ReadKey() is { } key; isDue = true)
        {
            if (key.Key is ConsoleKey.Q or ConsoleKey.Escape)
                return false;
            Obey(key);
        }

        if (_sinceReading.Elapsed >= ReadingEvery)
        {
            _sinceReading.Restart();
            _reading = _crowd.Meter.Read();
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
        _crowd.Received -= Note;
        _screen.Dispose();
    }

    private void Obey(ConsoleKeyInfo key)
    {
        if (key.Key == ConsoleKey.Tab)
            _chain.NextClass();
        else if (key.Key is ConsoleKey.LeftArrow or ConsoleKey.RightArrow)
            _chain.MoveExpiry(key.Key == ConsoleKey.LeftArrow ? -1 : 1);
        else if (key.KeyChar is '+' or '=')
            _crowd.Rate = Rates.FirstOrDefault(rate => rate > _crowd.Rate, _crowd.Rate);
        else if (key.KeyChar is '-')
            _crowd.Rate = Rates.LastOrDefault(rate => rate < _crowd.Rate);
    }

    private void Note(EventRecord record)
    {
        _tape.Apply(record);
        if (record.Is(out Parked parked))
            _parked.Add((parked.Member, parked.Id));
        else if (record.Is(out Booked booked))
            _parked.Remove((booked.Member, booked.Id));
        else if (record.Is(out Fill fill) && fill.Leaves.IsZero)
            _parked.Remove((fill.Member, fill.Id));
        else if (record.Is(out Cancelled cancelled) && cancelled.Leaves.IsZero)
            _parked.Remove((cancelled.Member, cancelled.Id));
    }

    private string[] Frame(int width, int height)
    {
        // A short window keeps the link and the keys.
        string[] head = [.. Head(width), ""], foot = ["", .. Foot()];
        if (height < head.Length + foot.Length + 6)
            (head, foot) = (head[..^1], foot[^1..]);
        var rows = Math.Max(height - head.Length - foot.Length, 4);
        var chain = _chain.Lines(rows, _crowd.Now).Concat(Enumerable.Repeat(new string(' ', ChainPane.Width), rows)).Take(rows);
        var tape = _tape.Lines(width - ChainPane.Width - 2, rows).Concat(Enumerable.Repeat("", rows));
        return [.. head, .. chain.Zip(tape, (left, right) => $"{left}  {right}"), .. foot];
    }

    private IEnumerable<string> Head(int width)
    {
        var market = _crowd.Market;
        var (title, clock) =
            ($"  an options exchange, live with {market.SeriesCount:N0} series", $"{Show.Time(_crowd.Now, market)} New York");
        yield return $"[bold]Ante[/]{title}[dim]{clock.PadLeft(Math.Max(width - title.Length - 4, clock.Length + 1))}[/]";

        // A link that is cut off is of no use, so in a narrow window it is folded.
        const string Label = "Console ";
        var fits = Label.Length + _invitation.Link.Length <= width;
        foreach (var part in _invitation.Link.Chunk(Math.Max(width, 1)))
            yield return $"{(fits ? Label : "")}[underline aqua]{Markup.Escape(new string(part))}[/]";

        if (market.Classes.FirstOrDefault(listed => listed.IsManual) is { } manual)
        {
            var waiting = _parked.Count == 1 ? "1 order waits" : $"{_parked.Count:N0} orders wait";
            yield return $"Open it to trade, or to be the specialist of {manual.Name}: [yellow]{waiting}[/] for you.";
        }
    }

    private IEnumerable<string> Foot()
    {
        yield return $"{Figure(_reading.Orders, "orders/s")}{Figure(_reading.Quotes, "quotes/s")}"
            + $"{Figure(_reading.Trades, "trades/s")}{Figure(_reading.Events, "events/s")}";
        yield return $"[dim]Order round trip, journal synced to disk:[/] {_reading.RoundTrip}";
        yield return $"[dim]From another terminal: ante tail --data {Markup.Escape(_invitation.Folder)}[/]";
        yield return $"{Key("Tab", "class")}{Key("Left Right", "expiry")}"
            + $"{Key("+ -", $"rate ({_crowd.Rate:N0}/s)")}{Key("Q", "stop and replay")}";

        static string Figure(double value, string unit) =>
            $"[bold]{value:N0}[/] [dim]{unit}[/]{new string(' ', Math.Max(9 - $"{value:N0}".Length, 1))}";

        static string Key(string key, string does) => $"[invert] {key} [/] {does}  ";
    }
}
