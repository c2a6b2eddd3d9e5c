using System.Collections;

namespace Ante.WebApi;

/// <summary>What one partition has been sent under a login's latest keys, and what it answered. Any thread may call it.</summary>
internal sealed class KeyTable
{
    public const int MaxKeys = 20_000;

    /// <summary>Beyond this many events the oldest answers are dropped. Their keys stay.</summary>
    public const int MaxEvents = 200_000;

    private readonly Dictionary<UInt128, Entry> _byKey = [];
    private readonly Queue<UInt128> _byAge = [];
    private readonly Queue<(Entry Entry, int Events)> _answered = [];
    private readonly Lock _gate = new();
    private int _events;

    public Entry? Find(UInt128 key)
    {
        lock (_gate)
            return _byKey.GetValueOrDefault(key);
    }

    /// <summary>Records that a note's commands were sent.</summary>
    public void Add(KeyNote note, Task<List<Reply>> answer)
    {
        Entry? entry;
        lock (_gate)
        {
            // The journal may have the same key for another request, from when it had been forgotten.
            if (!_byKey.TryGetValue(note.Key, out entry))
                _byAge.Enqueue(note.Key);
            if (entry?.Digest != note.Digest)
                _byKey[note.Key] = entry = new Entry(note.Digest);
            entry.Add(note.Indexes, answer);
            if (_byAge.Count > MaxKeys)
                _byKey.Remove(_byAge.Dequeue());
        }

        _ = answer.ContinueWith(
            done => Count(entry, done.IsCompletedSuccessfully ? done.Result.Count : 0),
            default, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
    }

    private void Count(Entry entry, int events)
    {
        lock (_gate)
        {
            _answered.Enqueue((entry, events));
            for (_events += events; _events > MaxEvents || _answered.Count > MaxKeys; _events -= _answered.Dequeue().Events)
                _answered.Peek().Entry.Answers = null;
        }
    }

    internal sealed class Entry(UInt128 digest)
    {
        private readonly BitArray _sent = new(0);

        public UInt128 Digest => digest;

        /// <summary>One for each note: a crash can leave a request half sent, and its retry sends the rest. Null once dropped.</summary>
        public Task<List<Reply>>[]? Answers { get; set; } = [];

        public bool HasSent(int index) => index < _sent.Length && _sent[index];

        public void Add(int[] indexes, Task<List<Reply>> answer)
        {
            _sent.Length = Math.Max(_sent.Length, indexes.LastOrDefault() + 1);
            Array.ForEach(indexes, index => _sent[index] = true);
            Answers = Answers is { } earlier ? [.. earlier, answer] : null;
        }
    }
}
