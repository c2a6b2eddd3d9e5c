using System.Collections.Immutable;
using Ante.Messages.Scripts;
using Ante.Messages.Text;
using Ante.Server.Sequencing;
using DateTimeZone = NodaTime.DateTimeZone;
using DateTimeZoneProviders = NodaTime.DateTimeZoneProviders;

namespace Ante.Server.Calendar;

/// <summary>Reads a calendar from lines of <c>name = value</c>.</summary>
internal static class CalendarFile
{
    private const int MaxDates = 10_000;

    private static readonly string[] Names =
        ["base", "zone", "days", "open", "close", "holiday", "early-close", "underlyings", "late-after"];
    private static readonly char[] Separators = [',', ' ', '\t'];

    public static TradingCalendar Read(string path) => File.Exists(path)
        ? Parse(ScriptFile.Read(path), path)
        : throw new FormatException($"{Words.Show(path)} is not us-options, always or a calendar's file");

    public static TradingCalendar Parse(string text, string path)
    {
        var (calendar, given) = (new TradingCalendar(), new HashSet<string>());
        foreach (var (index, whole) in text.ReplaceLineEndings("\n").Split('\n').Index())
        {
            if (whole.Split('#')[0].TrimStart('\uFEFF').Trim() is not { Length: > 0 } line)
                continue;

            try
            {
                if (line.Split('=', 2, StringSplitOptions.TrimEntries) is not [var word, { Length: > 0 } value])
                    throw new FormatException("write a setting as: name = value");
                var name = Words.Choose(word, Names, name => name, "a setting of a calendar");
                if (!given.Add(name) && name is not ("holiday" or "early-close"))
                    throw new FormatException($"{name} is set twice");
                if (name == "base" && given.Count > 1)
                    throw new FormatException("base must come before the settings that change it");
                calendar = With(calendar, name, value.Trim('"').Trim());
                if (calendar.Holidays.Count + calendar.EarlyCloses.Count > MaxDates)
                    throw new FormatException($"a calendar may have {MaxDates} holidays and early closes");
            }
            catch (FormatException cause)
            {
                throw new FormatException($"{path}:{index + 1}: {cause.Message}", cause);
            }
        }

        var missing = given.Contains("base") ? null : Array.Find(["zone", "open", "close"], name => !given.Contains(name));
        var problem = missing is null ? ProblemWith(calendar) : $"a calendar needs {missing}, or a base such as us-options";
        return problem is null ? calendar : throw new FormatException($"{path}: {problem}");
    }

    private static TradingCalendar With(TradingCalendar calendar, string name, string value) => name switch
    {
        "base" => TradingCalendar.BuiltIn(value) ?? throw new FormatException($"{Words.Show(value)} is not us-options or always"),
        "zone" => calendar with { Zone = ParseZone(value) },
        "days" => calendar with { Weekdays = ParseWeekdays(value) },
        "open" => calendar with { Open = ParseTime(value) },
        "close" => calendar with { Close = ParseTime(value) },
        "holiday" => calendar with { Holidays = calendar.Holidays.Union(Split(value).Select(ParseDate)) },
        "early-close" => Split(value) is [var date, var time]
            ? calendar with { EarlyCloses = calendar.EarlyCloses.SetItem(ParseDate(date), ParseTime(time)) }
            : throw new FormatException("write a date and a time: early-close = 2027-12-24 12:30"),
        "underlyings" => calendar with { HasFeed = Words.Choose(value, ["calendar", "feed"], word => word, "calendar or feed") == "feed" },
        _ => Values.TryDuration(value, out var length) && length.Nanoseconds > 0 && length.IsWithin(Duration.Day)
            ? calendar with { LateAfter = length }
            : throw new FormatException($"{Words.Show(value)} is not a time of up to a day, like 5m"),
    };

    private static string? ProblemWith(TradingCalendar calendar)
    {
        var (open, close) = (calendar.Open.Nanoseconds, calendar.Close.Nanoseconds);
        if (open >= close)
            return "open must be before close: a session lies within one day, and may close at 24:00";

        return calendar.EarlyCloses.Where(early => early.Value.Nanoseconds <= open || early.Value.Nanoseconds > close)
            .Select(early => $"the early close of {early.Key} must be after open, and not after close").FirstOrDefault();
    }

    private static string[] Split(string value) => value.Split(Separators, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Takes an IANA name, or the name that Windows gives the zone.</summary>
    private static DateTimeZone ParseZone(string value) => DateTimeZoneProviders.Tzdb[
        NodaTime.TimeZones.TzdbDateTimeZoneSource.Default.WindowsToTzdbIds.GetValueOrDefault(value)
        ?? Words.Choose(value.Replace(' ', '_'), DateTimeZoneProviders.Tzdb.Ids, id => id, "a time zone like America/New_York")];

    private static Date ParseDate(string value) =>
        Values.TryDate(value, out var date) ? date : throw new FormatException($"{Words.Show(value)} is not a date like 2027-01-04");

    private static Duration ParseTime(string value) => value is "24:00" or "24:00:00" ? Duration.Day
        : Values.TryTimeOfDay(value, out var time) ? time
        : throw new FormatException($"{Words.Show(value)} is not a time like 09:30 or 16:00");

    /// <summary>Days and ranges of days, such as <c>mon-fri</c> or <c>sun-tue, thu</c>.</summary>
    private static ImmutableHashSet<DayOfWeek> ParseWeekdays(string value)
    {
        var days = ImmutableHashSet<DayOfWeek>.Empty;
        foreach (var range in Split(string.Join('-', value.Split(['-', '–'], StringSplitOptions.TrimEntries))))
        {
            var ends = Array.ConvertAll(range.Split('-', 2), ParseWeekday);
            days = days.Union(Enumerable.Range(ends[0], ((ends[^1] - ends[0] + 7) % 7) + 1).Select(day => (DayOfWeek)(day % 7)));
        }

        return days.IsEmpty ? throw new FormatException("days needs at least one day, like mon-fri") : days;
    }

    private static int ParseWeekday(string word) =>
        Array.FindIndex(Enum.GetNames<DayOfWeek>(), name => word.Length >= 3 && name.StartsWith(word, StringComparison.OrdinalIgnoreCase))
            is var day and >= 0
            ? day
            : throw new FormatException($"{Words.Show(word)} is not a day like mon or fri");
}
