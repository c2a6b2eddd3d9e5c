namespace Ante.Messages;

/// <summary>The contracts that orders and quotes offer at one price.</summary>
/// <param name="Price">The price; 0 for market orders, which rest only while a series is not open.</param>
/// <param name="Qty">The contracts.</param>
public readonly record struct PriceLevel(Price Price, Quantity Qty);
