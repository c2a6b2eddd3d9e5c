using System.Diagnostics;
using Ante.Recording;

namespace Ante.Cluster;

/// <summary>
/// Keeps a stream of events as JSON the same as the journal. An append names its position, so neither a retry nor an old primary can repeat
/// an event. Whenever the stream does not end as expected, its tail is compared with the journal and mended.
/// </summary>
internal sealed class EventStream(FencedStream stream, string voidKind, Partition partition, DataFolder folder)
{
    public const int MaxBatch = 256;

    /// <summary>If a stream's very first message is wrong, the events that it lacks are sought this far before that message.</summary>
    private const long EventsBeforeFirst = 100_000;

    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(1);

    private readonly List<EventMessage> _waiting = [];
    private readonly List<ulong> _voided = [];
    private readonly HashSet<string> _addedSubjects = [];
    private TailAudit? _audit;
    private byte[]? _last;

    /// <summary>How far release 0.1.0 says that it published. That is taken on trust where the journal is too short to check it.</summary>
    private long _unstampedThrough;

    /// <summary>When the stream was last seen to end as expected, or null if a request has failed since.</summary>
    private long? _checkedAt;

    /// <summary>The starts of the subjects that a stream of release 0.1.0 lacks. Each is added when it is first needed.</summary>
    public string[] LaterSubjects { get; init; } = [];

    /// <summary>The stream needs to be shown only the events after this one.</summary>
    public long Through { get; private set; }

    /// <summary>No event up to this one is missing from the stream, once those that wait have been published.</summary>
    public long CompleteThrough => Math.Max(Through, Math.Max(_unstampedThrough, _audit?.CompleteThrough ?? 0));

    public ulong End { get; private set; }

    public bool NeedsAudit { get; private set; } = true;

    /// <summary>Whether the stream has just the journal's events up to <see cref="Through"/>.</summary>
    public bool IsSettled => !NeedsAudit && _audit is null && _waiting.Count == 0;

    public int Waiting => _waiting.Count;

    /// <summary>Finds out how far the stream is right. Events are then held back until the rest has been compared with them.</summary>
    /// <param name="recorded">The last event and position of the recorded progress.</param>
    /// <param name="eventCount">No event after this one can have been published from this journal.</param>
    /// <param name="confirmTerm">Throws if another daemon has taken over.</param>
    /// <param name="stop">Gives up.</param>
    public async Task BeginAuditAsync((long Through, ulong End) recorded, long eventCount, Action confirmTerm, CancellationToken stop)
    {
        var tail = await StreamTail.ReadAsync(stream, voidKind, recorded.End, folder, eventCount, stop);

        // To a primary that has been replaced, the events of its successor look like those of another history.
        confirmTerm();

        var complete = Math.Max(tail.Anchor?.N ?? 0, tail.MatchesProgress ? recorded.Through : 0);
        if (complete == 0 && tail.Unchecked is [.., var oldest])
            complete = Math.Max(0, Math.Min(oldest.N, eventCount) - EventsBeforeFirst);
        else if (complete == 0)
            complete = Retention.LastExpiredEvent(folder);

        var isUnstamped = tail.Unchecked.Find(message => message.Position == recorded.End) is { Stamp: null };
        _unstampedThrough = isUnstamped ? recorded.Through : 0;
        if (tail.End < recorded.End)
        {
            partition.Warn($"NATS has lost published events: {stream.Name} ends at {tail.End}, not {recorded.End}. Publishing them again");
            partition.Monitor.Count(status => status with { Repairs = status.Repairs + 1 });
        }

        _waiting.Clear();
        _addedSubjects.Clear();
        _voided.Clear();
        _voided.AddRange(tail.Undeleted);
        _audit = new TailAudit(tail, complete, eventCount);
        (Through, End, _last, _checkedAt, NeedsAudit) = (_audit.After, tail.End, tail.Last, Stopwatch.GetTimestamp(), false);
    }

    /// <summary>Whether the stream has a message with this number that is yet to be compared with the journal.</summary>
    public bool Checks(long n) => _audit?.Checks(n) ?? false;

    /// <summary>Takes the journal's next event of a kind that this stream holds.</summary>
    public void Add(EventMessage journaled, bool isWanted)
    {
        if (_audit is not null)
            _audit.Compare(journaled, isWanted);
        else if (isWanted)
            _waiting.Add(journaled);
    }

