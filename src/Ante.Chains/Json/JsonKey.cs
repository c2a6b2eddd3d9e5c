using System.Text.RegularExpressions;

namespace Ante.Chains;

/// <summary>What a key says of the quotes under it: <c>calls</c>, <c>2027-01-15:11</c>, <c>50.0</c>, a symbol or a ticker.</summary>
internal sealed partial record JsonKey
{
    private const int MaxLength = 80;

    private static readonly JsonKey Mute = new();

    public ParsedContract? Symbol { get; private init; }

    public OptionType? Type { get; private init; }

    public string? Date { get; private init; }

    /// <summary>A strike, or only the number of a row.</summary>
    public string? Number { get; private init; }

    public string? Ticker { get; private init; }

    /// <summary><c>bid</c> or <c>ask</c>, if the key holds one side of a book.</summary>
    public string? Side { get; private init; }

    public bool IsAside { get; private init; }

    /// <summary>Whether the key tells one series or group of series from the others, rather than naming a property.</summary>
    public bool IsData => Symbol is not null || Type is not null || Date is not null || Number is not null || Ticker is not null;

    public static JsonKey Of(string key)
    {
        if (key.Length is 0 or > MaxLength)
            return Mute;
        if (key.Length < 8 && NumberParser.IsNumeric(key))
            return new JsonKey { Number = key };
        if ((ContractParser.Contract(key) ?? ContractParser.LikelyContract(key)) is { } symbol)
            return new JsonKey { Symbol = symbol };

        if (OfTuple(key) is { } terms)
            return terms;

        var date = DaysLeft().Replace(key, "");
        if (NumberParser.IsNumeric(key) && !IsDateAsNumber(key))
            return new JsonKey { Number = key };
        if (key.AsSpan().ContainsAnyInRange('0', '9') && ParsedDate.OfCell(date) is not null)
            return new JsonKey { Date = date, Type = ContractParser.TypeAmongWords(key) };
        if (StrikeAndType().Match(key) is { Success: true } both && ContractParser.Type(both.Groups["type"].Value) is { } type)
            return new JsonKey { Number = both.Groups["strike"].Value, Type = type };

        // In "call_bid" the type belongs to the column's name.
        var (word, name) = (ColumnName.WordOf(key), ColumnName.Of(key));
        var typeOfKey = name.Type is null || name.Kind == ColumnKind.Contract ? ContractParser.TypeAmongWords(key) : null;
        var (side, isAside) = (ColumnPath.SideOf(word), ColumnPath.IsAside(word));
        var isTicker = typeOfKey is null && side is null && name.Kind == ColumnKind.Unknown && TickerLike().IsMatch(key);
        return new JsonKey { Type = typeOfKey, Side = side, IsAside = isAside, Ticker = isTicker ? ContractParser.Ticker(key) : null };
    }

    /// <summary>An expiry, a strike and a type in any order: <c>2027-01-15|50|C</c>, <c>('2027-01-15', 'call', 50.0)</c>.</summary>
    private static JsonKey? OfTuple(string key)
    {
        if (key.Split(['|', ',', ';', ':', '_', ' ', '(', ')', '\'', '"'], StringSplitOptions.RemoveEmptyEntries) is not [_, _, _] parts)
            return null;

        var terms = new JsonKey
        {
            Date = Array.Find(parts, part => part.Length >= 7 && ParsedDate.Find(part) is not null),
            Number = Array.Find(parts, part => part.Length < 8 && NumberParser.IsNumeric(part)),
            Type = parts.Select(ContractParser.Type).FirstOrDefault(type => type is not null),
        };
        return terms is { Date: not null, Number: not null, Type: not null } ? terms : null;
    }

    /// <summary>Most numbers are strikes, rows or ids. Only <c>20270115</c> and a Unix time on a quarter of an hour are dates.</summary>
    private static bool IsDateAsNumber(string key) => ParsedDate.OfCell(key) is { MonthFirst.Year: >= 2000 } date
        && !key.AsSpan().ContainsAnyExceptInRange('0', '9') && key.Length >= 8 && date.Time.TotalMinutes % 15 == 0;

    /// <summary>Schwab follows an expiry with the days that are left.</summary>
    [GeneratedRegex("(?<=^[0-9]{4}-[0-9]{2}-[0-9]{2}):[0-9]+$")]
    private static partial Regex DaysLeft();

    [GeneratedRegex("^(?<strike>[0-9.]+)[ _-]?(?<type>[A-Za-z]+)$|^(?<type>[CP])[ _-]?(?<strike>[0-9.]+)$")]
    private static partial Regex StrikeAndType();

    [GeneratedRegex(@"^(?!(DATA|ROWS?|LIST|ITEMS?|RESULT|CHAINS?|QUOTES?|BODY|TABLE|VALUES?|NBBO|OPRA|IV|OI|USD)$)[$^]?[A-Z.]{1,6}$")]
    private static partial Regex TickerLike();
}
