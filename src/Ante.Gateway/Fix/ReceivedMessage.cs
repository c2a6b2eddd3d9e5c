using System.Buffers.Text;
using System.Text;

namespace Ante.Gateway;

/// <summary>A message from a client, split into fields and checked against the dictionary. It is used again for the next message.</summary>
internal sealed class ReceivedMessage
{
    /// <summary>Tags from here on are user-defined, and are dropped.</summary>
    private const int FirstUserTag = 5000;

    private byte[] _bytes = new byte[512];
    private Field[] _fields = new Field[64];
    private int _count;
    private int _length;
    private ulong _present;

    public ReadOnlySpan<byte> Bytes => _bytes.AsSpan(0, _length);

    /// <summary>Those of the header and the body. After a fault, they are whatever could be read.</summary>
    public Fields Fields => new(_bytes, _fields, 0, _count, _present);

    public string Type { get; private set; } = "";

    /// <summary>Its MsgSeqNum, if it has one.</summary>
    public ulong? Number { get; private set; }

    public SessionFault? Fault { get; private set; }

    /// <summary>Whether it has waited for a gap to be filled.</summary>
    public bool WasHeld { get; private set; }

    /// <summary>Returns false if the bytes are garbled, which FIX says to ignore.</summary>
    public bool TryRead(ReadOnlySpan<byte> bytes, bool wasHeld = false)
    {
        WasHeld = wasHeld;
        if (!FixFraming.IsIntact(bytes))
            return false;

        if (bytes.Length > _bytes.Length)
            _bytes = new byte[Math.Max(bytes.Length, 2 * _bytes.Length)];
        bytes.CopyTo(_bytes);
        (_length, _count, _present) = (bytes.Length, 0, 0);
        var isReadable = Split();
        if (_count < 3 || _fields[2] is not { Tag: Tags.MsgType, Length: > 0 })
            return false;

        (Type, Number) = (Encoding.Latin1.GetString(_bytes, _fields[2].Start, _fields[2].Length), Fields.Number(Tags.MsgSeqNum));
        Fault = isReadable ? new MessageCheck(_bytes, _fields.AsSpan(0, _count)).Run(Type) : SessionFault.Unreadable;
        return isReadable || Number is not null;
    }

    private bool Split()
    {
        for (var at = 0; at < _length;)
        {
            var rest = _bytes.AsSpan(at.._length);
            if (!Utf8Parser.TryParse(rest, out int tag, out var digits) || rest[digits] != '=' || rest[0] == '+')
                return false;

            var value = rest[(digits + 1)..];
            var length = FixDictionary.Fix44.RuleOf(tag)?.Format == FieldFormat.Data ? StatedLength(tag) : value.IndexOf(FixFraming.Soh);
            if ((uint)length >= value.Length || value[length] != FixFraming.Soh)
                return false;

            if (_count == _fields.Length)
                Array.Resize(ref _fields, 2 * _count);
            if (tag < FirstUserTag)
                _fields[_count] = new Field(tag, at + digits + 1, length, Next: ++_count);
            _present |= Fields.BitOf(tag);
            at += digits + length + 2;
        }

        return true;
    }

    /// <summary>The length of a data field is in the field before it, whose tag is one less, but for the signature's.</summary>
    private int StatedLength(int tag) =>
        _count > 0 && _fields[_count - 1] is var last && last.Tag == (tag == Tags.Signature ? Tags.SignatureLength : tag - 1)
        && Utf8Parser.TryParse(_bytes.AsSpan(last.Start, last.Length), out int length, out _)
            ? length
            : -1;
}