    /// <summary>Notes that the events up to one are not in the journal, so they can be neither compared nor published.</summary>
    public void SkipThrough(long n)
    {
        _audit?.Trust(n);
        PassThrough(n);
    }

    /// <summary>Notes that it has been shown the events up to one.</summary>
    public void PassThrough(long n)
    {
        Through = Math.Max(Through, n);
        if (_audit is not { } audit || Through < audit.Through)
            return;

        var (wrong, late) = (audit.Wrong, audit.Late);
        _waiting.AddRange([.. wrong.Select(message => message.ToVoid(voidKind)), .. late, .. audit.Next]);
        _audit = null;
        if (wrong.Count + late.Count == 0)
            return;

        partition.Warn(
            $"{stream.Name} differs from the journal: voiding {wrong.Count} messages that are not in this history"
            + (late.Count > 0 ? $", and publishing {late.Count} events late" : ""));
        partition.Monitor.Count(status => status with { Repairs = status.Repairs + 1, Voids = status.Voids + wrong.Count });
    }

    /// <summary>Publishes what is waiting, and checks the stream's end even if nothing is. It may set <see cref="NeedsAudit"/>.</summary>
    public async Task FlushAsync(CancellationToken stop)
    {
        while (!NeedsAudit)
        {
            var isCheckDue = _checkedAt is not { } checkedAt || Stopwatch.GetElapsedTime(checkedAt) >= CheckInterval;
            if (!isCheckDue && _waiting.Count + _voided.Count == 0)
                return;

            _checkedAt = null;
            if (isCheckDue)
                NeedsAudit = !await EndsAsExpectedAsync(stop);
            else if (_voided.Count > 0 && _waiting is not [{ Voids: not null }, ..])
                await DeleteVoidedAsync(stop);
            else
                await AppendAsync(stop);
            _checkedAt = Stopwatch.GetTimestamp();
        }
    }

    /// <summary>Voids go in batches of their own, so that what they withdraw is deleted before a stamp vouches for the stream.</summary>
    private async Task AppendAsync(CancellationToken stop)
    {
        var areVoids = _waiting[0].Voids is not null;
        if (areVoids)
            await stream.AddSubjectAsync($"{partition.Names.Subject(voidKind)}.>", stop);

        var batch = _waiting.Take(MaxBatch).TakeWhile(message => message.Voids is not null == areVoids).ToList();
        foreach (var start in LaterSubjects.Except(_addedSubjects).ToList())
        {
            if (!batch.Exists(message => message.Subject.StartsWith(start, StringComparison.Ordinal)))
                continue;
            await stream.AddSubjectAsync($"{start}>", stop);
            _addedSubjects.Add(start);
        }

        var before = End;
        if (await stream.TryAppendAllAsync(before, batch.ConvertAll(message => message.ToOutgoing()), stop))
            OnStored(batch.Count);
        else if (!await EndsAsExpectedAsync(stop))
            NeedsAudit = true;
        else if (End == before)
            throw new TransientNatsException($"{stream.Name} says that it ends at {End}, and refuses to append there");
    }

    private async Task DeleteVoidedAsync(CancellationToken stop)
    {
        for (; _voided.Count > 0; _voided.RemoveAt(_voided.Count - 1))
            await stream.DeleteIfAllowedAsync(_voided[^1], stop);
    }

    /// <summary>Whether the stream ends with the last message stored, or with some of those that wait, which then wait no longer.</summary>
    private async Task<bool> EndsAsExpectedAsync(CancellationToken stop)
    {
        var state = await stream.OpenAsync(stop);
        if (state.LastSeq < End || state.LastSeq - End > (ulong)Math.Min(_waiting.Count, MaxBatch))
            return false;

        var added = (int)(state.LastSeq - End);
        await foreach (var (position, stored) in stream.ReadBackAsync(state, stop, downTo: End))
        {
            var expected = position == End ? _last : _waiting[(int)(position - End) - 1].Json;
            if (!expected.AsSpan().SequenceEqual(stored?.Data))
                return false;
        }

        if (added > 0)
            OnStored(added);
        return true;
    }

    private void OnStored(int count)
    {
        _voided.AddRange(_waiting.Take(count).Select(message => message.Voids).OfType<ulong>());
        (End, _last) = (End + (ulong)count, _waiting[count - 1].Json);
        _waiting.RemoveRange(0, count);
    }
}
