using System.Numerics;
using System.Text;

namespace Ante.Gateway;

/// <summary>
/// A hash table of bytes. A session holds some 200,000 rows, and as objects in a dictionary they would pause it for tens of milliseconds at
/// each collection and each resize. So rows lie in large arrays, and the table grows one bucket at a time (linear hashing).
/// </summary>
internal sealed class RowMap
{
    /// <summary>Slot 0 is never used, and stands for none.</summary>
    public const int None = 0;

    private const int SmallestBlockBits = 5;
    private const int LargestBlockBits = 10;
    private const int LargestChunk = 256 * 1024;

    /// <summary>Each other row in a bucket costs a wait for memory, and a bucket only four bytes.</summary>
    private const int BucketsPerRow = 4;

    private readonly ChunkedList<Slot> _slots = new();
    private readonly ChunkedList<int> _buckets = new();

    /// <summary>For each size of block, the first free slot. A slot keeps its block, unless the row had an array to itself.</summary>
    private readonly int[] _free = new int[LargestBlockBits + 2];
    private byte[] _chunk = [];
    private int _chunkUsed;
    private int _half = 1;

    /// <summary>What <see cref="Prefetch"/> read. Keeping it stops the compiler from dropping the reads.</summary>
    private int _fetched;

    public RowMap()
    {
        _slots.Add(default);
        _buckets.Add(None);
    }

    public int Count { get; private set; }

    /// <summary>Every slot is below this.</summary>
    public int SlotLimit => _slots.Count;

    public ref Slot this[int slot] => ref _slots[slot];

    /// <summary>Members choose keys, and the hash of a string is seeded.</summary>
    public static int HashOf(ReadOnlySpan<byte> key)
    {
        Span<char> text = stackalloc char[key.Length];
        Encoding.Latin1.GetChars(key, text);
        return string.GetHashCode(text);
    }

    public int Find(ReadOnlySpan<byte> key, int hash)
    {
        var slot = BucketOf(hash);
        while (slot != None && (_slots[slot].Hash != hash || !_slots[slot].Key.SequenceEqual(key)))
            slot = _slots[slot].Next;
        return slot;
    }

    /// <summary>The key must not be there.</summary>
    public int Add(ReadOnlySpan<byte> key, int hash, ReadOnlySpan<byte> row)
    {
        for (Count++; Count * BucketsPerRow > _buckets.Count;)
            SplitBucket();

        var index = Allocate(key.Length + row.Length);
        ref var slot = ref _slots[index];
        (slot.Hash, slot.KeyLength, slot.Length, slot.IsUsed) = (hash, (ushort)key.Length, key.Length + row.Length, true);
        key.CopyTo(slot.Key);
        row.CopyTo(slot.Row);
        Link(index);
        return index;
    }

    public void Remove(int index)
    {
        ref var slot = ref _slots[index];
        ref var link = ref BucketOf(slot.Hash);
        while (link != index)
            link = ref _slots[link].Next;
        link = slot.Next;

        var size = SizeOf(slot.Length);
        (slot.IsUsed, slot.Next, _free[size]) = (false, _free[size], index);
        if (size > LargestBlockBits)
            slot.Block = [];
        Count--;
    }

    /// <summary>Reads what removing these rows and using their slots again will touch, all at once, so that the waits overlap.</summary>
    public void Prefetch(ReadOnlySpan<int> slots)
    {
        foreach (var slot in slots)
            _fetched += _slots[slot].Hash + _slots[slot].Length;
        foreach (var slot in slots)
            _fetched += BucketOf(_slots[slot].Hash);
        foreach (var slot in slots)
            _fetched += _slots[slot] is { IsUsed: true, Row: [var first, .., var last] } ? first + last : 0;
    }

    private static int SizeOf(int length) => Math.Clamp(BitOperations.Log2((uint)length - 1) + 1, SmallestBlockBits, LargestBlockBits + 1);

    private ref int BucketOf(int hash)
    {
        var bucket = hash & ((2 * _half) - 1);
        return ref _buckets[bucket < _buckets.Count ? bucket : bucket - _half];
    }

    private void Link(int slot)
    {
        ref var bucket = ref BucketOf(_slots[slot].Hash);
        (_slots[slot].Next, bucket) = (bucket, slot);
    }

    private void SplitBucket()
    {
        var split = _buckets.Add(None) - _half;
        (var slot, _buckets[split]) = (_buckets[split], None);
        for (int next; slot != None; slot = next)
        {
            next = _slots[slot].Next;
            Link(slot);
        }

        if (_buckets.Count == 2 * _half)
            _half *= 2;
    }

    private int Allocate(int length)
    {
        var size = SizeOf(length);
        var slot = _free[size];
        if (slot != None)
            _free[size] = _slots[slot].Next;
        else
            slot = _slots.Add(size > LargestBlockBits ? default : NewBlock(1 << size));
        if (size > LargestBlockBits)
            _slots[slot].Block = new byte[length];
        return slot;
    }

    private Slot NewBlock(int length)
    {
        if (_chunkUsed + length > _chunk.Length)
            (_chunk, _chunkUsed) = (new byte[Math.Clamp(2 * _chunk.Length, 1 << LargestBlockBits, LargestChunk)], 0);
        _chunkUsed += length;
        return new Slot { Block = _chunk, Offset = _chunkUsed - length };
    }

    /// <summary>A key and its row. <c>Serial</c> and <c>File</c> are for the map's owner.</summary>
    internal struct Slot
    {
        public byte[] Block;
        public long Serial;
        public int File;
        public int Offset;
        public int Length;
        public int Hash;
        public int Next;
        public ushort KeyLength;
        public bool IsUsed;

        public readonly Span<byte> Key => Block.AsSpan(Offset, KeyLength);

        public readonly ArraySegment<byte> Row => new(Block, Offset + KeyLength, Length - KeyLength);
    }
}
