using System.Buffers;
using System.Text;
using System.Text.Json;

namespace Ante.Chains;

/// <summary>A value with its key. An item of a list has an empty key.</summary>
internal readonly record struct JsonMember(string Key, JsonValue Value);

/// <summary>
/// A value in JSON that is known to be valid, as a slice of the file. Its members are found each time they are asked for, since a
/// <see cref="JsonDocument"/> would take several times the file's size.
/// </summary>
internal readonly struct JsonValue
{
    private const int MaxStringsAround = 2;

    private static readonly SearchValues<byte> Brackets = SearchValues.Create("\"{}[]"u8);
    private static readonly SearchValues<byte> EndsOfAWord = SearchValues.Create(" \t\r\n,]}"u8);

    private readonly ReadOnlyMemory<byte> _bytes;
    private readonly int _stringsAround;

    private JsonValue(ReadOnlyMemory<byte> bytes, int stringsAround) => (_bytes, _stringsAround) = (bytes, stringsAround);

    public static ReadOnlySpan<byte> Spaces => " \t\r\n"u8;

    public int Length => _bytes.Length;

    public bool IsObject => _bytes.Span is [(byte)'{', ..];

    public bool IsList => _bytes.Span is [(byte)'[', ..];

    public bool IsPlain => !IsObject && !IsList;

    public bool IsEmpty => _bytes.Span is [(byte)'n', ..] or [(byte)'"', (byte)'"'];

    /// <summary>The value as a cell. Null is an empty cell, and an object or a list is the start of its text.</summary>
    public string Text => _bytes.Span switch
    {
        [(byte)'"', .. var inside, _] => DelimitedText.Clean(inside.Contains((byte)'\\') ? Unescape(_bytes.Span) : inside),
        [(byte)'n', ..] => "",
        var other => DelimitedText.Clean(other[..Math.Min(other.Length, 100)]),
    };

    public IEnumerable<JsonMember> Members => IsPlain ? [] : Split(_bytes[1..^1], IsObject, _stringsAround);

    public static IEnumerable<JsonMember> ValuesIn(ReadOnlyMemory<byte> text) => Split(text, hasKeys: false, stringsAround: 0);

    /// <summary>A cell of a table: the object or list that it holds, or else its text.</summary>
    public static JsonValue OfCell(string cell) => (cell is ['{' or '[', ..] ? Parse(Encoding.UTF8.GetBytes(cell), stringsAround: 1) : null)
        ?? new JsonValue(Encoding.UTF8.GetBytes($"\"{JsonEncodedText.Encode(cell)}\""), stringsAround: 1);

    /// <summary>With its quotation marks, of either kind. A string that is never closed takes the rest of the text.</summary>
    public static int LengthOfString(ReadOnlySpan<byte> text)
    {
        for (var at = 1; at < text.Length && text[at..].IndexOfAny(text[0], (byte)'\\') is var distance and >= 0; at += distance + 2)
        {
            if (text[at + distance] == text[0])
                return at + distance + 1;
        }

        return text.Length;
    }

    /// <summary>Whether the text holds a word, in any letter case. For short values.</summary>
    public bool Mentions(string word) => Encoding.Latin1.GetString(_bytes.Span).Contains(word, StringComparison.OrdinalIgnoreCase);

    private static IEnumerable<JsonMember> Split(ReadOnlyMemory<byte> rest, bool hasKeys, int stringsAround)
    {
        while (Take(ref rest) is { IsEmpty: false } first)
        {
            var value = new JsonValue(hasKeys ? Take(ref rest) : first, stringsAround);
            yield return new JsonMember(hasKeys ? new JsonValue(first, stringsAround).Text : "", value.Embedded() ?? value);
        }
    }

    private static ReadOnlyMemory<byte> Take(ref ReadOnlyMemory<byte> rest)
    {
        var text = rest.Span.TrimStart(" \t\r\n,:"u8);
        var length = text switch
        {
            [] => 0,
            [(byte)'"', ..] => LengthOfString(text),
            [(byte)'{' or (byte)'[', ..] => LengthOfContainer(text),
            _ => text.IndexOfAny(EndsOfAWord) is var end and > 0 ? end : text.Length,
        };
        var value = rest.Slice(rest.Length - text.Length, length);
        rest = rest[(rest.Length - text.Length + length)..];
        return value;
    }

    private static int LengthOfContainer(ReadOnlySpan<byte> text)
    {
        var at = 1;
        for (var depth = 1; depth > 0;)
        {
            at += text[at..].IndexOfAny(Brackets);
            depth += text[at] switch { (byte)'{' or (byte)'[' => 1, (byte)'"' => 0, _ => -1 };
            at += text[at] == '"' ? LengthOfString(text[at..]) : 1;
        }

        return at;
    }

    private static Span<byte> Unescape(ReadOnlySpan<byte> quoted)
    {
        var reader = new Utf8JsonReader(quoted);
        var text = new byte[quoted.Length];
        reader.Read();
        try
        {
            return text.AsSpan(0, reader.CopyString(text));
        }
        catch (InvalidOperationException)
        {
            // It is in a legacy code page, or holds half a character. Neither happens in a cell that matters.
            return quoted[1..^1].ToArray();
        }
    }

    private static JsonValue? Parse(byte[] text, int stringsAround) =>
        JsonText.IsValid(text) && Split(text, hasKeys: false, stringsAround).Take(2).ToArray() is [var only] ? only.Value : null;

    /// <summary>JSON that was saved as a string inside other JSON.</summary>
    private JsonValue? Embedded() =>
        _bytes.Span is [(byte)'"', (byte)'{' or (byte)'[', (byte)'{' or (byte)'[' or (byte)'\\', ..] && _stringsAround < MaxStringsAround
            ? Parse(Unescape(_bytes.Span).ToArray(), _stringsAround + 1)
            : null;
}
