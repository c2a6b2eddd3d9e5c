namespace Ante.Market;

/// <summary>What a <see cref="MarketState"/> keeps besides the day, the listings and the members, which it always keeps.</summary>
[Flags]
public enum MarketParts
{
    /// <summary>Nothing more.</summary>
    None = 0,

    /// <summary>Each market maker's quote in each series.</summary>
    Quotes = 1,

    /// <summary>Live orders.</summary>
    Orders = 2,

    /// <summary>The day's trades that stand, with their fills.</summary>
    Trades = 4,

    /// <summary>The strategies in which spreads rest, with their best prices.</summary>
    Strategies = 8,

    /// <summary>The best prices of each series, in the classes that publish depth.</summary>
    Depth = 16,

    /// <summary>Positions, with their profit and loss.</summary>
    Positions = 32,
}
