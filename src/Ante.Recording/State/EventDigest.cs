using System.IO.Hashing;
using System.Runtime.InteropServices;
using Ante.Messages;

namespace Ante.Recording;

/// <summary>
/// A running hash of every event so far. The events' bytes are cut into blocks of one size, and each block's hash seeds the next, so the
/// value does not depend on how inputs were batched, and the state is small enough to go in a snapshot.
/// </summary>
internal sealed class EventDigest
{
    private const int BlockBytes = 4096;

    private readonly byte[] _block = new byte[BlockBytes];
    private long _chain;
    private int _filled;

    /// <summary>Says which fields are covered: those that events had when the inputs were first applied.</summary>
    public RulesLabel Rules { get; set; } = RulesLabel.Current;

    public long Value => Hash(_block.AsSpan(0, _filled));

    public void Add(ReadOnlySpan<byte> events)
    {
        if (Rules.HasCurrentEvents)
        {
            AddBytes(events);
            return;
        }

        foreach (var record in new EventReader(events))
            AddAsItWas(record);
    }

    public void Save(BinaryWriter to)
    {
        to.Write(_chain);
        to.Write(_filled);
        to.Write(_block, 0, _filled);
    }

    public void Load(BinaryReader from)
    {
        (_chain, _filled) = (from.ReadInt64(), from.ReadInt32());
        if (_filled is < 0 or >= BlockBytes)
            throw new InvalidDataException($"the event digest cannot have {_filled} bytes pending");
        from.BaseStream.ReadExactly(_block, 0, _filled);
    }

    /// <summary>Fields are only ever appended, so an earlier release's event is this one's with the body cut short.</summary>
    private void AddAsItWas(EventRecord record)
    {
        var header = record.Header;
        header.BodyLength = (byte)Math.Min(header.BodyLength, Rules.BodyLengthOf(record.Kind));
        header.Length = (ushort)(EventHeader.Size + header.BodyLength + record.TextBytes.Length);
        AddBytes(MemoryMarshal.AsBytes(new ReadOnlySpan<EventHeader>(in header)));
        AddBytes(record.Bytes.Slice(EventHeader.Size, header.BodyLength));
        AddBytes(record.TextBytes);
    }

    private void AddBytes(ReadOnlySpan<byte> bytes)
    {
        while (_filled + bytes.Length >= BlockBytes)
        {
            var part = bytes[..(BlockBytes - _filled)];
            if (_filled > 0)
                part.CopyTo(_block.AsSpan(_filled));
            _chain = Hash(_filled > 0 ? _block : part);
            _filled = 0;
            bytes = bytes[part.Length..];
        }

        bytes.CopyTo(_block.AsSpan(_filled));
        _filled += bytes.Length;
    }

    private long Hash(ReadOnlySpan<byte> bytes) => (long)XxHash3.HashToUInt64(bytes, _chain);
}
