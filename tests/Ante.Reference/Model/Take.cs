namespace Ante.Reference.Model;

/// <summary>A trade whose taking side is still to be allocated.</summary>
internal sealed record Take(long Trade, Interest Taker, decimal Price, long Qty)
{
    public List<Interest> Claims { get; } = [];

    /// <summary>Null if it waits for the specialist.</summary>
    public Alarm? Timer { get; set; }
}
