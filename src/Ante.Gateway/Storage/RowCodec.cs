using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Ante.Gateway;

/// <summary>Something that the store keeps.</summary>
internal interface IRow
{
    /// <summary>Passes each field through the codec. Their order is the file's format, so add new ones only at the end.</summary>
    void Code(RowCodec codec);
}

/// <summary>
/// Writes a row's fields, or reads them: each method takes a field's value and returns the value to keep. Trailing zeros are left out of a
/// field and of a row, and are read back as zeros.
/// </summary>
internal sealed class RowCodec
{
    private byte[] _written = new byte[256];
    private byte[] _read = [];
    private int _at;
    private int _end;
    private bool _isReading;

    /// <summary>The bytes are valid until the next call.</summary>
    public ReadOnlySpan<byte> Write(IRow row)
    {
        (_isReading, _at) = (false, 0);
        row.Code(this);
        return _written.AsSpan(0, _at).TrimEnd((byte)0);
    }

    public TRow Read<TRow>(ArraySegment<byte> bytes)
        where TRow : IRow, new()
    {
        (_isReading, _read, _at, _end) = (true, bytes.Array ?? [], bytes.Offset, bytes.Offset + bytes.Count);
        var row = new TRow();
        row.Code(this);
        return row;
    }

    /// <summary>A value of one byte stands alone. A longer one follows its length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Field<T>(T value)
        where T : unmanaged
    {
        if (Unsafe.SizeOf<T>() == 1)
            return Unsafe.BitCast<byte, T>(Single(Unsafe.BitCast<T, byte>(value)));
        if (Unsafe.SizeOf<T>() == sizeof(uint))
            return Unsafe.BitCast<uint, T>((uint)Word(Unsafe.BitCast<T, uint>(value)));
        if (Unsafe.SizeOf<T>() == sizeof(ulong))
            return Unsafe.BitCast<ulong, T>(Word(Unsafe.BitCast<T, ulong>(value)));
        Wide(MemoryMarshal.AsBytes(new Span<T>(ref value)));
        return value;
    }

    /// <summary>An amount with at most four decimals.</summary>
    public decimal Dollars(decimal value)
    {
        if (!_isReading)
        {
            Field(Amounts.TryGetUnits(value, out var plain) ? plain : (long)(value * Price.UnitsPerDollar));
            return value;
        }

        var units = Field(0L);
        var size = (ulong)Math.Abs(units);
        return new decimal((int)size, (int)(size >> 32), 0, isNegative: units < 0, scale: 4);
    }

    /// <summary>A FIX field, with one character for each byte. An empty one is read as null.</summary>
    public string? Text(string? value)
    {
        var length = Field(value?.Length ?? 0);
        if (!_isReading && length > 0)
            FieldText.Write(value, Append(length));
        return !_isReading ? value : length == 0 ? null : Encoding.Latin1.GetString(Take(length));
    }

    public byte[] Bytes(byte[] value)
    {
        var length = Field(value.Length);
        if (_isReading)
            Take(length).CopyTo(value = new byte[length]);
        else
            value.CopyTo(Append(length));
        return value;
    }

    public TRow? Row<TRow>(TRow? row)
        where TRow : class, IRow, new()
    {
        if (!Field(row is not null))
            return null;
        (row ??= new TRow()).Code(this);
        return row;
    }

    /// <summary><paramref name="code"/> is given a default item when reading.</summary>
    public List<T>? List<T>(List<T>? items, Func<RowCodec, T?, T> code)
    {
        var count = Field(items is null ? 0 : items.Count + 1) - 1;
        if (_isReading)
            items = count < 0 ? null : [];
        for (var index = 0; index < count; index++)
        {
            if (_isReading)
                items!.Add(code(this, default));
            else
                code(this, items![index]);
        }

        return items;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private byte Single(byte value) => !_isReading ? Append(1)[0] = value : _at < _end ? _read[_at++] : default;

    /// <summary>The same bytes as <see cref="Wide"/>, for the sizes that most fields have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Word(ulong value)
    {
        // Most fields are zero, which is one byte.
        if (_isReading)
            return Single(0) is > 0 and var length ? ReadWord(length) : 0;
        if (value == 0)
            Append(1)[0] = 0;
        else
            WriteWord(value);
        return value;
    }

    private ulong ReadWord(int length)
    {
        var bytes = Take(length);
        var value = 0UL;
        for (var at = bytes.Length - 1; at >= 0; at--)
            value = (value << 8) | bytes[at];
        return value;
    }

    private void WriteWord(ulong value)
    {
        var length = sizeof(ulong) - (BitOperations.LeadingZeroCount(value) / 8);
        var field = Append(1 + sizeof(ulong));
        field[0] = (byte)length;
        BinaryPrimitives.WriteUInt64LittleEndian(field[1..], value);
        _at -= sizeof(ulong) - length;
    }

    private void Wide(Span<byte> value)
    {
        var length = Single((byte)(value.LastIndexOfAnyExcept((byte)0) + 1));
        if (_isReading)
        {
            value.Clear();
            Take(length).CopyTo(value);
        }
        else
        {
            value[..length].CopyTo(Append(length));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Append(int count)
    {
        if (_written.Length - _at < count)
            Array.Resize(ref _written, 2 * (_at + count));
        _at += count;
        return _written.AsSpan(_at - count, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<byte> Take(int count)
    {
        var taken = _read.AsSpan(_at, Math.Min(count, _end - _at));
        _at += taken.Length;
        return taken;
    }
}
