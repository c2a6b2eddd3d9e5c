namespace Ante.Simulation;

/// <summary>Something out of the ordinary for the simulated market to play.</summary>
public enum Scenario
{
    /// <summary>The underlyings jump.</summary>
    Gap,

    /// <summary>Volatility leaps, and then subsides.</summary>
    VolatilitySpike,

    /// <summary>The underlyings halt, and reopen at another price.</summary>
    Halt,

    /// <summary>Series that expire today lose their time value, close, and settle.</summary>
    Expiry,
}
