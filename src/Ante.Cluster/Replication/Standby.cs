using System.Diagnostics;

namespace Ante.Cluster;

/// <summary>
/// Follows the journal stream, and claims a term when the stream falls silent. A claim is an append like any other, so it is kept only if
/// the claimant has read every entry, and the old primary's next append then fails. Clocks decide when to try, never who wins.
/// </summary>
internal sealed class Standby(Partition partition, Replica replica)
{
    private const int MaxConcurrentReads = 16;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(25);
    private static readonly TimeSpan RetryAfter = TimeSpan.FromMilliseconds(100);

    private readonly JournalStream _journal = partition.Journal;
    private readonly Guid _term = Guid.NewGuid();
    private readonly Stopwatch _silence = new();
    private readonly Stopwatch _sinceHealthy = Stopwatch.StartNew();
    private Entry? _last;
    private ulong _position;
    private bool _hasRead;

    /// <summary>Whether the claim went beyond what the stream had.</summary>
    public bool WasAhead { get; private set; }

    /// <summary>The header of the claim that won, and its position.</summary>
    public async Task<(EntryHeader Claim, ulong Position)> FollowAsync(CancellationToken stop)
    {
        for (var hasPosition = false; ;)
        {
            try
            {
                if (!hasPosition)
                    await FindPositionAsync(stop);
                hasPosition = await CatchUpAsync(stop);
                if (hasPosition && IsTimeToClaim)
                {
                    if (await TryClaimAsync(stop) is { } claim)
                        return (claim, _position + 1);
                    hasPosition = false;
                    _silence.Restart();
                }

                await Task.Delay(PollInterval, stop);
            }
            catch (TransientNatsException failure)
            {
                // Time in which the stream could not be read does not count as the primary's silence.
                _silence.Restart();
                hasPosition = false;
                partition.Problem = failure.Message;
                if (failure.InnerException is not null && _sinceHealthy.Elapsed > 3 * partition.Options.FailoverAfter)
                {
                    await partition.TryAnotherServerAsync();
                    _sinceHealthy.Restart();
                }

                await Task.Delay(RetryAfter, stop);
            }
        }
    }

    private HistoryPoint StreamReached => _last?.Header.Reached ?? default;

    /// <summary>
    /// Whether this folder has inputs that the stream lacks, because it ran standalone or NATS has lost entries. Those inputs may have been
    /// acknowledged, so this daemon must become the primary and continue from them.
    /// </summary>
    private bool IsAhead => replica.Reached.Seq > StreamReached.Seq || (_last is not null && IsSuperseded(_last));

    private bool IsTimeToClaim =>
        IsAhead || _silence.Elapsed >= partition.Options.FailoverAfter
        || _last?.Header.Kind == EntryKind.Resignation || _last?.Header.Term == _term;

    /// <summary>
    /// Whether an entry is from an older term than one already seen, and so no part of the history. That can happen when a NATS leader that
    /// was cut off keeps an append that the other servers never accepted, and later leads again.
    /// </summary>
    private bool IsSuperseded(Entry entry) => entry.Header.TermNumber < partition.TermNumber;

    private async Task FindPositionAsync(CancellationToken stop)
    {
        var last = await _journal.LastAsync(stop);
        if (last?.Position != _last?.Position || !_silence.IsRunning)
            _silence.Restart();

        _last = last;
        CheckSameHistoryIfAhead();
        if (last is { Header.SnapshotSeq: > 0 } && !IsSuperseded(last) && replica.Reached.Seq == 0)
            await RestoreAsync(last.Header.SnapshotSeq, stop);
        _position = last is null ? 0 : await _journal.FindAfterAsync(replica.Reached.Seq, last, stop) - 1;
        _hasRead = false;
    }

