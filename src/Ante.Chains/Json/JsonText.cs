using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Ante.Chains;

/// <summary>Checks that a text is JSON, after mending in place what Python and web pages write instead.</summary>
internal static partial class JsonText
{
    private const int MaxDepth = 64;

    private static readonly JsonReaderOptions Options =
        new() { AllowMultipleValues = true, AllowTrailingCommas = true, MaxDepth = MaxDepth };

    public static bool LooksLike(ReadOnlySpan<byte> text) => StartOf(text).Success;

    /// <summary>The file's values: one, or one on each line.</summary>
    public static IEnumerable<JsonMember> Parse(Memory<byte> text, string name)
    {
        var span = text.Span;
        if (StartOf(span).Groups["before"] is { Success: true } before)
        {
            Blank(span.Slice(span.Length - span.TrimStart(JsonValue.Spaces).Length + before.Index, before.Length));
            Blank(span[span.TrimEnd(" \t\r\n`);"u8).Length..]);
        }

        return FaultIn(span) is var (line, cause) ? throw new FormatException($"{name}:{line}: {cause}") : JsonValue.ValuesIn(text);
    }

    public static bool IsValid(Span<byte> text) => FaultIn(text) is null;

    private static Match StartOf(ReadOnlySpan<byte> text)
    {
        text = text.TrimStart(JsonValue.Spaces);
        return Start().Match(Encoding.Latin1.GetString(text[..Math.Min(text.Length, 4096)]));
    }

    private static (long Line, string Cause)? FaultIn(Span<byte> text)
    {
        Mend(text);
        var reader = new Utf8JsonReader(text, Options);
        try
        {
            while (reader.Read())
            {
            }

            return null;
        }
        catch (JsonException failure)
        {
            var cause = reader.CurrentDepth >= MaxDepth - 1 ? $"it is nested more than {MaxDepth} deep"
                : EndsEarly(text) ? "it ends too early, so the download may have been cut short"
                : $"see column {failure.BytePositionInLine + 1}";
            return ((failure.LineNumber ?? 0) + 1, $"this is not valid JSON: {cause}");
        }
    }

    private static bool EndsEarly(ReadOnlySpan<byte> text)
    {
        var reader = new Utf8JsonReader(text, isFinalBlock: false, new JsonReaderState(Options));
        try
        {
            while (reader.Read())
            {
            }

            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    /// <summary>Rewrites comments, single quotation marks, NaN and None. No byte moves, so a message still gives the right place.</summary>
    private static void Mend(Span<byte> text)
    {
        for (var at = 0; at < text.Length; at++)
        {
            var rest = text[at..];
            at += rest switch
            {
                [(byte)'"', ..] => JsonValue.LengthOfString(rest),
                [(byte)'\'', ..] => Requote(rest[..JsonValue.LengthOfString(rest)]),
                [(byte)'/', (byte)'/', ..] => Blank(rest[..(rest.IndexOf((byte)'\n') is var end and >= 0 ? end : rest.Length)]),
                [(byte)'/', (byte)'*', .. var body] => Blank(rest[..(body.IndexOf("*/"u8) is var end and >= 0 ? end + 4 : rest.Length)]),
                [(byte)'N' or (byte)'n' or (byte)'T' or (byte)'F' or (byte)'I' or (byte)'i' or (byte)'-', ..] => MendWord(rest),
                _ => 1,
            } - 1;
        }
    }

    private static int MendWord(Span<byte> text) =>
        Replace(text, "NaN"u8, "\"\" "u8) ?? Replace(text, "nan"u8, "\"\" "u8) ?? Replace(text, "None"u8, "null"u8)
        ?? Replace(text, "True"u8, "true"u8) ?? Replace(text, "False"u8, "false"u8) ?? Replace(text, "inf"u8, "\"?\""u8)
        ?? Replace(text, "Infinity"u8, "\"inf\"   "u8) ?? Replace(text, "-Infinity"u8, "\"-inf\"   "u8) ?? 1;

    private static int? Replace(Span<byte> text, ReadOnlySpan<byte> word, ReadOnlySpan<byte> with) =>
        text.StartsWith(word) && with.TryCopyTo(text) ? word.Length : null;

    private static int Requote(Span<byte> quoted)
    {
        for (var at = 1; at < quoted.Length - 1; at++)
        {
            if (quoted[at] == '"')
                quoted[at] = (byte)'\'';
            else if (quoted[at] == '\\' && quoted[++at] is (byte)'\'' or (byte)'x')
                quoted[at - 1] = (byte)' ';
        }

        quoted[0] = quoted[^1] = (byte)'"';
        return quoted.Length;
    }

    private static int Blank(Span<byte> text)
    {
        foreach (ref var character in text)
            character = character == '\n' ? character : (byte)' ';
        return text.Length;
    }

    /// <summary>An object or a list: alone, in a string, or after comments, a code fence, a callback or an assignment.</summary>
    [GeneratedRegex("""^(?>//.*\n\s*|/\*(?s:.*?)\*/\s*)*(?<before>```\w*|[\w.$]+\(|(var |let |const )?[\w.$]+ ?=)?\s*"""
        + """(\{|\[\s*([{\["'\]]|/[/*]))|^"\[?\{\\["]""")]
    private static partial Regex Start();
}
