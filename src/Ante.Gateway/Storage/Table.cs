namespace Ante.Gateway;

/// <summary>
/// Rows that last through a restart: each change is added to the next commit. A row is live, or it is history. Each row of history takes a
/// serial number, and drops out when <see cref="HistoryLength"/> later ones have been taken.
/// </summary>
internal class Table(byte number, CommitBuffer commit)
{
    public const int HistoryLength = 1 << 16;

    /// <summary>Longer than any key that is stored.</summary>
    private const int MaxKeyLength = 512;

    /// <summary>The rows that drop out of history left the processor's cache long ago.</summary>
    private const int RowsFetchedAtOnce = 32;

    private readonly RowMap _map = new();

    /// <summary>Slots, by their serial numbers modulo the history's length.</summary>
    private readonly ChunkedList<int> _history = new();
    private long _lastSerial;
    private int _nextToRewrite;

    public int Count => _map.Count;

    public void Remove(string key)
    {
        var bytes = Encode(key, stackalloc byte[key.Length]);
        if (Drop(bytes, key.GetHashCode()))
            commit.Add(new EntryHeader(EntryKind.Removal, number), bytes, []);
    }

    public void StartRewrite() => _nextToRewrite = 0;

    /// <summary>Adds to the commit some of the rows that its file lacks, and returns true when none is left.</summary>
    public bool RewriteSome(ref int bytes)
    {
        for (; bytes > 0 && _nextToRewrite < _map.SlotLimit; bytes--)
        {
            ref var slot = ref _map[_nextToRewrite++];
            if (!slot.IsUsed || slot.File == commit.File)
                continue;
            commit.Add(new EntryHeader(EntryKind.Row, number, slot.Serial), slot.Key, slot.Row);
            (slot.File, bytes) = (commit.File, bytes - slot.Length);
        }

        return _nextToRewrite == _map.SlotLimit;
    }

    public void Load(in LogEntry entry, int file)
    {
        if (entry.Header.Kind == EntryKind.Row)
            Store(entry.Key, RowMap.HashOf(entry.Key), entry.Value, entry.Header.Number, file);
        else
            Drop(entry.Key, RowMap.HashOf(entry.Key));
    }

    protected ArraySegment<byte>? FindBytes(string key)
    {
        if (Count == 0 || key.Length > MaxKeyLength)
            return null;
        var slot = _map.Find(Encode(key, stackalloc byte[key.Length]), key.GetHashCode());
        return slot == RowMap.None ? default(ArraySegment<byte>?) : _map[slot].Row;
    }

    protected IEnumerable<ArraySegment<byte>> AllBytes() =>
        Enumerable.Range(0, _map.SlotLimit).Where(slot => _map[slot].IsUsed).Select(slot => _map[slot].Row);

    protected IEnumerable<ArraySegment<byte>> LiveBytes() =>
        Enumerable.Range(0, _map.SlotLimit).Where(slot => _map[slot] is { IsUsed: true, Serial: 0 }).Select(slot => _map[slot].Row);

    protected void PutBytes(string key, ReadOnlySpan<byte> row, bool isHistory)
    {
        var serial = isHistory ? _lastSerial + 1 : 0;
        var bytes = Encode(key, stackalloc byte[key.Length]);
        Store(bytes, key.GetHashCode(), row, serial, commit.File);
        commit.Add(new EntryHeader(EntryKind.Row, number, serial), bytes, row);
    }

    private static Span<byte> Encode(string key, Span<byte> into) => into[..FieldText.Write(key, into)];

    private void Store(ReadOnlySpan<byte> key, int hash, ReadOnlySpan<byte> row, long serial, int file)
    {
        Drop(key, hash);
        var place = (int)(serial % HistoryLength);
        if (serial > 0)
        {
            while (_history.Count <= place)
                _history.Add(RowMap.None);
            if (place % RowsFetchedAtOnce == 0)
                _map.Prefetch(_history.Slice(place, RowsFetchedAtOnce));
            if (_history[place] != RowMap.None)
                _map.Remove(_history[place]);
        }

        var slot = _map.Add(key, hash, row);
        (_map[slot].Serial, _map[slot].File, _lastSerial) = (serial, file, Math.Max(_lastSerial, serial));
        if (serial > 0)
            _history[place] = slot;
    }

    private bool Drop(ReadOnlySpan<byte> key, int hash)
    {
        var slot = _map.Find(key, hash);
        if (slot == RowMap.None)
            return false;

        if (_map[slot].Serial > 0)
            _history[(int)(_map[slot].Serial % HistoryLength)] = RowMap.None;
        _map.Remove(slot);
        return true;
    }
}

/// <summary>A row that is read is a copy, so whoever changes it must put it back.</summary>
internal sealed class Table<TRow>(byte number, CommitBuffer commit, RowCodec codec) : Table(number, commit)
    where TRow : class, IRow, new()
{
    public IEnumerable<TRow> Rows => AllBytes().Select(codec.Read<TRow>);

    public IEnumerable<TRow> LiveRows => LiveBytes().Select(codec.Read<TRow>);

    public TRow? Find(string key) => FindBytes(key) is { } bytes ? codec.Read<TRow>(bytes) : null;

    public void Put(string key, TRow row, bool isHistory = false) => PutBytes(key, codec.Write(row), isHistory);
}
