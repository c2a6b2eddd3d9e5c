namespace Ante.Reference.Model;

/// <summary>The rulebook speaks for a buyer. These mirror it for a seller.</summary>
internal static class Sides
{
    public static readonly Side[] Both = [Side.Buy, Side.Sell];

    public static Side Other(this Side side) => side == Side.Buy ? Side.Sell : Side.Buy;

    /// <summary>A bid is at or above the price. False if either is missing.</summary>
    public static bool Reaches(this Side side, decimal? own, decimal? price) => side == Side.Buy ? own >= price : own <= price;

    /// <summary>A bid is above the price. False if either is missing.</summary>
    public static bool Betters(this Side side, decimal? own, decimal? price) => side == Side.Buy ? own > price : own < price;

    public static decimal? OrNone(this Price price) => price.IsZero ? null : price.Dollars;

    public static decimal? OrNone(this Optional<Price> price) => price.HasValue ? price.Value.Dollars : null;
}