    /// <summary>Reads until there is no more. Returns false if the position in the stream has to be found again.</summary>
    private async Task<bool> CatchUpAsync(CancellationToken stop)
    {
        for (var reads = 1; ; reads = Math.Min(2 * reads, MaxConcurrentReads))
        {
            var first = _position + 1;
            var entries = await Task.WhenAll(Enumerable.Range(0, reads).Select(at => _journal.FromAsync(first + (ulong)at, stop).AsTask()));
            var isWhole = true;
            foreach (var entry in entries.TakeWhile((entry, at) => entry is not null && (at == 0 || entry.Position == _position + 1)))
            {
                if (!(isWhole = TryApply(entry!)))
                    break;
            }

            replica.Commit();
            (partition.Seq, partition.Position) = (replica.Reached.Seq, _position);
            if (!isWhole)
            {
                await RestoreAsync((await _journal.LastAsync(stop))?.Header.SnapshotSeq ?? 0, stop);
                return false;
            }

            if (_position < first + (ulong)reads - 1)
                return _hasRead || _last is null;
        }
    }

    private bool TryApply(Entry entry)
    {
        if (!IsSuperseded(entry))
        {
            if (!replica.TryApply(entry))
                return false;
            partition.TermNumber = entry.Header.TermNumber;
        }

        if (entry.Position > (_last?.Position ?? 0))
        {
            // Old entries can be read without a quorum: only a new one shows that there is a primary.
            _silence.Restart();
            _sinceHealthy.Restart();
            partition.Problem = null;
            _last = entry;
        }

        (_position, _hasRead) = (entry.Position, true);
        return true;
    }

    private async Task RestoreAsync(long snapshotSeq, CancellationToken stop)
    {
        if (snapshotSeq <= replica.Reached.Seq)
            throw new TransientNatsException($"the stream lacks input {replica.Reached.Seq + 1}: waiting for a primary's snapshot");

        var state = await partition.Snapshots.DownloadAsync(snapshotSeq, stop);
        replica.StartOver(state);
        partition.Log.Information("Started from the partition's snapshot at input {Seq}", snapshotSeq);
    }

    /// <summary>A folder that is ahead must have the stream's history as a part of its own.</summary>
    private void CheckSameHistoryIfAhead()
    {
        if (StreamReached.Seq >= replica.Reached.Seq || (_last is not null && IsSuperseded(_last)))
            return;

        var isSameHistory = replica.PassedThrough(StreamReached) ?? throw new TransientNatsException(
            $"the stream ends at input {StreamReached.Seq}, before this folder's journal begins, so they cannot be compared");
        if (!isSameHistory)
            throw replica.Divergence(StreamReached.Seq);
    }

    private async Task<EntryHeader?> TryClaimAsync(CancellationToken stop)
    {
        if (_position != (_last?.Position ?? 0))
            return null;

        CheckSameHistoryIfAhead();
        var isAhead = IsAhead;
        var claim = new EntryHeader
        {
            Term = _term,
            TermNumber = Math.Max(partition.TermNumber, _last?.Header.TermNumber ?? 0) + 1,
            Reached = replica.Reached,
            ClockOffset = replica.Recorder.State.ClockOffset,
            SnapshotSeq = _last?.Header.SnapshotSeq ?? 0,
            Published = _last?.Header.Published ?? default,
            RequiredSnapshotSeq = isAhead ? replica.Reached.Seq : _last?.Header.RequiredSnapshotSeq ?? 0,
        };

        // With the last inputs that NATS lost, a standby that was just behind keeps its journal, and needs no snapshot. A history from
        // before the partition is left out: it may be of older rules.
        var lost = isAhead && claim.TermNumber > 1 ? replica.LastInputs(StreamReached.Seq, _journal.Room) : [];
        var inputs = lost.SelectMany(input => input).ToArray();
        var message = JournalStream.Encode(claim with { Count = lost.Count, InputBytes = inputs.Length }, inputs);
        if (!await _journal.Stream.TryAppendAsync(_position, message, stop))
            return null;

        (partition.TermNumber, WasAhead) = (claim.TermNumber, isAhead);
        if (isAhead)
            partition.Warn($"The stream ended at input {StreamReached.Seq}: going on from this folder's {claim.Reached.Seq}");
        return claim;
    }
}
