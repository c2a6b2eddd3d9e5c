using System.Buffers;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Ante.Cluster.Nats;
using Ante.Cluster.Publishing;
using Ante.Recording;
using Ante.Server;

namespace Ante.Cluster.Replication;

/// <summary>
/// The primary's writer. A commit goes to the stream before the disk, so whatever reads the folder sees only what is replicated, and a
/// primary that is fenced drops its tail just by opening the folder again.
/// </summary>
internal sealed class Term : ITerm
{
    private const int MostBytesAMessage = EntryHeader.Size + EntryHeader.MostInputBytes;

    private static readonly TimeSpan RetryAfter = TimeSpan.FromMilliseconds(20);

    private readonly Partition _partition;
    private readonly CancellationTokenSource _ended = new();
    private readonly CancellationTokenSource _closing = new();
    private readonly byte[] _message = new byte[MostBytesAMessage];
    private readonly Stopwatch _quiet = Stopwatch.StartNew();
    private readonly Lock _writing = new();
    private readonly Downstream _downstream;
    private readonly SnapshotSharing _sharing;
    private readonly Thread _heart;
    private readonly Task _chores;
    private ArrayBufferWriter<byte> _pending = new(MostBytesAMessage);
    private Applied? _applied;
    private EntryHeader _standing;
    private ulong _position;
    private string? _endReason;

    public Term(Partition partition, DataFolder folder, Recorder recorder, EntryHeader claim, ulong position)
    {
        (_partition, Recorder, _standing, _position) = (partition, recorder, claim, position);
        _downstream = new Downstream(partition, folder, claim.Published);
        _sharing = new SnapshotSharing(partition, folder, claim, _downstream);
        _chores = Task.WhenAll(_downstream.RunAsync(_closing.Token), _sharing.RunAsync(_closing.Token));

        // A thread of its own, so that a busy pool is not mistaken for a dead primary.
        _heart = new Thread(Beat) { Name = "heartbeat", IsBackground = true };
        _heart.Start();
    }

    public Recorder Recorder { get; }

    public CancellationToken Ended => _ended.Token;

    public void Append(ReadOnlySpan<byte> commands, in Applied applied)
    {
        _pending.Write(commands);
        _applied = applied with { Count = applied.Count + (_applied?.Count ?? 0) };
    }

    public void Commit()
    {
        // The disk's write is inside the lock, so that a disk that hangs stops the heartbeats too.
        lock (_writing)
        {
            ThrowIfEnded();
            if (_applied is { } applied)
            {
                Replicate(_pending.WrittenSpan, applied);
                Recorder.Append(_pending.WrittenSpan, applied);
                _applied = null;
                _pending.ResetWrittenCount();
                if (_pending.Capacity > 64 * MostBytesAMessage)
                    _pending = new(MostBytesAMessage);
            }

            Recorder.Commit();
        }
    }

    public void Dispose()
    {
        if (_closing.IsCancellationRequested)
            return;

        _closing.Cancel();
        _heart.Join();
        TrySend(EntryKind.Resignation, TimeSpan.Zero);
        _chores.Wait();
        _endReason ??= "the term is over";
        _closing.Dispose();
    }

    private void Beat()
    {
        var every = _partition.Options.HeartbeatEvery;
        while (!_closing.Token.WaitHandle.WaitOne(every / 2) && TrySend(EntryKind.Commit, every))
        {
        }
    }

    private bool TrySend(EntryKind kind, TimeSpan ifQuietFor)
    {
        try
        {
            lock (_writing)
            {
                ThrowIfEnded();
                if (_quiet.Elapsed >= ifQuietFor)
                    Send(_standing with { Kind = kind }, []);
                return true;
            }
        }
        catch (TermEndedException)
        {
            return false;
        }
    }

    private void Replicate(ReadOnlySpan<byte> commands, in Applied applied)
    {
        var (room, parts) = (Math.Min(MostBytesAMessage, _partition.Journal.Stream.MaxPayload) - EntryHeader.Size, 0);
        for (; commands.Length > room; commands = commands[room..])
            Send(_standing with { Kind = EntryKind.Part, PartsBefore = parts++ }, commands[..room]);

        _standing = _standing with { Reached = new Point(applied.LastSeq, applied.Digest), ClockOffset = applied.ClockOffset };
        Send(_standing with { PartsBefore = parts, Count = applied.Count }, commands);
    }

    private void Send(in EntryHeader header, ReadOnlySpan<byte> inputs)
    {
        var (shared, published) = (_sharing.SharedSeq, _downstream.Progress);
        MemoryMarshal.Write(_message, header with { SnapshotSeq = shared, Published = published, InputBytes = inputs.Length });
        var length = EntryHeader.Size + Packing.Pack(inputs, _message.AsSpan(EntryHeader.Size));
        if (AppendAsync(_message.AsMemory(0, length)).GetAwaiter().GetResult() is { } failure)
        {
            _endReason = failure;
            _ = _ended.CancelAsync();
            ThrowIfEnded();
        }

        _position++;
        _quiet.Restart();
    }

    /// <summary>
    /// Returns why the term is over, or null. An append that is not answered may have been kept, or may yet be. Trying again is safe
    /// since both tries name one position, and whoever's entry stands there has the term.
    /// </summary>
    private async Task<string?> AppendAsync(ReadOnlyMemory<byte> message)
    {
        for (var began = Stopwatch.GetTimestamp(); ; await Task.Delay(RetryAfter))
        {
            var trouble = $"the stream {_partition.Journal.Stream.Name} has lost its last entries";
            try
            {
                if (await _partition.Journal.Stream.TryAppendAsync(_position, message, default))
                    return null;
                if (await _partition.Journal.FromAsync(_position + 1, default) is { } there)
                    return there.Header.Term == _standing.Term ? null : "another daemon has taken over";
            }
            catch (Exception failure) when (failure is NatsTroubleException or InvalidDataException)
            {
                trouble = failure.Message;
            }

            if (Stopwatch.GetElapsedTime(began) >= _partition.Options.StepDownAfter)
                return _partition.Problem = trouble;
        }
    }

    private void ThrowIfEnded()
    {
        if (_endReason is { } reason)
            throw new TermEndedException(reason);
    }
}
