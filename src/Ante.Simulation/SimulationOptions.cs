using Ante.Chains;

namespace Ante.Simulation;

/// <param name="Chain">Is listed if nothing else is, and gives the volatilities. Null for the built-in chain.</param>
/// <param name="Seed">Seeds every random choice.</param>
/// <param name="Rate">Orders a second.</param>
/// <param name="Length">How long to trade. Null to trade until stopped.</param>
public sealed record SimulationOptions(OptionChain? Chain, int Seed, int Rate, TimeSpan? Length)
{
    public Scenario? Scenario { get; init; }

    /// <summary>Whether the classes that it lists get a collar.</summary>
    internal bool HasCollars { get; init; }

    /// <summary>Whether an earlier simulation listed the venue. What has expired since is then replaced at once.</summary>
    internal bool OwnsVenue { get; init; }
}
