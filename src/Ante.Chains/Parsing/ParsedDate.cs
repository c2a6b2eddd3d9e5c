using System.Globalization;
using System.Text.RegularExpressions;

namespace Ante.Chains;

/// <summary>A date from a file, read both month first and day first. The two differ only for a form like <c>01/02/2024</c>.</summary>
/// <param name="MonthFirst">Null if the text is not a valid date in this order.</param>
/// <param name="DayFirst">Null if the text is not a valid date in this order.</param>
/// <param name="Time">The time of day, if one follows the date.</param>
internal readonly partial record struct ParsedDate(DateOnly? MonthFirst, DateOnly? DayFirst, TimeSpan Time = default)
{
    /// <summary>Downloads are stamped in the browser's language: English, Spanish, Portuguese, French, Italian, German and Dutch.</summary>
    private static readonly Regex[] Months =
    [
        .. new[]
        {
            "jan(uary|eiro|vier|v|uari?)?|ene(ro)?|gen(naio)?", "feb(ruary|rero|braio|ruari?)?|f.v(ereiro|rier|r)?",
            "mar(ch|zo|.o|s)?|m.rz?|maart|mrt", "apr(il|ile)?|abr(il)?|avr(il)?", "ma[iy]o?|mag(gio)?|mei",
            "jun(e|io?|ho)?|juin|giu(gno)?", "jul(y|io?|ho)?|juil(let)?|lug(lio)?", "aug(ust|ustus)?|ago(sto)?|ao.t",
            "sep(t|tember|tiembre|tembre)?|set(embro|tembre)?", "o[ck]t(ober|ubre|obre)?|out(ubro)?|ott(obre)?",
            "nov(ember|iembre|embr[oe])?", "d.c(ember|i?embre)?|dez(embro|ember)?",
        }.Select(names => new Regex($"^({names})$", RegexOptions.IgnoreCase)),
    ];

    /// <summary>Whether it is the instant at which the next day begins in Europe, India or East Asia.</summary>
    public bool IsMidnightInTheEast { get; private init; }

    public bool IsAmbiguous => MonthFirst is not null && DayFirst is not null && MonthFirst != DayFirst;

    public DateOnly? In(DateOrder order) => order == DateOrder.MonthFirst ? MonthFirst : DayFirst;

    /// <summary>Reads a cell that is meant to be a date, where a bare number can be one too.</summary>
    public static ParsedDate? OfCell(string cell) =>
        WholeNumber().Match(cell) is { Success: true } number
            ? OfNumber(number.Groups["digits"].Value)
            : Find(cell);

    /// <summary>Finds the first date in a text.</summary>
    public static ParsedDate? Find(string text)
    {
        var time = TimeOfDay().Match(text);
        var rest = time.Success ? text.Remove(time.Index, time.Length).Insert(time.Index, " ") : text;
        var date = YearFirst().Match(rest) is { Success: true } iso ? Both(Day(Number(iso, "y"), Number(iso, "m"), Number(iso, "d")))
            : AllDigits().Match(rest) is { Success: true } digits ? OfDigits(digits)
            : MonthName().Matches(rest).Select(OfMonthName).FirstOrDefault(found => found is not null);
        return date is { } day && time.Success ? day.At(time) : date;
    }

    /// <summary>Reads <c>Oct 2</c>, as the first such day on or after another.</summary>
    public static DateOnly? WithoutYear(string cell, DateOnly from) =>
        Enumerable.Range(from.Year, 2).Select(year => Find($"{cell} {year}")?.MonthFirst).FirstOrDefault(day => day >= from);

    public static int? MonthOf(string name) =>
        Array.FindIndex(Months, month => month.IsMatch(name)) is var index and >= 0 ? index + 1 : null;

    public static DateOnly? Day(int year, int month, int day)
    {
        year += year >= 100 ? 0 : year < 70 ? 2000 : 1900;
        return year is >= 1970 and < 2100 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day)
            : null;
    }

    private static ParsedDate? OfNumber(string digits)
    {
        var number = long.Parse(digits, CultureInfo.InvariantCulture);
        return digits.Length switch
        {
            5 => Both(DateOnly.FromDateTime(DateTime.FromOADate(number))),
            6 or 8 => Both(Day((int)(number / 10000), (int)(number / 100 % 100), (int)(number % 100))),
            10 or 13 or 16 or 19 => OfInstant(DateTime.UnixEpoch.AddSeconds(long.Parse(digits[..10], CultureInfo.InvariantCulture))),
            _ => null,
        };
    }

    private static ParsedDate? OfDigits(Match match)
    {
        var (first, second, year) = (Number(match, "a"), Number(match, "b"), Number(match, "y"));
        if (match.Groups["mark"].Value == "." && Day(year, second, first) is { } european)
            return Both(european);

        var date = new ParsedDate(Day(year, first, second), Day(year, second, first));
        return date == default ? null : date;
    }

    private static ParsedDate? OfMonthName(Match match) =>
        MonthOf(match.Groups["m"].Value) is { } month ? Both(Day(Number(match, "y"), month, Number(match, "d"))) : null;

    /// <summary>
    /// Midnight UTC stands for that date, and so does New York's midnight in summer. Any other instant takes New York's date, approximated
    /// as UTC-5.
    /// </summary>
    private static ParsedDate? OfInstant(DateTime utc)
    {
        var local = utc.TimeOfDay.TotalHours is 0 or 4 ? utc.Date : utc.AddHours(-5);
        return new ParsedDate(DateOnly.FromDateTime(local), DateOnly.FromDateTime(local), local.TimeOfDay)
        {
            IsMidnightInTheEast = utc.TimeOfDay.TotalHours is 15 or 16 or 18.5 or 22 or 23,
        };
    }

    private ParsedDate? At(Match time)
    {
        var hour = Number(time, "h");
        if (time.Groups["half"].Success)
            hour = (hour % 12) + (time.Groups["half"].Value is "p" or "P" ? 12 : 0);
        var clock = new TimeSpan(hour, Number(time, "min"), Number(time, "s"));
        if (!time.Groups["zone"].Success || clock == TimeSpan.Zero || MonthFirst != DayFirst)
            return this with { Time = clock };

        var offset = new TimeSpan(Number(time, "zh"), Number(time, "zm"), 0) * (time.Groups["zone"].Value.StartsWith('-') ? -1 : 1);
        return OfInstant(MonthFirst!.Value.ToDateTime(TimeOnly.MinValue) + clock - offset);
    }

    private static ParsedDate? Both(DateOnly? day) => day is null ? null : new ParsedDate(day, day);

    private static int Number(Match match, string group) =>
        match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(@"^(?<digits>[0-9]{1,10}|1[0-9]{12,18})([.,][0-9]*)?$|^/Date\((?<digits>1[0-9]{12})([+-][0-9]{4})?\)/$")]
    private static partial Regex WholeNumber();

    [GeneratedRegex(@"(?<![0-9])(?<h>[0-9]{1,2}):(?<min>[0-9]{2})(:(?<s>[0-9]{2})([.,][0-9]+)?)? ?((?<half>[ap])\.?m\.?)?"
        + @"(?<zone>Z\b|[+-](?<zh>[0-9]{2})(:?(?<zm>[0-9]{2}))?)?", RegexOptions.IgnoreCase)]
    private static partial Regex TimeOfDay();

    [GeneratedRegex(@"(?<![0-9])(?<y>(19|20)[0-9]{2})[-/._年년] ?(?<m>[0-9]{1,2})[-/._月월] ?(?<d>[0-9]{1,2})(?![0-9])"
        + @"|(?<![0-9.])(?<y>20[0-9]{2})(?<m>[01][0-9])(?<d>[0-3][0-9])(?![0-9])")]
    private static partial Regex YearFirst();

    [GeneratedRegex(@"(?<![0-9.])(?<a>[0-9]{1,2})(?<mark>[-/.])(?<b>[0-9]{1,2})\k<mark>(?<y>[0-9]{4}|[0-9]{2})(?![0-9])")]
    private static partial Regex AllDigits();

    /// <summary>A look-ahead, so that matches may overlap: in <c>Last 25 16 May 2025</c> the first candidate is not a date.</summary>
    [GeneratedRegex(@"(?=(?<![0-9.])(?<d>[0-9]{1,2})(st|nd|rd|th|\.)?[- /]?(de )?(?<m>[\p{L}\uFFFD]{3,10})\.?,?[- /]?(de )?"
        + @"'?(?<y>[0-9]{4}|[0-9]{2})(?![0-9])"
        + @"|(?<![\p{L}])(?<m>\p{L}{3,10})\.?[- /]?(?<d>[0-9]{1,2})(st|nd|rd|th)?(, ?|[- /]+|')'?(?<y>[0-9]{4}|[0-9]{2})(?![0-9])"
        + @"|(?<![0-9])(?<y>[0-9]{4})[- /](?<m>\p{L}{3,10})[- /](?<d>[0-9]{1,2})(?![0-9]))", RegexOptions.IgnoreCase)]
    private static partial Regex MonthName();
}
