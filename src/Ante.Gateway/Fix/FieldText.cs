namespace Ante.Gateway;

/// <summary>A field as a string has one character for each byte. Most are too short to be worth a call to an encoding.</summary>
internal static class FieldText
{
    /// <summary>Returns the number of bytes, which is the number of characters.</summary>
    public static int Write(ReadOnlySpan<char> text, Span<byte> into)
    {
        into = into[..text.Length];
        for (var at = 0; at < text.Length; at++)
            into[at] = text[at] <= byte.MaxValue ? (byte)text[at] : (byte)'?';
        return text.Length;
    }
}
