using System.Collections.Concurrent;
using Ante.Messages;

namespace Ante.Client.Routing;

/// <summary>Learns from the partitions themselves which of them lists a class. Any thread may use it.</summary>
internal sealed class PartitionMap(IReadOnlyList<ExchangeClient> partitions)
{
    /// <summary>A run of unlisted names must not keep the daemons busy with pictures of the whole market.</summary>
    private static readonly TimeSpan PauseBetweenLooks = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly ConcurrentDictionary<Name, int> _classes = new();

    // All series of a root are nearly always in one class, so only the exceptions are kept by series.
    private readonly ConcurrentDictionary<Name, int> _roots = new();
    private readonly ConcurrentDictionary<Symbol, int> _strays = new();
    private readonly Task?[] _nextLooks = new Task?[partitions.Count];
    private readonly Task[] _pauses = [.. partitions.Select(_ => Task.CompletedTask)];
    private readonly Lock _gate = new();

    public ValueTask<int> IndexOfAsync(Symbol series, CancellationToken cancellation = default) =>
        Find(series) is { } index ? new(index) : SearchAsync(() => Find(series), cancellation);

    public ValueTask<int> IndexOfAsync(Name @class, CancellationToken cancellation = default) =>
        Find(@class) is { } index ? new(index) : SearchAsync(() => Find(@class), cancellation);

    private int? Find(Symbol series) =>
        partitions.Count == 1 ? 0 : _strays.TryGetValue(series, out var index) || _roots.TryGetValue(series.Root, out index) ? index : null;

    private int? Find(Name @class) => partitions.Count == 1 ? 0 : _classes.TryGetValue(@class, out var index) ? index : null;

    /// <summary>What no one lists goes to a partition that has not answered, which may have it, or else to the first.</summary>
    private async ValueTask<int> SearchAsync(Func<int?> find, CancellationToken cancellation)
    {
        Task[] looks;
        lock (_gate)
            looks = [.. partitions.Select((_, index) => _nextLooks[index] ??= LookAsync(index))];

        var timeUp = Task.Delay(Patience, cancellation);
        while (true)
        {
            var unanswered = Array.FindAll(looks, look => !look.IsCompleted);
            if (find() is { } found)
                return found;

            cancellation.ThrowIfCancellationRequested();
            if (unanswered.Length == 0 || (timeUp.IsCompleted && unanswered.Length == 1))
                return Math.Max(0, Array.FindIndex(looks, look => !look.IsCompletedSuccessfully));
            await Task.WhenAny(timeUp.IsCompleted ? unanswered : [.. unanswered, timeUp]).WaitAsync(cancellation).ConfigureAwait(false);
        }
    }

    /// <summary>A look is shared only until it begins, since a picture already asked for may be older than the listing.</summary>
    private async Task LookAsync(int index)
    {
        await _pauses[index].ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        var rested = new TaskCompletionSource();
        lock (_gate)
            (_nextLooks[index], _pauses[index]) = (null, rested.Task);

        try
        {
            foreach (var row in (await partitions[index].ViewAsync(View.Market).ConfigureAwait(false)).RawRows)
                Learn(new EventRecord(row), index);
        }
        finally
        {
            _ = Task.Delay(PauseBetweenLooks).ContinueWith(_ => rested.SetResult(), TaskScheduler.Default);
        }
    }

    private void Learn(EventRecord row, int index)
    {
        if (row.Is(out ClassSettings settings))
            _classes.TryAdd(settings.Class, index);
        else if (row.Is(out Listed listed) && _roots.GetOrAdd(listed.Series.Root, index) != index)
            _strays[listed.Series] = index;
    }
}
