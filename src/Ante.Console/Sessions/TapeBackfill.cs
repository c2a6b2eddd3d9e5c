using System.Diagnostics;

namespace Ante.WebConsole;

/// <summary>
/// Gives a session the trades and underlying prices from before its live history, so that volume and change are those of the whole day.
/// They are public, and come from the index of the journal, which all sessions share and which reads each input only once.
/// </summary>
internal sealed class TapeBackfill(JournalIndex index) : IAsyncDisposable
{
    /// <summary>A session gives up on a journal that takes longer. The next goes on from where it stopped.</summary>
    private static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(30);

    private LiveMarket? _started;
    private Task _running = Task.CompletedTask;
    private volatile bool _isDisposed;

    /// <summary>Does nothing if the market lacks no history, or if this has been tried for it.</summary>
    public void Start(LiveMarket live)
    {
        if (live == _started || live.Tape.From == default || !_running.IsCompleted)
            return;
        _started = live;
        _running = Task.Factory.StartNew(() => Fill(live), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>A journal that cannot be read leaves the tape as it was, and the page says from when it counts.</summary>
    public async ValueTask DisposeAsync()
    {
        _isDisposed = true;
        await _running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private void Fill(LiveMarket live)
    {
        // The pause lets a replay have its turn at the index.
        for (var started = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(started) < TimeLimit; Thread.Sleep(5))
        {
            lock (index.SyncRoot)
            {
                if (!_isDisposed && index.Extend())
                    continue;
                if (_isDisposed || index.Damage is not null)
                    return;

                lock (live.SyncRoot)
                {
                    live.Tape.Prepend(index.Tape);
                    live.Market.MarkAllChanged();
                    return;
                }
            }
        }
    }
}
