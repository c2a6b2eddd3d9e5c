using Ante.Messages;

namespace Ante.Quoting.Quoters;

/// <summary>Keeps a member's quotes within a class's <c>quote-cap</c>.</summary>
internal sealed class QuoteAllowance
{
    /// <summary>Longer than the cap's second, since two batches may arrive closer together than they were sent.</summary>
    private static readonly Duration Window = TimeSpan.FromMilliseconds(1200);

    private readonly Queue<(Timestamp Lapses, int Count)> _spent = [];
    private int _inWindow;

    public int Left(int cap, Timestamp now)
    {
        while (_spent.TryPeek(out var oldest) && oldest.Lapses <= now)
            _inWindow -= _spent.Dequeue().Count;
        return cap == 0 ? int.MaxValue : cap - _inWindow;
    }

    public void Spend(int count, Timestamp now)
    {
        if (count == 0)
            return;

        _spent.Enqueue((now + Window, count));
        _inWindow += count;
    }
}
