using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;

namespace Ante.Gateway;

/// <summary>Where a field's value lies. <c>Next</c> is the index of the next field of the same message or entry, past any group.</summary>
internal record struct Field(int Tag, int Start, int Length, int Next);

/// <summary>The fields of a received message, or of one entry of a group. A field's string has one character for each byte.</summary>
/// <remarks>Most tags that are asked for are absent. <c>present</c> has the <see cref="BitOf"/> of every tag that is there.</remarks>
internal readonly struct Fields(byte[] bytes, Field[] fields, int first, int end, ulong present = ulong.MaxValue)
{
    /// <summary>Empty if the field is absent.</summary>
    public ReadOnlySpan<byte> this[int tag] => IndexOf(tag) is >= 0 and var at ? bytes.AsSpan(fields[at].Start, fields[at].Length) : [];

    public static ulong BitOf(int tag) => 1UL << (tag % 64);

    public bool Has(int tag) => IndexOf(tag) >= 0;

    public bool IsYes(int tag) => this[tag] is [(byte)'Y'];

    public string? Find(int tag) => this[tag] is { IsEmpty: false } value ? Encoding.Latin1.GetString(value) : null;

    public string Require(int tag) => Find(tag) ?? throw new RejectException(RejectReason.Malformed, $"tag {tag} is missing");

    /// <summary>A field of one character: 0 if it is absent, and <c>?</c> if it is longer.</summary>
    public char Code(int tag) => this[tag] switch { [] => '\0', [var only] => (char)only, _ => '?' };

    /// <summary>Null unless it is a whole number that a sequence can count on from.</summary>
    public ulong? Number(int tag) =>
        this[tag] is var value && Utf8Parser.TryParse(value, out long number, out var used) && used == value.Length
        && number is >= 0 and < long.MaxValue / 2
            ? (ulong)number
            : null;

    public DateTime? Time(int tag) => FixTime.Parse(this[tag]);

    /// <summary>The entries of the group that a tag counts.</summary>
    public List<Fields> Entries(int tag)
    {
        var entries = new List<Fields>();
        if (IndexOf(tag) is not (>= 0 and var count))
            return entries;

        var (start, limit) = (count + 1, fields[count].Next);
        for (var at = start; at < limit; at = fields[at].Next)
        {
            if (fields[at].Next < limit && fields[fields[at].Next].Tag != fields[count + 1].Tag)
                continue;
            entries.Add(new Fields(bytes, fields, start, fields[at].Next, present));
            start = fields[at].Next;
        }

        return entries;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int IndexOf(int tag) => (present & BitOf(tag)) == 0 ? -1 : Search(tag);

    private int Search(int tag)
    {
        for (var at = first; at < end; at = fields[at].Next)
        {
            if (fields[at].Tag == tag)
                return at;
        }

        return -1;
    }
}
