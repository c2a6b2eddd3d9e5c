namespace Ante.Messages;

/// <summary>
/// A series, named by its OSI symbol such as <c>XYZ270115C00050000</c>: root, expiry, call or put, and strike.
/// The default value is empty, and stands for a series left out.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
public readonly struct Symbol : IEquatable<Symbol>
{
    internal const string Form =
        "a root of 1 to 6 characters, the expiry as YYMMDD, C or P, and the strike in 8 digits, like XYZ270115C00050000";

    private const int MaxRootLength = 6;
    private const int RootBits = 8 * MaxRootLength;
    private const int SuffixLength = 15;
    private const uint MaxStrike = 99_999_999;

    // Six bytes of zero-padded ASCII, then the expiry in days since 1970-01-01.
    private readonly ulong _rootAndExpiry;

    // Twice the strike in thousandths of a dollar, plus one for a put.
    private readonly uint _strikeAndRight;

    /// <summary>Makes a symbol from its parts. The expiry lies in 2000 to 2099, and the strike has at most three decimals.</summary>
    public Symbol(Name root, Date expiry, bool isPut, Price strike)
    {
        var text = string.Create(
            CultureInfo.InvariantCulture, $"{root}{expiry.ToDateOnly():yyMMdd}{(isPut ? 'P' : 'C')}{strike.Units / 10:D8}");
        if (!TryParse(text, out this) || Expiry != expiry || Strike != strike)
            throw new ArgumentException($"root {root}, expiry {expiry} and strike {strike} make no OSI symbol");
    }

    private Symbol(ulong rootAndExpiry, uint strikeAndRight) => (_rootAndExpiry, _strikeAndRight) = (rootAndExpiry, strikeAndRight);

    /// <summary>The root, which is usually the class's name.</summary>
    public Name Root => new(_rootAndExpiry & ((1UL << RootBits) - 1), 0);

    /// <summary>The last day of trading.</summary>
    public Date Expiry => new((int)(_rootAndExpiry >> RootBits));

    /// <summary>Whether this is a put rather than a call.</summary>
    public bool IsPut => (_strikeAndRight & 1) != 0;

    /// <summary>The strike price.</summary>
    public Price Strike => Price.FromUnits((int)(_strikeAndRight >> 1) * 10);

    /// <summary>Whether the series was left out.</summary>
    public bool IsEmpty => (_rootAndExpiry | _strikeAndRight) == 0;

    /// <summary>Whether bytes that came from outside make a symbol.</summary>
    internal bool IsWellFormed =>
        Name.IsWellFormed(MemoryMarshal.AsBytes(new ReadOnlySpan<Symbol>(in this))[..MaxRootLength])
        && Expiry.Days is >= 10_957 and <= 47_481 // 2000 to 2099, as the two-digit year implies.
        && _strikeAndRight >> 1 <= MaxStrike;

    /// <summary>Reads an OSI symbol, padded or not, in any letter case.</summary>
    public static Symbol Parse(string text) =>
        TryParse(text, out var symbol) ? symbol : throw new FormatException($"'{text}' is not an OSI symbol: {Form}");

    /// <summary>Reads an OSI symbol, padded or not, in any letter case.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out Symbol symbol)
    {
        symbol = default;
        if (text.Length <= SuffixLength)
            return false;

        var rootText = text[..^SuffixLength].TrimEnd(' ');
        var suffix = text[^SuffixLength..];
        if (rootText.Length > MaxRootLength || !Name.TryParse(rootText, out var root) || suffix[6] is not ('C' or 'P' or 'c' or 'p')
            || !TryDigits(suffix[..6], out var date) || !TryDigits(suffix[7..], out var strike))
        {
            return false;
        }

        var (year, month, day) = (2000 + (date / 10_000), date / 100 % 100, date % 100);
        if (month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month))
            return false;

        Date expiry = new DateOnly(year, month, day);
        var rootBits = MemoryMarshal.Cast<Name, ulong>(new ReadOnlySpan<Name>(in root))[0];
        symbol = new Symbol(rootBits | ((ulong)(uint)expiry.Days << RootBits), ((uint)strike << 1) | (suffix[6] is 'P' or 'p' ? 1u : 0));
        return true;
    }

    /// <summary>Reads an OSI symbol.</summary>
    public static implicit operator Symbol(string text) => Parse(text);

    /// <summary>Compares two symbols.</summary>
    public static bool operator ==(Symbol left, Symbol right) => left.Equals(right);

    /// <summary>Compares two symbols.</summary>
    public static bool operator !=(Symbol left, Symbol right) => !left.Equals(right);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Equals(Symbol other) => ((_rootAndExpiry ^ other._rootAndExpiry) | (_strikeAndRight ^ other._strikeAndRight)) == 0;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Symbol other && Equals(other);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override int GetHashCode() => Hashing.Mix(_rootAndExpiry, _strikeAndRight);

    /// <summary>The OSI symbol without its padding.</summary>
    public override string ToString()
    {
        if (IsEmpty)
            return "";
        var (year, month, day) = Expiry.ToDateOnly();
        var root = Root.ToString();
        Span<char> text = stackalloc char[root.Length + SuffixLength];
        root.CopyTo(text);
        WriteDigits(text[^SuffixLength..^9], (uint)((year * 10_000) + (month * 100) + day));
        text[^9] = IsPut ? 'P' : 'C';
        WriteDigits(text[^8..], _strikeAndRight >> 1);
        return new string(text);
    }

    private static void WriteDigits(Span<char> text, uint number)
    {
        for (var at = text.Length - 1; at >= 0; at--, number /= 10)
            text[at] = (char)('0' + (number % 10));
    }

    private static bool TryDigits(ReadOnlySpan<char> text, out int number)
    {
        number = 0;
        foreach (var digit in text)
            number = (10 * number) + (digit - '0');
        return !text.ContainsAnyExceptInRange('0', '9');
    }
}
