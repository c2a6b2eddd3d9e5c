using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ante.Market;

/// <summary>A dictionary whose entries lie back to back in the order in which they were added, so that it is saved in one write.</summary>
internal sealed class Table<TKey, TValue>
    where TKey : unmanaged, IEquatable<TKey>
    where TValue : unmanaged
{
    private readonly Dictionary<TKey, int> _places = [];
    private readonly List<Entry> _entries = [];

    /// <summary>Valid until an entry is added or removed.</summary>
    public Span<Entry> Entries => CollectionsMarshal.AsSpan(_entries);

    /// <summary>A null reference if there is no such entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref TValue Find(TKey key) =>
        ref _places.TryGetValue(key, out var place) ? ref Entries[place].Value : ref Unsafe.NullRef<TValue>();

    public TValue? Get(TKey key) => _places.TryGetValue(key, out var place) ? Entries[place].Value : null;

    public ref TValue GetOrAdd(TKey key) => ref GetOrAdd(key, out _);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref TValue GetOrAdd(TKey key, out bool wasThere)
    {
        ref var place = ref CollectionsMarshal.GetValueRefOrAddDefault(_places, key, out wasThere);
        if (!wasThere)
        {
            place = _entries.Count;
            _entries.Add(new Entry { Key = key });
        }

        return ref Entries[place].Value;
    }

    /// <summary>Keeps the room of what it removes.</summary>
    public void RemoveAll<TState>(TState state, Func<TState, Entry, bool> matches)
    {
        var kept = 0;
        foreach (var entry in Entries)
        {
            if (!matches(state, entry))
                Entries[kept++] = entry;
        }

        if (kept == _entries.Count)
            return;

        CollectionsMarshal.SetCount(_entries, kept);
        _places.Clear();
        for (var place = 0; place < kept; place++)
            _places[_entries[place].Key] = place;
    }

    public void Save(Stream to)
    {
        to.WriteRecord(_entries.Count);
        to.Write(MemoryMarshal.AsBytes(Entries));
    }

    public void Load(Stream from)
    {
        for (var left = from.ReadRecord<int>(); left > 0; left--)
        {
            var entry = from.ReadRecord<Entry>();
            GetOrAdd(entry.Key) = entry.Value;
        }
    }

    [StructLayout(LayoutKind.Sequential, Pack = 1)]
    public struct Entry
    {
        public TKey Key;
        public TValue Value;
    }
}
