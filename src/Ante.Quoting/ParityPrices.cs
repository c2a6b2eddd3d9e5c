using Ante.Chains;

namespace Ante.Quoting;

/// <summary>Gives a chain's underlyings the prices that their options imply at the opening, where a quoter would start from.</summary>
public static class ParityPrices
{
    /// <summary>A smaller difference, as a part of the price, is only the width of the markets.</summary>
    private const decimal WorthANote = 0.001m;

    public static OptionChain Apply(OptionChain chain, Action<string> note)
    {
        var opening = PricingModel.CloseOf(chain.Day) + TimeSpan.FromHours(-6.5);
        var classes = chain.Classes.Select(listed => listed with { Spot = PriceOf(listed, chain.Day, opening) }).ToArray();
        var moved = chain.Classes.Zip(classes, (stated, implied) => (stated.Name, Stated: stated.Spot, Implied: implied.Spot))
            .Where(it => it.Implied?.Dollars / it.Stated?.Dollars is < 1 - WorthANote or > 1 + WorthANote)
            .ToArray();
        if (moved is [var first, .. var others])
        {
            note($"{first.Name} opens at {first.Implied}, which its options imply by put-call parity, and not at the file's {first.Stated}"
                + (others.Length > 0 ? $"; likewise {others.Length} more" : ""));
        }

        return chain with { Classes = classes };
    }

    private static Price? PriceOf(ChainClass listed, Date day, Timestamp now) =>
        !listed.BreaksParity && new VolatilitySurface(listed with { Spot = null }, day, now).SpotUnder(new PricingModel()) is { } spot
            ? new Price(Math.Round((decimal)spot, 2))
            : listed.Spot;
}
