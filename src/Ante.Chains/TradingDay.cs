namespace Ante.Chains;

/// <summary>Works out which day's market a chain shows.</summary>
internal static class TradingDay
{
    /// <summary>A download can still show Friday's session on the Tuesday after a long weekend.</summary>
    private const int LongWeekendDays = 4;

    /// <summary>The day that the file itself gives, outside a column of quote dates.</summary>
    public static DateOnly? Stated(ChainTable table, ChainDates dates)
    {
        var lastTrade = table.Quotes.LastTrades.Max(dates.DayOf);
        var expiries = table.Quotes.Select(dates.ExpiryOf).ToHashSet();
        var (firstExpiry, lastExpiry) = (expiries.Min(), expiries.Max());

        // Titles and footers may hold several dates, each month first or day first. The likeliest is the nearest to the first expiry.
        var stamp = table.Captions.Dates.SelectMany(date => new[] { date.MonthFirst, date.DayFirst })
            .Where(day => day is not null && !(day < lastTrade) && !(day > lastExpiry?.AddDays(LongWeekendDays)))
            .OrderBy(day => day > firstExpiry?.AddDays(LongWeekendDays))
            .ThenBy(day => Math.Abs(day!.Value.DayNumber - firstExpiry?.DayNumber ?? 0))
            .FirstOrDefault();
        return stamp ?? lastTrade;
    }

    /// <summary>The day to start, for rows of one snapshot.</summary>
    public static DateOnly Of(IReadOnlyList<ChainRow> rows, DateOnly? stated, FileNameHints hints, ImportNotes notes)
    {
        var quoted = rows.Max(row => row.Quoted) is { } moment ? DateOnly.FromDateTime(moment) : (DateOnly?)null;
        if (quoted is { DayOfWeek: not (DayOfWeek.Saturday or DayOfWeek.Sunday) } weekday)
            return weekday;

        var expiries = rows.Select(row => row.Expiry).Distinct().Order().ToArray();
        if ((quoted ?? stated) is { } downloaded)
        {
            var justExpired = expiries.Where(expiry => expiry < downloaded && expiry >= downloaded.AddDays(-LongWeekendDays)).ToArray();
            if (expiries[0] > downloaded.AddYears(1))
                notes.Add($"the file is dated {downloaded:O}, more than a year before its first expiry; --date sets another day");
            if (justExpired is not [var session, ..])
                return downloaded;

            notes.Add($"the file is dated {downloaded:O} but still quotes series that expired on {session:O}, so the day starts then");
            return session;
        }

        var counted = rows.Max(row => row.DaysLeft is { } days ? row.Expiry.AddDays(-days) : (DateOnly?)null);
        var (day, source) = hints.DayBefore(expiries[0]) is { } named ? (named, "from the file's name")
            : counted <= expiries[0] ? (counted.Value, "counted back from the days to expiry")
            : (expiries[0], "the first expiry");
        notes.Add($"the file has no quote date, so the day is {day:O}, {source}; --date sets another");
        return day;
    }
}
