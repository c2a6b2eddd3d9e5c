namespace Ante.Engine.Quotes;

/// <summary>A market maker's risk settings for a class, and the recent trades of its quotes there.</summary>
internal sealed class RiskCounter
{
    private Quantity _contracts;

    public Risk Settings { get; private set; }

    public Queue<(Timestamp Time, Quantity Contracts)> Trades { get; } = new(16);

    public void Configure(in Risk settings)
    {
        Settings = settings;
        Restart();
    }

    public void Count(Timestamp time, Quantity contracts)
    {
        if (Settings.Trades == 0 && Settings.Contracts.IsZero)
            return;

        Trades.Enqueue((time, contracts));
        _contracts += contracts;
    }

    /// <summary>Forgets the trades that are a window old, and says whether the rest reach a threshold.</summary>
    public bool HasTripped(Timestamp now, Duration window)
    {
        while (Trades.TryPeek(out var oldest) && oldest.Time + window <= now)
            _contracts -= Trades.Dequeue().Contracts;

        return (Settings.Trades > 0 && Trades.Count >= Settings.Trades) || (Settings.Contracts > 0 && _contracts >= Settings.Contracts);
    }

    public void Restart()
    {
        Trades.Clear();
        _contracts = 0;
    }
}
