namespace Ante.Gateway;

/// <summary>A list that never copies more than one chunk to grow.</summary>
internal sealed class ChunkedList<T>
{
    private const int ChunkBits = 12;
    private const int ChunkSize = 1 << ChunkBits;

    private readonly List<T[]> _chunks = [new T[4]];

    public int Count { get; private set; }

    /// <summary>The reference is valid until the next <see cref="Add"/>.</summary>
    public ref T this[int index] => ref _chunks[index >> ChunkBits][index & (ChunkSize - 1)];

    /// <summary>Up to <paramref name="count"/> items: fewer at the end of the list or of a chunk.</summary>
    public ReadOnlySpan<T> Slice(int start, int count)
    {
        var rest = _chunks[start >> ChunkBits].AsSpan(start & (ChunkSize - 1));
        return rest[..Math.Min(Math.Min(count, Count - start), rest.Length)];
    }

    public int Add(T item)
    {
        if (Count == _chunks.Count * ChunkSize)
            _chunks.Add(new T[ChunkSize]);
        else if (Count == _chunks[0].Length)
            _chunks[0] = [.. _chunks[0], .. new T[Count]];
        this[Count] = item;
        return Count++;
    }
}
