namespace Ante.Messages;

/// <summary>The side of the market.</summary>
public enum Side : byte
{
    /// <summary>A bid, or an order to buy.</summary>
    Buy = 0,

    /// <summary>An offer, or an order to sell.</summary>
    Sell = 1,
}
