using System.Buffers;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Ante.Recording;
using Ante.Server;

namespace Ante.Cluster;

/// <summary>
/// The primary's writer. A commit goes to the stream before the disk, so the folder holds only what is replicated. A primary that is fenced
/// off discards its unreplicated inputs just by opening the folder again.
/// </summary>
internal sealed class Term : ITerm
{
    private const int MaxMessageBytes = EntryHeader.Size + EntryHeader.MaxInputBytes;

    private static readonly TimeSpan RetryAfter = TimeSpan.FromMilliseconds(20);

    private readonly Partition _partition;
    private readonly DataFolder _folder;
    private readonly CancellationTokenSource _ended = new();
    private readonly CancellationTokenSource _closing = new();
    private readonly byte[] _message = new byte[MaxMessageBytes];
    private readonly Stopwatch _sinceLastSend = Stopwatch.StartNew();
    private readonly Lock _writing = new();
    private readonly EventPublisher _publisher;
    private readonly SnapshotUploader _uploader;
    private readonly Thread _heartbeatThread;
    private Task _backgroundJobs;
    private ArrayBufferWriter<byte> _pending = new(MaxMessageBytes);
    private Applied? _applied;
    private EntryHeader _header;
    private ulong _position;
    private string? _endReason;

    public Term(Partition partition, DataFolder folder, Recorder recorder, EntryHeader claim, ulong position)
    {
        (_partition, _folder, Recorder, _header, _position) = (partition, folder, recorder, claim, position);
        _publisher = new EventPublisher(partition, folder, claim.Published, recorder.State.Exchange.EventCount, Confirm);
        _uploader = new SnapshotUploader(partition, folder, claim, _publisher);
        _backgroundJobs = _uploader.RunAsync(_closing.Token);

        // A thread of its own, so that a busy pool is not mistaken for a dead primary.
        _heartbeatThread = new Thread(SendHeartbeats) { Name = "heartbeat", IsBackground = true };
        _heartbeatThread.Start();
    }

    public Recorder Recorder { get; }

    public CancellationToken Ended => _ended.Token;

    public void BeginPublishing() => _backgroundJobs = Task.WhenAll(_backgroundJobs, _publisher.RunAsync(_closing.Token));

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
                if (_pending.Capacity > 64 * MaxMessageBytes)
                    _pending = new(MaxMessageBytes);
            }

            Recorder.Commit();
        }
    }

    /// <summary>Only the stream gets the commit. This daemon reads it from there, as a standby with a new engine.</summary>
    public void OnInputFailed(ReadOnlySpan<byte> commands, InputFailedException failure)
    {
        Commit();
        if (InputSkip.Prepare(_folder, commands) is not var (skipping, applied))
        {
            throw new InvalidDataException(
                $"input {failure.Seq} made the engine fail ({failure.Command}), was not stored, and cannot be skipped: "
                + failure.InnerException!.Message,
                failure);
        }

        lock (_writing)
        {
            ThrowIfEnded();
            Replicate(skipping, applied with { ClockOffset = Recorder.State.ClockOffset });
            _partition.Monitor.Count(status => status with { SkippedInputs = status.SkippedInputs + 1 });
            _partition.Log.Error(
                failure.InnerException, "Input {Seq} made the engine fail, and was skipped: {Command}", failure.Seq, failure.Command);
            Send(_header with { Kind = EntryKind.Resignation }, []);
            _endReason = $"input {failure.Seq} made the engine fail";
            ThrowIfEnded();
        }
    }

    public void Dispose()
    {
        if (_closing.IsCancellationRequested)
            return;

        _closing.Cancel();
        _heartbeatThread.Join();
        TrySend(EntryKind.Resignation, TimeSpan.Zero);
        _backgroundJobs.Wait();
        _endReason ??= "the term is over";
        _closing.Dispose();
    }

    /// <summary>An append succeeds only if no other daemon has claimed a term before it.</summary>
    private void Confirm()
    {
        lock (_writing)
        {
            _closing.Token.ThrowIfCancellationRequested();
            ThrowIfEnded();
            Send(_header, []);
        }
    }

    private void SendHeartbeats()
    {
        var every = _partition.Options.HeartbeatInterval;
        while (!_closing.Token.WaitHandle.WaitOne(every / 2) && TrySend(EntryKind.Commit, every))
        {
        }
    }

    private bool TrySend(EntryKind kind, TimeSpan ifIdleFor)
    {
        try
        {
            lock (_writing)
            {
                ThrowIfEnded();
                if (_sinceLastSend.Elapsed >= ifIdleFor)
                    Send(_header with { Kind = kind }, []);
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
        var (room, parts) = (_partition.Journal.Room, 0);
        for (; commands.Length > room; commands = commands[room..])
            Send(_header with { Kind = EntryKind.Part, PartsBefore = parts++ }, commands[..room]);

        _header = _header with { Reached = new HistoryPoint(applied.LastSeq, applied.Digest), ClockOffset = applied.ClockOffset };
        Send(_header with { PartsBefore = parts, Count = applied.Count }, commands);
    }

    private void Send(in EntryHeader header, ReadOnlySpan<byte> inputs)
    {
        var (shared, published) = (_uploader.SharedSeq, _publisher.Progress);
        MemoryMarshal.Write(_message, header with { SnapshotSeq = shared, Published = published, InputBytes = inputs.Length });
        var length = EntryHeader.Size + Compression.Compress(inputs, _message.AsSpan(EntryHeader.Size));
        if (AppendAsync(_message.AsMemory(0, length)).GetAwaiter().GetResult() is { } failure)
        {
            _endReason = failure;
            _ = _ended.CancelAsync();
            ThrowIfEnded();
        }

        _partition.Position = ++_position;
        _sinceLastSend.Restart();
    }

    /// <summary>
    /// Returns why the term is over, or null. An append with no answer may have been stored, or may yet be. A retry is safe because it
    /// names the same position, and the entry found at that position shows who has the term.
    /// </summary>
    private async Task<string?> AppendAsync(ReadOnlyMemory<byte> message)
    {
        for (var began = Stopwatch.GetTimestamp(); ; await Task.Delay(RetryAfter))
        {
            var problem = $"the stream {_partition.Journal.Stream.Name} has lost its last entries";
            try
            {
                if (await _partition.Journal.Stream.TryAppendAsync(_position, message, default))
                    return null;
                if (await _partition.Journal.FromAsync(_position + 1, default) is { } there)
                    return there.Header.Term == _header.Term ? null : "another daemon has taken over";
            }
            catch (Exception failure) when (failure is TransientNatsException or InvalidDataException)
            {
                problem = failure.Message;
            }

            if (Stopwatch.GetElapsedTime(began) >= _partition.Options.StepDownAfter)
                return _partition.Problem = problem;
        }
    }

    private void ThrowIfEnded()
    {
        if (_endReason is { } reason)
            throw new TermEndedException(reason);
    }
}
