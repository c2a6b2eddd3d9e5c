using System.Threading.Channels;
using Ante.Recording;

namespace Ante.Server.Publishing;

/// <summary>Events that are no longer in memory, made again by a second engine on a thread of its own, as fast as they are taken.</summary>
internal sealed class JournalReplay : IDisposable
{
    /// <summary>Each replay holds a whole engine, so only this many run at once and the others wait.</summary>
    public const int MostAtOnce = 4;

    private readonly Channel<EventBlock> _blocks = Channel.CreateBounded<EventBlock>(8);
    private readonly CancellationTokenSource _stop = new();
    private readonly Action _wake;
    private volatile string? _end;

    public JournalReplay(DataFolder folder, long from, SemaphoreSlim turns, Action wake)
    {
        _wake = wake;
        _ = RunAsync(folder, from, turns, _stop.Token);
    }

    /// <summary>Why there will be no more blocks, once all have been taken.</summary>
    public string? End => _end is { } end && !HasBlock ? end : null;

    public bool HasBlock => _blocks.Reader.Count > 0;

    public EventBlock? Take() => _blocks.Reader.TryRead(out var block) ? block : null;

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
    }

    private static EventBlock BlockFrom(long first)
    {
        var block = new EventBlock(GC.AllocateUninitializedArray<byte>(EventBlock.Size));
        block.Begin(first);
        return block;
    }

    private async Task RunAsync(DataFolder folder, long from, SemaphoreSlim turns, CancellationToken stop)
    {
        try
        {
            await turns.WaitAsync(stop);
            await Task.Factory.StartNew(
                () => Play(folder, from, turns, stop), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            _end = "the journal ends before it";
        }
        catch (Exception failure)
        {
            _end = failure.Message;
        }

        _wake();
    }

    private void Play(DataFolder folder, long from, SemaphoreSlim turns, CancellationToken stop)
    {
        try
        {
            using var playback = Playback.BeforeEvent(folder, from);
            var block = BlockFrom(from);
            for (var seq = playback.Seq; !stop.IsCancellationRequested && playback.Next(); seq = playback.Seq)
            {
                for (var caused = new CausedEvents(seq + 1, playback.Commands, playback.Events); caused.MoveNext();)
                {
                    while (caused.Event.N >= from && !block.TryAdd(caused.Cause, caused.Event))
                        block = Hand(block, stop);
                }
            }

            Hand(block, stop);
        }
        finally
        {
            turns.Release();
        }
    }

    private EventBlock Hand(EventBlock full, CancellationToken stop)
    {
        _blocks.Writer.WriteAsync(full, stop).AsTask().GetAwaiter().GetResult();
        _wake();
        return BlockFrom(full.Next);
    }
}
