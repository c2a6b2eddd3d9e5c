using System.Text.Json;
using Ante.Messages.Text;
using Prometheus;
using Serilog;

namespace Ante.Server.Operations;

/// <summary>What can be wrong with a venue's time. docs/calendar.md describes each.</summary>
internal enum TimeWarning
{
    DayPassed,
    LateOpen,
    LateClose,
    ClosedEarly,
    ClockStepped,
    WallClockIgnored,
    ClockAhead,
    DatesShifted,
}

/// <summary>What the clock and the calendar tell the log, health and metrics. The sequencer writes it, and any thread reads it.</summary>
internal sealed class TimeStatus(ILogger log, TimeProvider time)
{
    private readonly (DateTimeOffset Wall, long Uptime) _started = (time.GetUtcNow(), time.GetTimestamp());
    private readonly string?[] _warnings = new string?[Enum.GetValues<TimeWarning>().Length];

    public ILogger Log => log;

    /// <summary>What the wall clock would show had it not stepped since the daemon started, whether as a primary or a standby.</summary>
    public Timestamp WallWithoutSteps => Timestamp.From(_started.Wall + time.GetElapsedTime(_started.Uptime));

    /// <summary>Zero before the first.</summary>
    public Date TradingDay { get; set; }

    /// <summary>The day that the calendar will start next. Null without a calendar.</summary>
    public Date? NextDay { get; set; }

    /// <summary>Whether it is between the calendar's open and its close. Null without a calendar.</summary>
    public bool? IsInSession { get; set; }

    public long ClockSteps { get; set; }

    public IEnumerable<string> Warnings => _warnings.OfType<string>();

    public bool Has(TimeWarning kind) => _warnings[(int)kind] is not null;

    /// <summary>Whether a warning must now be given. One that no longer holds is withdrawn. Its text is then built only once.</summary>
    public bool IsNew(TimeWarning kind, bool holds)
    {
        if (!holds)
            Set(kind, null);
        return holds && !Has(kind);
    }

    /// <summary>Gives a warning, or withdraws it with null. A change is logged.</summary>
    public void Set(TimeWarning kind, string? text)
    {
        if (text == _warnings[(int)kind])
            return;

        _warnings[(int)kind] = text;
        if (text is not null)
            log.Warning("Warning {Kind}: {Text}", Words.Of(kind), text);
        else
            log.Information("The warning {Kind} is over", Words.Of(kind));
    }

    /// <summary>Adds its part of the status view.</summary>
    public void Write(Utf8JsonWriter json)
    {
        json.WriteString("tradingDay", TradingDay == default ? null : $"{TradingDay}");
        if (NextDay is { } nextDay)
            json.WriteString("nextDay", $"{nextDay}");
        if (IsInSession is { } isInSession)
            json.WriteBoolean("isInSession", isInSession);
        json.WriteStartArray("warnings");
        foreach (var warning in Warnings)
            json.WriteStringValue(warning);
        json.WriteEndArray();
    }

    /// <summary>Adds its metrics to the daemon's.</summary>
    public void Export(CollectorRegistry registry)
    {
        var factory = Metrics.WithCustomRegistry(registry);
        var warnings = factory.CreateGauge("ante_time_warning", "1 while a warning of the clock or the calendar holds.", "kind");
        var steps = factory.CreateCounter("ante_clock_steps_total", "Steps of the wall clock by more than a second.");
        registry.AddBeforeCollectCallback(() =>
        {
            steps.IncTo(ClockSteps);
            foreach (var kind in Enum.GetValues<TimeWarning>())
                warnings.WithLabels(Words.Of(kind)).Set(Has(kind) ? 1 : 0);
        });
    }

    /// <summary>A standby stamps nothing, so it has nothing to warn of.</summary>
    public void EndTerm()
    {
        Array.Clear(_warnings);
        (TradingDay, NextDay, IsInSession) = (default, null, null);
    }
}
