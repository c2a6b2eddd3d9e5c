using Ante.Messages;
using Ante.Quoting.Markets;
using Ante.Quoting.Settings;

namespace Ante.Quoting.Quoters;

/// <summary>A quoter's quote in one series.</summary>
internal sealed class Stance(MarketSeries series, Post post, QuoteTerms terms)
{
    public MarketSeries Series => series;

    public Post Post => post;

    public QuoteTerms Terms { get; set; } = terms;

    /// <summary>The last quote sent, unless it is known to be out of the book.</summary>
    public Quote? Sent { get; set; }

    /// <summary>When to send the quote even if it is the same, because what rests is no longer what was sent.</summary>
    public Timestamp? RenewAt { get; set; }

    /// <summary>The exchange moved a side back from another market maker's quote.</summary>
    public bool IsRevised { get; set; }

    public bool IsQueued { get; set; }
}

/// <summary>A quoter's work in one class: the series that wait to be priced, in turn, so that a quote cap starves none.</summary>
internal sealed class Post(MarketClass listed, QuoteTerms terms)
{
    private readonly Queue<Stance> _waiting = [];

    public MarketClass Class => listed;

    public QuoteTerms Terms { get; set; } = terms;

    public List<Stance> Stances { get; } = [];

    public QuoteAllowance Allowance { get; } = new();

    public Timestamp PausedUntil { get; set; }

    public bool HasWork => _waiting.Count > 0;

    public void Queue(Stance stance)
    {
        if (!stance.IsQueued)
            _waiting.Enqueue(stance);
        stance.IsQueued = true;
    }

    public void QueueAll() => Stances.ForEach(Queue);

    public Stance Next()
    {
        var stance = _waiting.Dequeue();
        stance.IsQueued = false;
        return stance;
    }
}
