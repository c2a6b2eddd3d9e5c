namespace Ante.Calendar.Tests;

/// <summary>The days and hours that calendars give.</summary>
public sealed class CalendarTests
{
    private const string Python = "/usr/bin/python3";
    private const string Hours = "zone = Europe/London\nopen = 08:00\nclose = 16:30\n";

    [Fact]
    public void A_zone_may_have_its_Windows_name() =>
        Assert.Equal("America/New_York", CalendarFile.Parse("base = always\nzone = Eastern Standard Time", "test").Zone.Id);

    private static readonly TradingCalendar Us = TradingCalendar.UsOptions;

    [Needs(Python, "/usr/lib/python3/dist-packages/QuantLib")]
    public async Task The_trading_days_of_a_century_are_those_of_QuantLibs_NYSE_calendar()
    {
        using var python = ChildProcess.Start(Python, "-c", """
            import QuantLib as ql
            nyse = ql.UnitedStates(ql.UnitedStates.NYSE)
            # The day of mourning for President Carter came after the QuantLib that Debian 12 has.
            nyse.addHoliday(ql.Date(9, 1, 2025))
            for day in nyse.businessDayList(ql.Date(1, 1, 2000), ql.Date(31, 12, 2099)):
                print(day.ISO())
            """);
        var outcome = await python.FinishAsync();

        Assert.True(outcome.Status == 0, outcome.Error);
        Assert.Equal(outcome.Lines, Sessions(Us, 2000, 2099).Select(session => $"{session.Date}"));
    }

    [Fact]
    public void Early_closes_are_the_eves_that_are_trading_days_and_the_day_after_Thanksgiving() => Assert.Equal(
        [
            "2023-07-03 17:00", "2023-11-24 18:00", "2024-07-03 17:00", "2024-11-29 18:00", "2024-12-24 18:00", "2025-07-03 17:00",
            "2025-11-28 18:00", "2025-12-24 18:00", "2026-11-27 18:00", "2026-12-24 18:00", "2027-11-26 18:00",
        ],
        Sessions(Us, 2023, 2027).Where(session => session.Close != session.UsualClose).Select(session => Utc(session.Close)));

    [Fact]
    public void New_Yorks_offset_is_the_one_that_scripts_use() =>
        Assert.All(Sessions(Us, 2000, 2099), session => Assert.Equal(UtcOffset.NewYork(session.Date), session.UtcOffset));

    [Fact]
    public void A_file_sets_the_zone_the_days_the_hours_and_the_holidays()
    {
        var calendar = CalendarFile.Parse(
            "\uFEFF# Tel Aviv\r\nZone = \"asia/jerusalem\"\r\ndays = Sunday - Tue, thu\r\nopen=9:30\r\nclose = 17:35 # local\r\n"
            + "holiday = 2027-01-04, 2027-01-05\r\nholiday = 2027-1-10\r\nearly-close = 2027-01-07 12:00\r\n", "test");

        Assert.Equal(
            ["2027-01-03 07:30 to 2027-01-03 15:35", "2027-01-07 07:30 to 2027-01-07 10:00", "2027-01-11 07:30 to 2027-01-11 15:35"],
            Sessions(calendar, 2027, 2027).Take(3).Select(session => $"{Utc(session.Open)} to {Utc(session.Close)}"));
    }

    [Fact]
    public void A_file_can_add_a_closure_to_a_built_in_calendar() => Assert.Equal(
        ["2027-02-02"],
        Sessions(Us, 2027, 2027).Except(Sessions(CalendarFile.Parse("base = us-options\nholiday = 2027-02-02", "test"), 2027, 2027))
            .Select(session => $"{session.Date}"));

    [Theory]
    [InlineData("America/Santiago")]
    [InlineData("America/Havana")]
    [InlineData("Australia/Lord_Howe")]
    [InlineData("Pacific/Kiritimati")]
    public void Round_the_clock_sessions_follow_on_in_a_zone_whose_clocks_change_at_midnight_or_by_half_an_hour(string zone)
    {
        var sessions = Sessions(CalendarFile.Parse($"base = always\nzone = {zone}", "test"), 2027, 2027).ToList();

        Assert.Equal(365, sessions.Count);
        Assert.All(sessions.Zip(sessions.Skip(1)), pair => Assert.Equal(pair.First.Close, pair.Second.Start));
    }

    [Theory]
    [InlineData("", "my.calendar: a calendar needs zone, or a base such as us-options")]
    [InlineData("zone = Europe/Londn", "my.calendar:1: 'Europe/Londn' is not a time zone like America/New_York; did you mean")]
    [InlineData("open 09:30", "my.calendar:1: write a setting as: name = value")]
    [InlineData(Hours + "holidays = 2027-01-01", "my.calendar:4: 'holidays' is not a setting of a calendar; did you mean 'holiday'?")]
    [InlineData(Hours + "holiday = 01/02/2027", "my.calendar:4: '01/02/2027' is not a date like 2027-01-04")]
    [InlineData(Hours + "open = 09:00", "my.calendar:4: open is set twice")]
    [InlineData(Hours + "base = always", "my.calendar:4: base must come before")]
    [InlineData(Hours + "days = ,", "my.calendar:4: days needs at least one day")]
    [InlineData(Hours + "days = m-f", "my.calendar:4: 'm' is not a day like mon or fri")]
    [InlineData(Hours + "early-close = 2027-12-24", "my.calendar:4: write a date and a time")]
    [InlineData(Hours + "early-close = 2027-12-24 17:00", "my.calendar: the early close of 2027-12-24 must be after open")]
    [InlineData(Hours + "late-after = 5", "my.calendar:4: '5' is not a time of up to a day")]
    [InlineData("base = us-options\nclose = 4:00", "my.calendar: open must be before close")]
    public void A_mistake_in_a_file_is_named_with_its_line(string text, string message) => Assert.StartsWith(
        message, Assert.Throws<FormatException>(() => CalendarFile.Parse(text, "my.calendar")).Message, StringComparison.Ordinal);

    private static string Utc(Timestamp time) => $"{time}"[..16].Replace('T', ' ');

    private static IEnumerable<TradingSession> Sessions(TradingCalendar calendar, int firstYear, int lastYear)
    {
        Date first = new DateOnly(firstYear, 1, 1), last = new DateOnly(lastYear, 12, 31);
        return Enumerable.Range(first.Days, last.Days - first.Days + 1).Select(days => calendar.SessionOn(new Date(days)))
            .OfType<TradingSession>();
    }
}
