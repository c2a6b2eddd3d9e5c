using System.Buffers.Binary;
using System.Buffers.Text;
using System.Numerics;

namespace Ante.Gateway;

/// <summary>The body of a message for a client. Fields go out in the order in which they are set, so set none twice.</summary>
internal sealed class FixWriter(string type, string? route = null, int capacity = 128)
{
    private const int MaxTagAndSigns = sizeof(ulong) + 1;
    private const int MaxNumberLength = 32;
    private const int Decimals = 8;

    /// <summary>Each tag's digits and equals sign, as the bytes of a number.</summary>
    private static readonly ulong[] Prefixes = [.. Enumerable.Range(0, FixDictionary.TagLimit).Select(PrefixOf)];

    private byte[] _bytes = GC.AllocateUninitializedArray<byte>(capacity);
    private int _length;

    public string Type => type;

    /// <summary>The header's fields that address it within the client's firm, as <see cref="Routes"/> makes them.</summary>
    public string? Route { get; set; } = route;

    public ReadOnlySpan<byte> Bytes => _bytes.AsSpan(0, _length);

    public void Clear() => _length = 0;

    /// <summary>Sets a field unless the value is null or empty, because FIX has no empty fields.</summary>
    public FixWriter Set(int tag, string? value) =>
        string.IsNullOrEmpty(value) ? this : End(FieldText.Write(value, Begin(tag, value.Length)));

    public FixWriter Set(int tag, ReadOnlySpan<byte> value)
    {
        if (value.IsEmpty)
            return this;
        value.CopyTo(Begin(tag, value.Length));
        return End(value.Length);
    }

    /// <summary>Sets a field unless the value is 0.</summary>
    public FixWriter Set(int tag, char value)
    {
        if (value == 0)
            return this;
        Begin(tag, 1)[0] = (byte)value;
        return End(1);
    }

    public FixWriter Set(int tag, bool value) => Set(tag, value ? 'Y' : 'N');

    public FixWriter Set(int tag, Side side) => Set(tag, side == Side.Buy ? '1' : '2');

    public FixWriter Set(int tag, int value) => Set(tag, (long)value);

    public FixWriter Set(int tag, long value)
    {
        Utf8Formatter.TryFormat(value, Begin(tag, MaxNumberLength), out var length);
        return End(length);
    }

    public FixWriter Set(int tag, ulong value)
    {
        Utf8Formatter.TryFormat(value, Begin(tag, MaxNumberLength), out var length);
        return End(length);
    }

    /// <summary>Rounds to eight decimals, and leaves out trailing zeros.</summary>
    public FixWriter Set(int tag, decimal value)
    {
        var text = Begin(tag, MaxNumberLength);
        if (Amounts.TryGetUnits(value, out var units) && units >= 0)
        {
            var (dollars, rest) = Math.DivRem(units, Price.UnitsPerDollar);
            Utf8Formatter.TryFormat(dollars, text, out var end);
            if (rest > 0)
                text[end++] = (byte)'.';
            for (; rest > 0; rest = rest % 1000 * 10)
                text[end++] = (byte)('0' + (rest / 1000));
            return End(end);
        }

        Utf8Formatter.TryFormat(decimal.Round(value, Decimals, MidpointRounding.AwayFromZero), text, out var length);
        var written = text[..length];
        return End(written.Contains((byte)'.') ? written.TrimEnd((byte)'0').TrimEnd((byte)'.').Length : length);
    }

    public FixWriter Set(int tag, DateTime time)
    {
        FixTime.Write(time, Begin(tag, FixTime.Length));
        return End(FixTime.Length);
    }

    public FixWriter Set(int tag, Timestamp time) => Set(tag, time.ToDateTimeOffset().UtcDateTime);

    public FixWriter Set(int tag, Date date)
    {
        var (year, month, day) = date.ToDateOnly();
        return Set(tag, (year * 10_000) + (month * 100) + day);
    }

    /// <summary>Copies these tags from a client's message, where it has them.</summary>
    public FixWriter Echo(Fields from, params ReadOnlySpan<int> tags)
    {
        foreach (var tag in tags)
            Set(tag, from[tag]);
        return this;
    }

    /// <summary>Adds whole fields, each with its delimiter.</summary>
    public FixWriter Add(ReadOnlySpan<byte> fields)
    {
        fields.CopyTo(Room(fields.Length));
        _length += fields.Length;
        return this;
    }

    public FixWriter Add(string? fields)
    {
        var length = FieldText.Write(fields, Room(fields?.Length ?? 0));
        _length += length;
        return this;
    }

    private static ulong PrefixOf(int tag) => $"{tag}=".Reverse().Aggregate(0UL, (bytes, next) => (bytes << 8) | next);

    private Span<byte> Room(int length)
    {
        if (_length + length > _bytes.Length)
            Array.Resize(ref _bytes, Math.Max(_length + length, 2 * _bytes.Length));
        return _bytes.AsSpan(_length);
    }

    private Span<byte> Begin(int tag, int maxLength)
    {
        var room = Room(MaxTagAndSigns + maxLength);
        var prefix = (uint)tag < Prefixes.Length ? Prefixes[tag] : PrefixOf(tag);
        var length = (BitOperations.Log2(prefix) / 8) + 1;
        BinaryPrimitives.WriteUInt64LittleEndian(room, prefix);
        _length += length;
        return room[length..];
    }

    private FixWriter End(int length)
    {
        _bytes[_length + length] = FixFraming.Soh;
        _length += length + 1;
        return this;
    }
}
